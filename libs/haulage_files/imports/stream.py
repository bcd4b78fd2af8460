"""An opened file, which streams its messages and its bad rows."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from haulage_contracts.envelope import Message
from haulage_files.errors import RowError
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

    def save(self, reasons: Mapping[int, str], target: Path) -> None:
        """Writes these lines as they were, with a `reason` column, to mend and import again."""
        self._table.save(reasons, target)
