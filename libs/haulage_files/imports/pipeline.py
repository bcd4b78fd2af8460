"""Turns a file into batches of submissions, for the command line and the console alike.

The caller does the sending, so nothing here speaks HTTP or Kafka.
"""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from itertools import islice
from pathlib import Path
from uuid import uuid4

from haulage_contracts.envelope import Envelope, Message, enclose
from haulage_contracts.flows import AssignmentSubmitted, FlowSubmitted, InjectionVolumeSubmitted
from haulage_files.errors import FileError
from haulage_files.imports.indices import open_indices
from haulage_files.imports.kinds import KINDS, Kind
from haulage_files.imports.read_dates import ToIsReadDate
from haulage_files.imports.rows import BadRow, Import, Row, open_import

ROWS_A_BATCH = 2500


class WrongKind(FileError):
    """The file cannot be read as the kind that was asked for, but it reads as another."""

    def __init__(self, problem: str, likely: Kind) -> None:
        super().__init__(problem)
        self.likely = likely


class Pipeline:
    """One import of one file. Each row's submission has the row's line as its id."""

    def __init__(
        self,
        kind: Kind,
        path: Path,
        *,
        name: str | None = None,
        encoding: str | None = None,
        to_is_read_date: bool = False,
    ) -> None:
        """Raises `FileError` if the file as a whole cannot be read. Messages call it `name`."""
        self.kind, self.treatment = kind, KINDS[kind]
        self.rows = _open_or_suggest(kind, path, name, encoding, to_is_read_date)
        self.source = f"/haulage/import/{uuid4().hex}"
        self.unreadable: dict[int, str] = {}
        """Why each row that has been reached could not be read, by its line."""

    @property
    def notices(self) -> list[str]:
        """Sentences about the sheets and columns that were left unread."""
        said = [f"Passed over: {reason}" for reason in self.rows.passed_over]
        if self.rows.ignored:
            said.append(f"These columns are not used: {', '.join(self.rows.ignored)}.")
        return said

    def envelopes(self) -> Iterator[Envelope[Message]]:
        """Reads the file from its start. A preview and the sending each call this once."""
        for row in self.rows:
            if isinstance(row, BadRow):
                column = f"{row.column}: " if row.column else ""
                self.unreadable[row.line] = column + row.reason
            else:
                yield enclose(row.message, self.source, str(row.line))

    def batches(self) -> Iterator[list[Envelope[Message]]]:
        """They must be sent one at a time, to keep the file's order."""
        envelopes = self.envelopes()
        while batch := list(islice(envelopes, ROWS_A_BATCH)):
            yield batch

    def first_shipper_day(self) -> date | None:
        """The earliest day for which the file could change a shipper's charges."""
        return min(self._shipper_days(), default=None)

    def _shipper_days(self) -> Iterator[date]:
        for row in self.rows:
            match row.message if isinstance(row, Row) else None:
                case FlowSubmitted(gas_day=day) | AssignmentSubmitted(gas_day=day):
                    yield day
                case InjectionVolumeSubmitted(year=year):
                    yield date(year, 1, 1)


def _open_or_suggest(
    kind: Kind, path: Path, name: str | None, encoding: str | None, to_is_read_date: bool
) -> Import:
    try:
        return _open(kind, path, name, encoding, to_is_read_date)
    except ToIsReadDate:
        raise
    except FileError as error:
        for other in KINDS if path.is_file() else ():  # Only a plain file can be read twice.
            if other != kind and _reads_as(other, path, encoding):
                raise WrongKind(str(error), other) from None
        raise


def _reads_as(kind: Kind, path: Path, encoding: str | None) -> bool:
    with suppress(FileError):
        _open(kind, path, None, encoding, to_is_read_date=True)
        return True
    return False


def _open(
    kind: Kind, path: Path, name: str | None, encoding: str | None, to_is_read_date: bool
) -> Import:
    if kind == "indices":
        return open_indices(path, name=name, encoding=encoding)
    return open_import(kind, path, name=name, encoding=encoding, to_is_read_date=to_is_read_date)
