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

    def before(self, day: date) -> Iterator[D]:
        """Those that begin before a day, nearest first."""
        return map(self._items.__getitem__, reversed(range(self._place(day))))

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
