"""What the rows of parties add up to on any day."""

from collections.abc import Iterable, Iterator
from datetime import date

from haulage_contracts.api.billing import RegisteredParty
from haulage_contracts.flows import FLOWS_NETWORK
from haulage_contracts.parties import Party, PartyKind, RecordParty, party_code


class Parties:
    def __init__(self, rows: Iterable[RecordParty]) -> None:
        """`rows` are those that count, in the order in which they were recorded."""
        self._dated: dict[tuple[PartyKind, str], dict[date, Party]] = {}
        for row in sorted(rows, key=lambda row: row.first_day or date.min):
            dated = self._dated.setdefault((row.kind, party_code(row.kind, row.code)), {})
            before = next(reversed(dated.values()), Party())
            given = {name: value for name, value in row.party if value is not None}
            dated[row.first_day or date.min] = before.model_copy(update=given)

    def on(self, kind: PartyKind, code: str, day: date) -> Party | None:
        dated = self._dated.get((kind, party_code(kind, code)), {})
        return next((party for since, party in reversed(dated.items()) if since <= day), None)

    def codes(self, kind: PartyKind) -> list[str]:
        return sorted(code for of_kind, code in self._dated if of_kind == kind)

    def __iter__(self) -> Iterator[RegisteredParty]:
        for (kind, code), dated in sorted(self._dated.items()):
            for since, party in dated.items():
                first_day = None if since == date.min else since
                yield RegisteredParty(kind=kind, code=code, first_day=first_day, party=party)


def buyer_kind(network: str) -> PartyKind:
    return "shipper" if network == FLOWS_NETWORK else "retailer"
