"""Places a row of an hourly file in its gas day, however the file writes its hours."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

from haulage_contracts.periods import MARKET_TIME
from haulage_files.errors import RowError, shown
from haulage_files.imports.columns import FROM, MIRN, PREVIOUS_DATE, TO
from haulage_files.imports.reads import DAY, HOUR, HOURS, TIME
from haulage_files.tables.dates import parse_moment, parse_time
from haulage_files.tables.fields import Field, as_written, folded
from haulage_files.tables.records import Record
from haulage_files.tables.table import Table

GAS_DAY_BEGINS = 6
_FEWEST_TIMES = 3
"""Fewer times of day than this, for one point and date, may be a read and its correction."""
_NUMBER = re.compile(r"(?:hr?|hour|he)? ?([0-9]{1,4})(?:[.,]0+)?")
_BARE_HOUR = re.compile(r"([0-9]{1,2}) ?([ap]m)")


class Hour(NamedTuple):
    number: int
    is_time: bool
    """It is an hour of the clock, and not a count from the start of the gas day."""


@dataclass(frozen=True)
class Clock:
    """How a file gives its hours: in a column of their own, or as the time in a date's cell."""

    column: Field[Any]
    first_hour: int = GAS_DAY_BEGINS
    """The time that marks a gas day's first hour. It is 7 where times mark the ends of hours."""
    is_calendar: bool = False
    """Dates turn at midnight, so the early hours belong to the gas day before."""

    def day_of(self, record: Record) -> date | None:
        """Returns the row's gas day, or None if the row is not for a part of one day."""
        if record.get(self.column) is None or record.get(PREVIOUS_DATE) is not None:
            return None
        if self.column not in (DAY, FROM):
            if first_day := record.get(FROM):
                return first_day if first_day == record.get(TO) else None
            return record.get(DAY)
        moment = _moment(record, self.column)
        if self.column is FROM and _moment(record, TO) - moment > timedelta(hours=1):
            return None
        return (moment - timedelta(hours=self.first_hour if self.is_calendar else 0)).date()

    def hour_of(self, record: Record) -> Hour:
        cell = record.read(self.column, as_written) or ""
        try:
            if self.column in (DAY, FROM):
                return _on_the_hour(_moment(record, self.column).time())
            return _parse_hour(cell.lower())
        except ValueError:
            problem = f"{shown(cell)} is not an hour: write 1 to 24, 0 to 23 or a time like 06:00"
            raise RowError(record.title(self.column), problem) from None


def clock_of(table: Table) -> Clock | None:
    """Returns how the file gives its hours, or None if its rows are not hourly."""
    if table.has(HOUR):
        is_ending = any("end" in folded(title) for title in table.titles_of(HOUR))
        return Clock(HOUR, GAS_DAY_BEGINS + is_ending)
    if table.has(HOURS[0]):
        return None
    if table.has(TIME) and _span_if_hourly(table, Clock(TIME)):
        return Clock(TIME)
    for column in (DAY, FROM):
        if table.has_times(column) and (span := _span_if_hourly(table, Clock(column))):
            if span == (GAS_DAY_BEGINS + 1, GAS_DAY_BEGINS):
                return Clock(column, GAS_DAY_BEGINS + 1, is_calendar=True)
            names_gas_day = any("gas" in folded(title) for title in table.titles_of(column))
            return Clock(column, is_calendar=span[0] == GAS_DAY_BEGINS or not names_gas_day)
    return None


def _span_if_hourly(table: Table, clock: Clock) -> tuple[int, int] | None:
    """Returns the file's first and last hour, if a point has several hours on one date."""
    with closing(sqlite3.connect("")) as database:
        database.execute("create table hours (mirn, day, hour)")
        database.executemany("insert into hours values (?, ?, ?)", _hours(table, clock))
        several = "select 1 from hours group by mirn, day having count(distinct hour) >= ?"
        if not database.execute(several, (_FEWEST_TIMES,)).fetchone():
            return None
        ends = "select min(day * 100 + hour) % 100, max(day * 100 + hour) % 100 from hours"
        first, last = database.execute(ends).fetchone()
        return first, last


def _hours(table: Table, clock: Clock) -> Iterator[tuple[str, int, int]]:
    for record in table:
        with suppress(RowError):  # The row is named when it is read.
            if day := clock.day_of(record):
                yield record.need(MIRN), day.toordinal(), clock.hour_of(record).number


def _moment(record: Record, column: Field[date]) -> datetime:
    if (moment := record.read(column, _as_moment)) is None:
        raise RowError(record.title(column), "is blank")
    return moment


def _as_moment(cell: str, _: object) -> datetime:
    return parse_moment(cell).astimezone(MARKET_TIME)


def _parse_hour(text: str) -> Hour:
    if found := _NUMBER.fullmatch(text):
        if len(found[1]) <= 2 and int(found[1]) <= 24:
            return Hour(int(found[1]), is_time=False)
        text = f"{found[1][:-2]}:{found[1][-2:]}"
    text = re.sub("^24:", "00:", _BARE_HOUR.sub(r"\1:00\2", text) if ":" not in text else text)
    try:
        return _on_the_hour(parse_time(text))
    except ValueError:
        if ":" not in text:
            raise
        return _on_the_hour(parse_moment(text).time())


def _on_the_hour(moment: time) -> Hour:
    if moment.minute or moment.second:
        raise ValueError(f"{moment} is not on the hour")
    return Hour(moment.hour, is_time=True)
