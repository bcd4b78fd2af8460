"""Tells from a whole file whether its `to` is the last gas day or the date of the next read."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from haulage_files.errors import FileError, RowError
from haulage_files.imports.columns import FROM, MIRN, TO
from haulage_files.tables.records import Record
from haulage_files.tables.table import Table


class ToIsReadDate(FileError):
    """The file holds reads, but each ends on the day that the next begins."""


class _SharedDay(NamedTuple):
    mirn: str
    day: date
    line: int
    next_line: int


@dataclass
class _Joins:
    """Counts how rows meet the next row of their point."""

    shared: int = 0
    """The next row begins on this row's `to`."""
    adjacent: int = 0
    """The next row begins on the day after."""
    example: _SharedDay | None = None
    habit: _SharedDay | None = None
    """An example from a point whose rows share a day too often for it to be a slip."""


def refuse_read_dates(table: Table) -> None:
    """Raises `ToIsReadDate` if `to` looks like a read date. One stray row is left to metering."""
    joins = _joins(table)
    is_usual = joins.shared > joins.adjacent
    if example := joins.habit or (joins.example if is_usual else None):
        cure = "If it is, add --to-is-read-date"
        if not is_usual:
            cure = (
                "Other points' rows do not, so put such rows in a file of their own, and give "
                "that --to-is-read-date"
            )
        raise ToIsReadDate(
            f"{table.place(example.line)} ends on {example.day}, the day on which "
            f"{table.place(example.next_line)} begins. The rows for {example.mirn} end where the "
            "next begins, so `to` is probably the date of the read, and not the last gas day. "
            f"{cure}, which ends each row on the day before."
        )


def doubt_read_dates(table: Table) -> Iterator[str]:
    """Says so if `to` was declared to be a read date, but looks like the last gas day."""
    if (joins := _joins(table)).adjacent > joins.shared:
        yield (
            f"the day in `to` of every row, as --to-is-read-date asks. But {joins.adjacent:,} of "
            "the rows are followed by one that begins on the day after, so those days will be gaps"
        )


def _joins(table: Table) -> _Joins:
    joins = _Joins()
    # A nameless database spills to disk, so a file of any size and order is sorted in flat memory.
    with closing(sqlite3.connect("")) as database:
        database.execute("create table periods (mirn, first_day, last_day, line)")
        database.executemany("insert into periods values (?, ?, ?, ?)", _periods(table))
        periods = database.execute(
            "select mirn, first_day, last_day, min(line) from periods "
            "group by 1, 2, 3 order by 1, 2, 3"
        )
        for _, of_point in groupby(periods, itemgetter(0)):
            _count(list(of_point), joins)
    return joins


def _count(periods: list[tuple[str, int, int, int]], joins: _Joins) -> None:
    line_from = {first_day: line for _, first_day, _, line in periods}
    shared, adjacent = [], 0
    for mirn, first_day, last_day, line in periods:
        if first_day < last_day and last_day in line_from:
            shared.append(_SharedDay(mirn, date.fromordinal(last_day), line, line_from[last_day]))
        elif last_day + 1 in line_from:
            adjacent += 1
    joins.shared += len(shared)
    joins.adjacent += adjacent
    if len(shared) > adjacent:
        joins.example = joins.example or shared[0]
        if len(shared) > 1:
            joins.habit = joins.habit or shared[0]


def _periods(records: Iterable[Record]) -> Iterator[tuple[str, int, int, int]]:
    for record in records:
        try:
            mirn, first_day, last_day = record.need(MIRN), record.need(FROM), record.need(TO)
        except RowError:
            continue  # The row is named when it is read.
        if first_day <= last_day:
            yield mirn, first_day.toordinal(), last_day.toordinal(), record.line
