"""Each zone's daily heating values. A day with none takes the day before's."""

from bisect import bisect_right
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from haulage_contracts.periods import ONE_DAY, Period


class NotKnown(Exception):
    """Its message says which values are missing."""


class HeatingValues:
    def __init__(self, values: Iterable[tuple[str, date, Decimal | None]] = ()) -> None:
        self._zones: dict[str, dict[date, Decimal]] = {}
        self._days: dict[str, list[date]] = {}
        for value in values:
            self.learn(*value)

    def learn(self, zone: str, day: date, value: Decimal | None) -> None:
        """None takes the day's value back."""
        values = self._zones.setdefault(zone, {})
        self._days.pop(zone, None)
        if value is None:
            values.pop(day, None)
        else:
            values[day] = value

    def total(self, zone: str, period: Period) -> Fraction:
        """The sum of the period's daily values (NSW Retail Market Procedures, 3.6.1)."""
        values = self._zones.get(zone, {})
        days = self._days[zone] = self._days.get(zone) or sorted(values)
        if not days or days[-1] < period.last_day:
            raise NotKnown(f"zone {zone}'s heating values to reach {period.last_day}")
        if not (start := bisect_right(days, period.first_day)):
            raise NotKnown(f"a heating value for zone {zone} on or before {period.first_day}")
        given = days[start - 1 : bisect_right(days, period.last_day)]
        edges = [period.first_day, *given[1:], period.last_day + ONE_DAY]
        lengths = ((end - begin).days for begin, end in pairwise(edges))
        return Fraction(sum(values[day] * n for day, n in zip(given, lengths, strict=True)))
