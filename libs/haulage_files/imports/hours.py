"""Adds up the 24 rows of a gas day into one read, whatever their order in the file."""

import sqlite3
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from itertools import accumulate, groupby, islice, pairwise
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from haulage_contracts.submissions import ReadSubmitted
from haulage_files.errors import RowError
from haulage_files.imports.clocks import Clock
from haulage_files.imports.columns import ENERGY, MIRN
from haulage_files.imports.reads import read_of
from haulage_files.imports.stream import BadRow, Import, MessageOf, Row
from haulage_files.tables.numbers import Notation, parse_number
from haulage_files.tables.records import Record
from haulage_files.tables.table import Table

_MOST_ROWS_A_DAY = 1000
"""A day with more rows than this is refused on the evidence of these."""


class _HourRow(NamedTuple):
    line: int
    hour: int = 0
    is_time: bool = False
    read: str | None = None
    """The row as a `ReadSubmitted` in JSON, or None if it cannot be read."""
    exact_mj: str | None = None
    column: str | None = None
    problem: str | None = None


class HourlyImport(Import):
    """Each complete day is one read, on the line of its first row."""

    def __init__(self, table: Table, message_of: MessageOf, clock: Clock) -> None:
        super().__init__(table, message_of)
        self._clock = clock

    def __iter__(self) -> Iterator[Row | BadRow]:
        query = (
            "select days.line, days.read, days.problem, hours.title, hours.problem "
            "from hours join days using (mirn, day) where hours.line = ?"
        )
        with self._days() as database:
            for record in self._table:
                if (found := database.execute(query, (record.line,)).fetchone()) is None:
                    yield from self._rows_of([record])
                    continue
                first_line, read, problem, column, own_problem = found
                if problem:
                    yield BadRow(record.line, column, own_problem or problem)
                elif record.line == first_line:
                    yield Row(record.line, ReadSubmitted.model_validate_json(read))

    def save(self, reasons: Mapping[int, str], target: Path) -> None:
        """Saves every hour of a day whose read was rejected, so that it can be sent again."""
        query = (
            "select other.line from hours join hours as other using (mirn, day) "
            "join days using (mirn, day) where hours.line = ? and days.problem is null"
        )
        with self._days() as database:
            others = {
                other: reason
                for line, reason in reasons.items()
                for (other,) in database.execute(query, (line,))
            }
        super().save({**others, **reasons}, target)

    @contextmanager
    def _days(self) -> Iterator[sqlite3.Connection]:
        # A nameless database spills to disk. A server may resume a stream on another thread.
        with closing(sqlite3.connect("", check_same_thread=False)) as database:
            database.executescript(
                "create table hours (mirn, day, line integer primary key, hour, is_time, read, "
                "exact_mj, title, problem);"
                "create table days (mirn, day, line, read, problem, primary key (mirn, day))"
            )
            database.executemany(f"insert into hours values (?{', ?' * 8})", self._hours())
            database.execute("create index of_day on hours (mirn, day)")
            (from_zero,) = database.execute(
                "select exists (select 1 from hours where hour = 0 and not is_time and read > '')"
            ).fetchone()
            hours = database.execute("select * from hours order by mirn, day, line")
            for (mirn, ordinal), group in groupby(hours, itemgetter(0, 1)):
                rows = [_HourRow(*row[2:]) for row in islice(group, _MOST_ROWS_A_DAY)]
                day, read, problem = date.fromordinal(ordinal), None, None
                try:
                    read = _summed(day, self._in_order(rows, from_zero)).model_dump_json()
                except RowError as error:
                    problem = f"gas day {day} of {mirn} {error.reason}"
                database.execute(
                    "insert into days values (?, ?, ?, ?, ?)",
                    (mirn, ordinal, rows[0].line, read, problem),
                )
            yield database

    def _hours(self) -> Iterator[tuple[Any, ...]]:
        for record in self._table:
            try:
                mirn, day = record.need(MIRN), self._clock.day_of(record)
            except RowError:
                continue  # It is named when it is read alone, and its day lacks an hour.
            if day and (row := self._hour_of(record)):
                yield mirn, day.toordinal(), *row

    def _hour_of(self, record: Record) -> _HourRow | None:
        try:
            if not isinstance(read := read_of(record), ReadSubmitted):
                return None
            hour = self._clock.hour_of(record)
            return _HourRow(record.line, *hour, read.model_dump_json(), _exact_mj(record))
        except RowError as error:
            return _HourRow(record.line, column=error.column, problem=error.reason)

    def _in_order(self, rows: list[_HourRow], from_zero: bool) -> list[_HourRow]:
        """Returns a day's rows from its first hour to its last, if each hour is there once."""
        if bad := next((row for row in rows if row.read is None), None):
            raise RowError(None, f"has an hour that cannot be read, at {self.place(bad.line)}")
        if len({row.is_time for row in rows}) > 1:
            raise RowError(None, "gives some hours as numbers and some as times")
        counts, is_time = Counter(row.hour for row in rows), rows[0].is_time
        if is_time:
            wanted = [(self._clock.first_hour + hour) % 24 for hour in range(24)]
        else:
            first = 0 if 24 not in counts and (from_zero or 0 in counts) else 1
            wanted = list(range(first, first + 24))
        faults = {
            "lacks": [hour for hour in wanted if hour not in counts],
            "repeats": [hour for hour in wanted if counts[hour] > 1],
            "also has": [hour for hour in counts if hour not in wanted],
        }
        if said := [f"{how} {_named(hours, is_time)}" for how, hours in faults.items() if hours]:
            start = f", from {wanted[0]:02}:00" if self._clock.is_calendar else ""
            raise RowError(None, f"{' and '.join(said)}: a day needs each of 24 hours once{start}")
        return sorted(rows, key=lambda row: wanted.index(row.hour))


def _named(hours: list[int], is_time: bool) -> str:
    if is_time:
        return ", ".join(f"{hour:02}:00" for hour in hours)
    return f"hour{'s' if hours[1:] else ''} {', '.join(map(str, hours))}"


def _exact_mj(record: Record) -> str | None:
    if (figure := record.read(ENERGY, parse_number)) is None:
        return None
    column = next(c for c in record.header.columns[ENERGY] if record.cells[c.position].strip())
    return str(figure * column.parse("1", Notation()))


def _summed(day: date, rows: list[_HourRow]) -> ReadSubmitted:
    reads = [ReadSubmitted.model_validate_json(row.read or "") for row in rows]
    meters = {read.meter for read in reads}
    stated = {
        "mirn": reads[0].mirn,
        "first_day": day,
        "last_day": day,
        "type": next((read.type for read in reads if read.type != "actual"), "actual"),
        "meter": reads[0].meter if len(meters) == 1 else None,
        "adjustment": any(read.adjustment for read in reads) or None,
        "plugged": any(read.plugged for read in reads) or None,
        "calculated_at": max(filter(None, (read.calculated_at for read in reads)), default=None),
    }
    try:
        return ReadSubmitted.model_validate(stated | _quantity(rows, reads, len(meters) == 1))
    except ValidationError as error:
        raise RowError(None, f"cannot be added up: {error.errors()[0]['msg']}") from None


def _quantity(rows: list[_HourRow], reads: list[ReadSubmitted], one_meter: bool) -> dict[str, Any]:
    if all(row.exact_mj for row in rows):
        # The running total is rounded, so that the day's energy is rounded only once.
        totals = accumulate((Decimal(row.exact_mj or 0) for row in rows), initial=Decimal(0))
        whole = [int(total.to_integral_value(ROUND_HALF_UP)) for total in totals]
        return {"hourly_mj": tuple(later - earlier for earlier, later in pairwise(whole))}
    if one_meter and all(read.volume is not None for read in reads):
        return {"volume": sum(read.volume or 0 for read in reads)}
    if one_meter and all(
        earlier.current_index is not None and earlier.current_index == later.previous_index
        for earlier, later in pairwise(reads)
    ):
        return {"previous_index": reads[0].previous_index, "current_index": reads[-1].current_index}
    raise RowError(
        None, "cannot be added up: give each hour's energy, or its volume with the same factors"
    )
