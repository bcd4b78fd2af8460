"""An opened file, which streams its messages and its bad rows."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from haulage_contracts.envelope import Message
from haulage_files.errors import RowError
from haulage_files.tables.numbers import parse_number
from haulage_files.tables.records import Record
from haulage_files.tables.table import Table

MessageOf = Callable[[Record], Message | None]
"""Reads one row. It returns None if the row has nothing of its own to send."""

_ROWS_NAMED = 10


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    message: Message


@dataclass(frozen=True, slots=True)
class BadRow:
    line: int
    column: str | None
    reason: str


class Import:
    """Streams a file's rows, as often as it is iterated. Lines number on through its parts."""

    def __init__(self, table: Table, message_of: MessageOf) -> None:
        self._table = table
        self._message_of = message_of

    def __iter__(self) -> Iterator[Row | BadRow]:
        return self._rows_of(self._table)

    def _rows_of(self, records: Iterable[Record]) -> Iterator[Row | BadRow]:
        for record in records:
            try:
                if (message := self._message_of(record)) is not None:
                    yield Row(record.line, message)
            except RowError as error:
                yield BadRow(record.line, error.column, error.reason)

    def __len__(self) -> int:
        return len(self._table)

    @property
    def progress(self) -> float:
        """The fraction of the rows read so far."""
        return self._table.progress

    @property
    def ignored(self) -> list[str]:
        """Columns that were not understood, which may be misspelt."""
        return self._table.ignored

    @property
    def passed_over(self) -> list[str]:
        """What is left unread or unsent, and why: other sheets, or rows with nothing to bill."""
        return self._table.passed_over

    def name_passed_over(self, is_passed_over: Callable[[Record], bool], reason: str) -> None:
        """Names the rows that will send nothing, so that they are known before any is sent."""
        count = 0
        for record in self._table:
            with suppress(RowError):  # A bad row is named when it is read.
                if is_passed_over(record) and (count := count + 1) <= _ROWS_NAMED:
                    self.passed_over.append(f"{self.place(record.line)}: {reason}")
        if count > _ROWS_NAMED:
            self.passed_over.append(f"{count - _ROWS_NAMED:,} more rows, for the same reason")

    def place(self, line: int) -> str:
        """Such as `reads.zip, july.xml, transaction 2, line 7`."""
        return self._table.place(line)

    @property
    def name(self) -> str:
        return self._table.name

    @property
    def part_starts(self) -> list[tuple[str, int]]:
        return self._table.part_starts

    @property
    def header(self) -> list[str]:
        return self._table.own_titles

    def cells_of(self, lines: Collection[int]) -> Iterator[tuple[int, list[str]]]:
        """These lines' cells in the order of `header`, and then any that a row has beyond it."""
        header = self.header
        for record in islice((each for each in self._table if each.line in lines), len(lines)):
            cells = record.by_title() | _with_decimal_points(record)
            surplus = record.cells[len(record.header.titles) :]
            yield record.line, [*(cells.get(title, "") for title in header), *surplus]

    def save(self, reasons: Mapping[int, str], target: Path) -> None:
        """Writes these lines as they were, with a `reason` column, to mend and import again."""
        self._table.save(reasons, target)


def _with_decimal_points(record: Record) -> dict[str, str]:
    """Away from its own file, a figure such as 1,234 would be taken for a thousand times more."""
    figures = {}
    for field, columns in record.header.columns.items():
        for column in columns if field.kind == "number" else ():
            with suppress(ValueError):
                cell = record.cells[column.position]
                if record.header.decimal_mark == "," and "%" not in cell:
                    figures[column.title] = f"{parse_number(cell[:100], column.notation):f}"
    return figures
