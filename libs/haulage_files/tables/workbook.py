"""Rows from the sheets of an xlsx workbook, as the text that a CSV of them would hold."""

import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import date, datetime, time
from decimal import Decimal
from typing import IO, Any

import openpyxl

from haulage_files.errors import FileError
from haulage_files.tables.delimited import Part, Rows

MAX_SHEET_ROWS = 1_048_576

# It warns of styles and extensions that it drops, which matter only to a program that saves.
warnings.filterwarnings("ignore", module=r"openpyxl\.")


def read_workbook(stream: IO[bytes], name: str) -> Iterator[Part]:
    with _damage_reported(name):
        book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    with closing(book):
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                part_name = f"{name}, sheet {sheet.title}"
                yield Part(part_name, _rows(sheet, part_name), is_sheet=True)


@contextmanager
def _damage_reported(name: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # openpyxl has no error of its own for a damaged workbook.
        raise FileError(f"{name} is not a workbook that can be read: {error!s:.200}") from None


def _rows(sheet: Any, name: str) -> Rows:
    # Some programs record a wrong size, and rows beyond it would be lost without a word.
    sheet.reset_dimensions()
    with _damage_reported(name):
        for line, cells in enumerate(sheet.iter_rows(), start=1):
            if line > MAX_SHEET_ROWS:
                raise ValueError(f"a sheet has at most {MAX_SHEET_ROWS:,} rows")
            yield line, [_text(cell) for cell in cells]


def _text(cell: Any) -> str:
    match value := cell.value:
        case None:
            return ""
        case bool():
            return str(value).lower()
        case int() | float():
            # A spreadsheet keeps 15 significant figures; the rest is binary noise.
            number = Decimal(value if isinstance(value, int) else f"{value:.15g}")
            return f"{number.scaleb(2):f}%" if "%" in cell.number_format else f"{number:f}"
        case datetime() if value.time() == time():
            return value.date().isoformat()
        case date() | time():
            return value.isoformat()
    return str(value)
