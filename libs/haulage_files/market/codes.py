"""The codes that networks' market files use for their tariff classes and services."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Literal

from haulage_contracts.parties import RecordMarketCode
from haulage_files.tables.fields import folded
from haulage_rating.schedule.fees import service_code

CodeKind = Literal["class", "service"]


class MarketCodes:
    """Looks codes up both ways, in any letter case. A later row for a name replaces an earlier."""

    def __init__(self, rows: Iterable[RecordMarketCode] = ()) -> None:
        self._by_name = {
            (row.network, row.kind, _spelling(row.kind, row.name)): row for row in rows
        }
        self._by_code: defaultdict[tuple[str, str], list[RecordMarketCode]] = defaultdict(list)
        for row in self._by_name.values():
            self._by_code[row.kind, row.code.upper()].append(row)

    def code(self, network: str, kind: CodeKind, name: str) -> str:
        """Returns the code that was given for a name, or else the name itself."""
        row = self._by_name.get((network, kind, _spelling(kind, name)))
        return row.code if row else name

    def meanings(self, kind: CodeKind, code: str) -> list[RecordMarketCode]:
        """Returns all that a code stands for. Several classes may share one."""
        return self._by_code.get((kind, code.upper()), [])


def _spelling(kind: CodeKind, name: str) -> str:
    return folded(service_code(name) if kind == "service" else name)
