"""The index values that have been stated, and which of them are in effect."""

import csv
from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import NamedTuple

from haulage_contracts.indices import IndexValue

PUBLISHED_CPI = "Australian Bureau of Statistics, series A2325846C"


class Key(NamedTuple):
    series: str
    scope: str
    period: str

    @classmethod
    def of(cls, value: IndexValue) -> "Key":
        return cls(value.series, value.scope, value.period)

    def __str__(self) -> str:
        return f"{self.series} for {self.period}"


class _Statement(NamedTuple):
    value: Decimal
    calculated_at: datetime | None


@cache
def published_cpi() -> dict[Key, Decimal]:
    lines = Path(__file__).with_name("cpi.csv").read_text(encoding="utf-8").splitlines()
    return {
        Key("cpi", base, row["quarter"]): Decimal(number)
        for row in csv.DictReader(line for line in lines if not line.startswith("#"))
        for base, number in row.items()
        if base != "quarter" and number
    }


class Indices:
    """Every stated value. It begins with the published CPI, which can be revised like the rest."""

    def __init__(self) -> None:
        self._stated = {key: [_Statement(value, None)] for key, value in published_cpi().items()}

    def get(self, key: Key) -> Decimal | None:
        return self._stated[key][-1].value if key in self._stated else None

    def series(self, name: str) -> Iterator[tuple[Key, Decimal]]:
        return ((key, told[-1].value) for key, told in self._stated.items() if key.series == name)

    def is_news(self, given: IndexValue, calculated_at: datetime | None) -> bool:
        """Says whether to record a value. One that is outdated, or was seen before, is not news."""
        told = self._stated.get(Key.of(given), [])
        if calculated_at is None:
            return all(each.value != given.value for each in told)
        if _Statement(given.value, calculated_at) in told:
            return False
        return all(not each.calculated_at or each.calculated_at <= calculated_at for each in told)

    def put(self, given: IndexValue, calculated_at: datetime | None = None) -> None:
        self._stated.setdefault(Key.of(given), []).append(_Statement(given.value, calculated_at))
