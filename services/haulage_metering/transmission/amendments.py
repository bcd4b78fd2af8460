"""Which of the shippers' records are withdrawn, and which have been restored."""

from collections.abc import Collection, Iterable
from datetime import datetime
from typing import Any, Literal, NamedTuple

from haulage_metering.transmission.records import Record

Action = Literal["withdraw", "restore"]


class Amendment(NamedTuple):
    number: int
    action: Action
    shipper: str
    time: datetime
    targets: Collection[int]


class Amendments:
    """The latest amendment of a record decides its fate, leaving out any that is withdrawn."""

    def __init__(self, known: Iterable[Amendment] = ()) -> None:
        """With each amendment that it is given, it needs those that amend that one."""
        self.numbered = {each.number: each for each in known}
        self._latest: dict[int, Amendment] = {}
        self._settle()

    def add(self, amendment: Amendment) -> None:
        self.numbered[amendment.number] = amendment
        if any(target in self.numbered for target in amendment.targets):
            self._settle()
        else:
            self._latest |= dict.fromkeys(amendment.targets, amendment)

    def withdrawal_of(self, number: int) -> Amendment | None:
        latest = self._latest.get(number)
        return latest if latest and latest.action == "withdraw" else None

    def applied(self, records: Iterable[Record[Any]]) -> list[Record[Any]]:
        """The records that are not withdrawn. One that was restored has the time of that."""
        kept = []
        for record in records:
            if (latest := self._latest.get(record.number)) is None:
                kept.append(record)
            elif latest.action == "restore":
                kept.append(record._replace(calculated_at=latest.time))
        return kept

    def beneath(self, numbers: Iterable[int]) -> set[int]:
        """The submissions that these records are, or that they amend at any remove."""
        waiting, seen = set(numbers), set()
        while waiting:
            seen.add(number := waiting.pop())
            if amendment := self.numbered.get(number):
                waiting |= set(amendment.targets) - seen
        return seen - self.numbered.keys()

    def _settle(self) -> None:
        # Newest first, since only a later record can withdraw an amendment.
        self._latest = {}
        for number in sorted(self.numbered, reverse=True):
            if not self.withdrawal_of(number):
                for target in self.numbered[number].targets:
                    self._latest.setdefault(target, self.numbered[number])
