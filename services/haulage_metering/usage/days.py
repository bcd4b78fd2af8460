"""Things that cover gas days, kept in order so that neighbours are found quickly."""

from bisect import bisect_left, insort
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from operator import attrgetter
from typing import Generic, Protocol, TypeVar

from haulage_contracts.periods import ONE_DAY, Period


class Dated(Protocol):
    @property
    def first_day(self) -> date: ...
    @property
    def last_day(self) -> date: ...


D = TypeVar("D", bound=Dated)
_first_day = attrgetter("first_day")


def extent(items: Iterable[Dated]) -> Period:
    """From the earliest first day to the latest last day."""
    listed = list(items)
    return Period(min(each.first_day for each in listed), max(each.last_day for each in listed))


def uncovered(period: Period, covers: Iterable[Dated]) -> Iterator[Period]:
    """The parts of a period that are left by `covers`, which overlap it and come in order."""
    day = period.first_day
    for cover in covers:
        if day < cover.first_day:
            yield Period(day, cover.first_day - ONE_DAY)
        day = max(day, cover.last_day + ONE_DAY)
    if day <= period.last_day:
        yield Period(day, period.last_day)


def joined(periods: Iterable[Dated]) -> list[Period]:
    """The same days, in order, as the fewest periods."""
    runs: list[Period] = []
    for first_day, last_day in sorted((each.first_day, each.last_day) for each in periods):
        if runs and first_day - ONE_DAY <= runs[-1].last_day:
            runs[-1] = Period(runs[-1].first_day, max(runs[-1].last_day, last_day))
        else:
            runs.append(Period(first_day, last_day))
    return runs


def without(periods: Iterable[Dated], others: Iterable[Dated]) -> list[Period]:
    """The days of `periods` that are in none of `others`."""
    taken = ByDay(joined(others))
    return [left for each in joined(periods) for left in uncovered(each, taken.overlapping(each))]


class ByDay(Generic[D]):
    def __init__(self, items: Iterable[D] = ()) -> None:
        self._items = sorted(items, key=_first_day)
        lengths = (item.last_day - item.first_day for item in self._items)
        self._longest = max(lengths, default=timedelta())

    def __iter__(self) -> Iterator[D]:
        return iter(self._items)

    def overlapping(self, period: Dated) -> list[D]:
        first_day = period.first_day
        start = self._place(first_day - self._longest)
        stop = self._place(period.last_day + ONE_DAY)
        return [item for item in self._items[start:stop] if item.last_day >= first_day]

    def before(self, day: date, ending_from: date) -> Iterator[D]:
        """Those that begin before a day, nearest first, for as long as they may end in time."""
        start = self._place(ending_from - self._longest)
        return map(self._items.__getitem__, reversed(range(start, self._place(day))))

    def after(self, day: date) -> Iterator[D]:
        """Those that begin after a day, nearest first."""
        start = self._place(day + ONE_DAY)
        return map(self._items.__getitem__, range(start, len(self._items)))

    def replace(self, old: Iterable[D], new: Iterable[D]) -> None:
        for item in old:
            del self._items[self._items.index(item, self._place(item.first_day))]
        for item in new:
            insort(self._items, item, key=_first_day)
            self._longest = max(self._longest, item.last_day - item.first_day)

    def _place(self, day: date) -> int:
        return bisect_left(self._items, day, key=_first_day)
