"""A user's file as the messages to publish, and the rows that cannot be."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal

from haulage_contracts.envelope import Message
from haulage_files.errors import RowError
from haulage_files.imports.columns import TO
from haulage_files.imports.flows import (
    ASSIGNMENTS,
    FLOWS,
    VOLUMES,
    assignment_of,
    flow_of,
    volume_of,
)
from haulage_files.imports.orders import ORDERS, order_of
from haulage_files.imports.points import POINTS, point_of
from haulage_files.imports.read_dates import doubt_read_dates, refuse_read_dates
from haulage_files.imports.reads import READS, read_of
from haulage_files.tables.layouts import Layout
from haulage_files.tables.records import Record
from haulage_files.tables.table import Table

Kind = Literal["points", "reads", "orders", "flows", "assignments", "volumes"]

_KINDS: dict[Kind, tuple[Layout, Callable[[Record], Message]]] = {
    "points": (POINTS, point_of),
    "reads": (READS, read_of),
    "orders": (ORDERS, order_of),
    "flows": (FLOWS, flow_of),
    "assignments": (ASSIGNMENTS, assignment_of),
    "volumes": (VOLUMES, volume_of),
}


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

    def __init__(self, table: Table, message_of: Callable[[Record], Message]) -> None:
        self._table = table
        self._message_of = message_of

    def __iter__(self) -> Iterator[Row | BadRow]:
        for record in self._table:
            try:
                yield Row(record.line, self._message_of(record))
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
        """Why each sheet or member that is not the table was left unread."""
        return self._table.passed_over

    def place(self, line: int) -> str:
        """Such as `reads.zip, july.xml, transaction 2, line 7`."""
        return self._table.place(line)

    def save(self, reasons: Mapping[int, str], target: Path) -> None:
        """Writes these lines as they were, with a `reason` column, to mend and import again."""
        self._table.save(reasons, target)


def open_import(
    kind: Kind,
    path: Path,
    *,
    name: str | None = None,
    encoding: str | None = None,
    to_is_read_date: bool = False,
) -> Import:
    """Raises `FileError` if the file as a whole cannot be read. Messages call it `name`."""
    layout, message_of = _KINDS[kind]
    table = Table(path, layout, name=name, encoding=encoding)
    if kind == "reads" and table.has(TO):
        if to_is_read_date:
            table.passed_over += doubt_read_dates(table)
            return Import(table, partial(read_of, to_is_read_date=True))
        refuse_read_dates(table)
    return Import(table, message_of)
