"""The Australian Bureau of Statistics' own CPI workbook (6401.0, tables 1 and 2)."""

from contextlib import suppress
from decimal import Decimal

from pydantic import ValidationError

from haulage_contracts.indices import IndexValue, RecordIndices
from haulage_files.errors import FileError, RowError
from haulage_files.tables import fields
from haulage_files.tables.dates import parse_day
from haulage_files.tables.layouts import Layout
from haulage_files.tables.records import Record
from haulage_files.tables.table import Table
from haulage_regulation.indices.bases import base_of
from haulage_regulation.indices.cpi import quarter_of
from haulage_regulation.indices.series import quarter_named
from haulage_regulation.indices.values import PUBLISHED_CPI


def _parse_quarter(cell: str, _: object) -> str:
    with suppress(ValueError):
        if (day := parse_day(cell)).month % 3 == 0:
            return quarter_of(day)
    return quarter_named(cell)


# The last row of the heading has each series' id, and the dates are below its label.
_QUARTER = fields.field(("Series ID",), _parse_quarter, "date")
_ALL_GROUPS = fields.number("A2325846C")

ABS_CPI = Layout([_QUARTER, _ALL_GROUPS])


class AbsCpi:
    """Reads all groups for Australia. The workbook states no base, so its figures must show one."""

    def __init__(self, table: Table) -> None:
        figures: dict[str, Decimal] = {}
        for record in table:
            with suppress(RowError):  # The row is named when it is read.
                figures[record.need(_QUARTER)] = record.need(_ALL_GROUPS)
        if (base := base_of(figures)) is None:
            raise FileError(
                f"{table.name} does not state its base, and its figures do not show one: "
                "put them in the columns quarter, base and cpi"
            )
        self._base = base

    def indices_of(self, record: Record) -> RecordIndices:
        quarter, figure = record.need(_QUARTER), record.need(_ALL_GROUPS)
        try:
            value = IndexValue(series="cpi", scope=self._base, period=quarter, value=figure)
        except ValidationError as error:
            raise record.refusal(error, {"value": _ALL_GROUPS}) from None
        return RecordIndices(values=(value,), source=PUBLISHED_CPI)
