"""What is recorded about an import: its file, how far it got, and the rows that were bad.

An import's rows are ordinary submissions. They have `source_of(id)` as their CloudEvents source,
and their lines as their ids.
"""

from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from haulage_contracts.envelope import Message
from haulage_contracts.values import LowerCode, Remark, Value

IMPORT_SOURCE = "/haulage/import/"
MAX_BAD_ROWS = 200
"""In one message."""

ImportId = Annotated[str, StringConstraints(pattern=r"^[0-9a-f]{8,32}$")]
Cell = Annotated[str, StringConstraints(max_length=2000, pattern=r"^[^\x00]*$")]
Cells = Annotated[tuple[Cell, ...], Field(max_length=500)]
Count = Annotated[int, Field(ge=0, lt=2**31)]


def source_of(import_id: str) -> str:
    return IMPORT_SOURCE + import_id


def import_of(source: str | None) -> str | None:
    """The import that a submission's source names, if it names one."""
    if source and source.startswith(IMPORT_SOURCE):
        return source.removeprefix(IMPORT_SOURCE)
    return None


def line_of(id: str | None) -> int | None:
    """The line that the id of an import's row gives."""
    return int(id) if id and id.isascii() and id.isdecimal() and len(id) < 10 else None


class _AboutAnImport(Message):
    import_id: ImportId

    @property
    def key(self) -> str:
        return self.import_id


class DescribeImport(_AboutAnImport):
    """Sent before an import's first row, and again after its last. The latest stands."""

    TYPE = "haulage.import.describe.v1"

    kind: LowerCode = Field(description="Such as `reads`, or `undo`.")
    file: Remark | None = None
    state: Literal["begun", "finished", "interrupted"] = "begun"
    rows: Count = Field(default=0, description="In the file.")
    unreadable: Count = Field(default=0, description="Rows that could not be sent.")
    notices: Annotated[tuple[Remark, ...], Field(max_length=100)] = Field(
        default=(), description="Sheets and columns that were left unread."
    )
    header: Cells = ()
    undoes: ImportId | None = None
    note: Remark | None = None


class BadRow(Value):
    line: Count
    place: Remark = Field(description="Such as `july.xlsx, Sheet 2, line 7`.")
    reason: Remark
    cells: Cells = ()


class ReportBadRows(_AboutAnImport):
    """Rows that could not be read or were rejected, as the file had them."""

    TYPE = "haulage.import.report-rows.v1"

    rows: Annotated[tuple[BadRow, ...], Field(min_length=1, max_length=MAX_BAD_ROWS)]


class UndoAccountImport(Message):
    """Takes back all that an import recorded in billing: parties, payments and the like."""

    TYPE = "haulage.account-import.undo.v1"
    IS_COMMAND = True

    import_id: ImportId
    note: Remark | None = None


class ImportDescribed(DescribeImport):
    TYPE = "haulage.import.described.v1"


class BadRowsReported(ReportBadRows):
    TYPE = "haulage.import.rows-reported.v1"


COMMANDS = (DescribeImport, ReportBadRows)
EVENTS = (ImportDescribed, BadRowsReported)
