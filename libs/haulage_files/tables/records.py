"""One row of a table, read by field."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal, NamedTuple, TypeVar

from pydantic import ValidationError

from haulage_files.errors import RowError
from haulage_files.exports.safe_csv import unguard
from haulage_files.tables.fields import Field, Parser, as_written
from haulage_files.tables.numbers import Notation

MAX_CELL_CHARACTERS = 2000

T = TypeVar("T")

# The two ways in which people stop a spreadsheet from taking an identifier for a number.
_KEPT_AS_TEXT = re.compile(r"""="([^"]*)"|'([0-9]+)""")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))


class Column(NamedTuple):
    position: int
    title: str
    parse: Parser[Any]
    notation: Notation = Notation()


@dataclass(frozen=True, slots=True)
class Header:
    titles: tuple[str, ...]
    columns: Mapping[Field[Any], tuple[Column, ...]]
    decimal_mark: str


@dataclass(slots=True)
class Record:
    """One row. Reading a field raises `RowError` if its cell, or the whole row, is wrong."""

    line: int
    cells: list[str]
    header: Header
    turn: int = 0
    """Which of its messages is wanted, if the row holds several."""

    def get(self, field: Field[T]) -> T | None:
        """Returns the value, or None if the cell is blank or the file has no such column."""
        value: T | None = None
        header, cells = self.header, self.cells
        for position, title, parse, notation in header.columns.get(field, ()):
            if len(cells) > len(header.titles):
                raise RowError(None, self._too_wide())
            if cell := cells[position]:
                try:
                    found: Any = _parsed(cell, parse, notation)
                except ValueError as error:
                    raise RowError(title, str(error)) from None
                if value is None:
                    value = found
                elif found is not None and found != value:
                    raise RowError(title, f"disagrees with the column {self.title(field)}")
        return value

    def read(self, field: Field[Any], parse: Parser[T]) -> T | None:
        """Reads a field's first cell that is not blank with another parser."""
        for position, title, _, notation in self.header.columns.get(field, ()):
            try:
                found: T | None = _parsed(self.cells[position], parse, notation)
            except ValueError as error:
                raise RowError(title, str(error)) from None
            if found is not None:
                return found
        return None

    def need(self, field: Field[T]) -> T:
        if (value := self.get(field)) is None:
            raise RowError(self.title(field), "is blank" if self.has(field) else "is missing")
        return value

    def has(self, field: Field[Any]) -> bool:
        """Whether the file has this column."""
        return field in self.header.columns

    def title(self, field: Field[Any]) -> str:
        """What the file calls this field."""
        return self.header.columns[field][0].title if self.has(field) else field.name

    def by_title(self) -> dict[str, str]:
        """The cells as they were written, known to us or not."""
        return dict(zip(self.header.titles, map(unguard, self.cells), strict=False))

    def refusal(self, error: ValidationError, fields: Mapping[str, Field[Any]]) -> RowError:
        """Turns a model's first error into a `RowError`, in the column that `fields` maps it to."""
        first = error.errors()[0]
        reason = first["msg"].removeprefix("Value error, ").removeprefix("Input ")
        if first["type"] == "string_pattern_mismatch":
            reason = "has a line break, another control character or the wrong form"
        for attribute in reversed(first["loc"]):
            if field := fields.get(str(attribute)):
                return RowError(self.title(field), reason)
        return RowError(str(first["loc"][0]) if first["loc"] else None, reason)

    def _too_wide(self) -> str:
        return (
            f"the row has {len(self.cells)} cells and the header {len(self.header.titles)}: "
            "put quotation marks around a value that holds the delimiter"
        )


@lru_cache(maxsize=8192)
def _parsed(cell: str, parse: Parser[T], notation: Notation) -> T | None:
    """Parses a cell. It is cached, since a large file repeats a few dates and codes."""
    if len(cell) > MAX_CELL_CHARACTERS:
        raise ValueError(f"is longer than {MAX_CELL_CHARACTERS:,} characters")
    if not cell.isascii():
        # Figures and codes may be typed full width, but a name's "m³" is not "m3".
        form: Literal["NFC", "NFKC"] = "NFC" if parse is as_written else "NFKC"
        cell = unicodedata.normalize(form, cell).translate(_INVISIBLE)
    return parse(cell, notation) if (cell := _tidy(cell)) else None


def _tidy(cell: str) -> str:
    cell = cell.strip(" \t\r\n\0\xa0\u3000")
    if cell.startswith(("'", "=")):
        kept = _KEPT_AS_TEXT.fullmatch(cell)
        return (kept[1] or kept[2] or "") if kept else unguard(cell)
    return cell
