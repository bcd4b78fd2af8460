"""Turns a file into batches of submissions, for the command line and the console alike."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Literal

from haulage_contracts.envelope import Envelope, Message, enclose
from haulage_contracts.flows import AssignmentSubmitted, FlowSubmitted, InjectionVolumeSubmitted
from haulage_contracts.imports import DescribeImport, ReportBadRows
from haulage_files.errors import FileError
from haulage_files.imports.bad_rows import bad_row, fitted, fitted_cells, in_messages
from haulage_files.imports.kinds import KINDS, Kind
from haulage_files.imports.read_dates import ToIsReadDate
from haulage_files.imports.rows import BadRow, Import, Row, open_import
from haulage_files.imports.sending import Sending

_MAX_NOTICES = 100


class WrongKind(FileError):
    """The file cannot be read as the kind that was asked for, but it reads as another."""

    def __init__(self, problem: str, likely: Kind) -> None:
        super().__init__(problem)
        self.likely = likely


class Pipeline(Sending):
    """One import of one file. Each row's submission has the row's line as its id."""

    def __init__(
        self,
        kind: Kind,
        path: Path,
        *,
        name: str | None = None,
        encoding: str | None = None,
        to_is_read_date: bool = False,
        restore: bool = False,
        note: str | None = None,
    ) -> None:
        """Raises `FileError` if the file as a whole cannot be read. Messages call it `name`."""
        super().__init__(KINDS[kind].service)
        self.kind, self.treatment = kind, KINDS[kind]
        self.rows = _open_or_suggest(kind, path, name, encoding, to_is_read_date)
        self._restore, self._note = restore, note
        self._unreadable: set[int] = set()

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def notices(self) -> list[str]:
        """Sentences about the sheets and columns that were left unread."""
        said = [f"Passed over: {reason}" for reason in self.rows.passed_over]
        if self.rows.ignored:
            said.append(f"These columns are not used: {', '.join(self.rows.ignored)}.")
        return said

    def envelopes(self) -> Iterator[Envelope[Message]]:
        for row in self.rows:
            if isinstance(row, BadRow):
                column = f"{row.column}: " if row.column else ""
                self.rejected[row.line] = column + row.reason
                self._unreadable.add(row.line)
            else:
                message = row.message
                if self._restore and "restore" in type(message).model_fields:
                    message = message.model_copy(update={"restore": True})
                yield enclose(message, self.source, str(row.line))

    def place(self, line: int) -> str:
        return self.rows.place(line)

    def closing(
        self, state: Literal["finished", "interrupted"]
    ) -> Iterator[list[Envelope[Message]]]:
        rows = (
            bad_row(line, self.rows.place(line), self.rejected[line], cells)
            for line, cells in self.rows.cells_of(self.rejected)
        )
        for group in in_messages(rows):
            yield [self._about(ReportBadRows(import_id=self.id, rows=group))]
        yield from super().closing(state)

    def _description(self) -> DescribeImport:
        # Only bad rows are recorded with their places, so the other lines need this key.
        key = [f"{name} begins at line {line:,}." for name, line in self.rows.part_starts[1:]]
        notices = [*self.notices, *key]
        if len(notices) > _MAX_NOTICES:
            notices[_MAX_NOTICES - 1 :] = [f"There are {len(notices) - _MAX_NOTICES + 1:,} more."]
        return DescribeImport(
            import_id=self.id,
            kind=self.kind,
            file=fitted(self.rows.name),
            rows=len(self),
            unreadable=len(self._unreadable),
            notices=tuple(map(fitted, notices)),
            header=fitted_cells(self.rows.header),
            note=self._note,
        )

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
        return open_import(
            kind, path, name=name, encoding=encoding, to_is_read_date=to_is_read_date
        )
    except ToIsReadDate:
        raise
    except FileError as error:
        for other in KINDS if path.is_file() else ():  # Only a plain file can be read twice.
            if other != kind and _reads_as(other, path, encoding):
                raise WrongKind(str(error), other) from None
        raise


def _reads_as(kind: Kind, path: Path, encoding: str | None) -> bool:
    with suppress(FileError):
        open_import(kind, path, encoding=encoding, to_is_read_date=True)
        return True
    return False
