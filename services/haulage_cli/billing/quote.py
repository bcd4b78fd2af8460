"""`haulage quote`: prices a file of periods, with no stack running."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from haulage_cli.schedules.sources import distribution_schedule
from haulage_cli.terminal.output import (
    LINE_COLUMNS,
    CannotRun,
    Column,
    Format,
    FormatOption,
    line_rows,
    say,
    show_rows,
    show_segments,
)
from haulage_contracts.lines import Segment
from haulage_contracts.values import dollars
from haulage_files import RowError
from haulage_files.exports.safe_csv import REASON

# The readers and the rating library are imported where they are used, so that --help is quick.
if TYPE_CHECKING:
    from haulage_files.tables.records import Record
    from haulage_files.tables.table import Table
    from haulage_rating import Schedule

T = TypeVar("T")

_REFUSALS_SAID = 20
_SEGMENT_COLUMNS = ("segment_from", "segment_to", "version", "segment_class")

EncodingOption = Annotated[
    str | None,
    typer.Option(help="The file's text encoding, if it is not UTF-8, UTF-16 or Windows-1252."),
]
ScheduleOption = Annotated[
    str | None,
    typer.Option(
        metavar="NAME_OR_FILE", help="The schedule for every row, in place of a schedule column."
    ),
]


class Worksheet:
    """A user's rows, each answered under a schedule and printed with columns added."""

    def __init__(self, table: "Table", schedule: str | None) -> None:
        from haulage_files.imports.quotes import SCHEDULE

        self._table = table
        self._schedule = distribution_schedule(schedule) if schedule else None
        self._refused = 0
        if not schedule and not table.has(SCHEDULE):
            raise CannotRun(f"{table.name} has no schedule column, so give --schedule")
        if self._schedule and table.has(SCHEDULE):
            say(f"Every row is under {self._schedule.name}, whatever its schedule column says.")

    def answers(
        self, answer: Callable[["Record", "Schedule"], T]
    ) -> Iterator[tuple["Record", T | None, str | None]]:
        """Yields each row with its answer, or with the reason that it has none."""
        from haulage_files.imports.quotes import SCHEDULE
        from haulage_rating import NotRated, bundled

        for record in self._table:
            try:
                schedule = self._schedule or bundled(record.need(SCHEDULE).lower())
                yield record, answer(record, schedule), None
            except (RowError, NotRated) as error:
                self._refused += 1
                if self._refused <= _REFUSALS_SAID:
                    say(f"{self._table.place(record.line)}: {error}")
                yield record, None, str(error)

    def show(
        self,
        rows: Iterator[tuple["Record", Mapping[str, object]]],
        added: Sequence[Column],
        format: Format,
    ) -> None:
        """Prints the rows. If the file has a column named like an added one, it is `given_NAME`."""
        titles = [title for title in self._table.titles if title != REASON]
        ours, keys = {column.key for column in added}, {}
        for title in titles:
            key = title
            while key in ours or (key != title and key in titles):
                key = f"given_{key}"
            keys[title] = key
        merged = (
            {keys[title]: cell for title, cell in record.by_title().items() if title in keys}
            | dict(cells)
            for record, cells in rows
        )
        theirs = [Column(key, key, optional=True) for key in keys.values()]
        columns = [*theirs, *added, Column(REASON, optional=True)]
        show_rows(merged, columns, format, empty=f"{self._table.name} has no rows.")

    def finish(self, verb: str) -> None:
        if self._refused:
            say(f"{self._refused:,} of {len(self._table):,} rows could not be {verb}.")
            raise typer.Exit(1)


def quote(
    file: Annotated[Path, typer.Argument(help="CSV, TSV or xlsx: tariff_class, from, to, gj ...")],
    schedule: ScheduleOption = None,
    lines: Annotated[bool, typer.Option("--lines", help="Show the lines of each amount.")] = False,
    format: FormatOption = Format.table,
    encoding: EncodingOption = None,
) -> None:
    """Price each row of a file under a schedule. Needs no running stack."""
    from haulage_files.imports.quotes import QUOTES, segments_of
    from haulage_files.tables.table import Table

    table = Table(file, QUOTES, encoding=encoding)
    sheet = Worksheet(table, schedule)
    answers = sheet.answers(segments_of)
    if not lines:
        totals = (
            (record, {"amount": segments and _amount(segments), REASON: reason})
            for record, segments, reason in answers
        )
        sheet.show(totals, [Column("amount", numeric=True)], format)
    elif format == Format.table:
        for record, segments, _ in answers:
            if segments:
                show_segments(segments, title=f"{table.place(record.line)}: ${_amount(segments)}")
    else:
        itemised = (
            (record, cells)
            for record, segments, reason in answers
            for cells in (_lines(segments) if segments else [{REASON: reason}])
        )
        sheet.show(itemised, [*map(Column, _SEGMENT_COLUMNS), *LINE_COLUMNS], format)
    sheet.finish("rated")


def _amount(segments: Sequence[Segment]) -> str:
    return dollars(sum(segment.amount_cents for segment in segments))


def _lines(segments: Sequence[Segment]) -> list[Mapping[str, object]]:
    rows: list[Mapping[str, object]] = []
    for segment in segments:
        where = (segment.first_day, segment.last_day, segment.version, segment.tariff_class)
        cells = dict(zip(_SEGMENT_COLUMNS, where, strict=True))
        rows += [cells | line for line in line_rows(segment) or [{"amount": dollars(0)}]]
    return rows
