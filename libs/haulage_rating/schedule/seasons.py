"""A schedule's seasons. Each runs from one of its first days until another season starts."""

import re
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date
from typing import Annotated, NamedTuple, get_args

from pydantic import BeforeValidator, Field, PlainValidator

from haulage_contracts.periods import ONE_DAY, Period
from haulage_rating.labels import PEAK
from haulage_rating.schedule.header import Month
from haulage_rating.schedule.sections import Faults
from haulage_rating.spelling import folded

MAX_FIRST_DAYS = 12

_MONTHS: tuple[str, ...] = get_args(Month)
_MONTH_NUMBERS = {
    spelling.lower(): number
    for number, name in enumerate(_MONTHS, start=1)
    for spelling in (name, name[:3])
}
_DAY_AND_MONTH = re.compile(r"([0-9]{1,2}) ([a-z]+)")
_A_COMMON_YEAR = 2001


class FirstDay(NamedTuple):
    month: int
    day: int

    def __str__(self) -> str:
        return f"{self.day} {_MONTHS[self.month - 1]}"


def _first_day(text: object) -> FirstDay:
    if isinstance(text, str) and (found := _DAY_AND_MONTH.fullmatch(text.lower())):
        with suppress(KeyError, ValueError):
            day = date(_A_COMMON_YEAR, _MONTH_NUMBERS[found[2]], int(found[1]))
            return FirstDay(day.month, day.day)
    raise ValueError("expected a day that every year has, with no year, such as 1 June")


FirstDays = Annotated[
    tuple[Annotated[FirstDay, PlainValidator(_first_day)], ...],
    Field(min_length=1, max_length=MAX_FIRST_DAYS),
    BeforeValidator(lambda written: [written] if isinstance(written, str) else written),
]


def season_faults(seasons: Mapping[str, Sequence[FirstDay]]) -> Faults:
    if len(seasons) == 1:
        yield (), "name at least two, since a season ends only when another starts"
    elif seasons and PEAK not in seasons:
        yield (), f"call one of them {PEAK}, since an invoice shows that season's gas apart"
    if sum(map(len, seasons.values())) > MAX_FIRST_DAYS:
        yield (), f"has more than {MAX_FIRST_DAYS} first days"
    names: dict[str, str] = {}
    taken: dict[FirstDay, str] = {}
    for name, first_days in seasons.items():
        if (other := names.setdefault(folded(name), name)) != name:
            yield (name,), f"{name} cannot be told from {other}"
        for day in first_days:
            if day in taken:
                yield (name,), f"{day} is already a first day of {taken[day]}"
            taken[day] = name


class Seasons:
    def __init__(self, seasons: Mapping[str, Sequence[FirstDay]]) -> None:
        self._names = {day: name for name, first_days in seasons.items() for day in first_days}
        self._first_days = sorted(self._names)

    def on(self, day: date) -> tuple[str, Period]:
        """Returns a day's season, and the days around it from one first day to the next."""
        following = bisect_right(self._first_days, (day.month, day.day))
        start, end = self._start(day.year, following - 1), self._start(day.year, following)
        return self._names[self._first_days[following - 1]], Period(start, end - ONE_DAY)

    def in_words(self, season: str) -> str:
        """Gives a season's days, such as `from 1 June until 1 October`."""
        following = (*self._first_days[1:], *self._first_days[:1])
        runs = zip(self._first_days, following, strict=True)
        return " and ".join(f"from {a} until {b}" for a, b in runs if self._names[a] == season)

    def _start(self, year: int, index: int) -> date:
        years, index = divmod(index, len(self._first_days))
        return date(year + years, *self._first_days[index])
