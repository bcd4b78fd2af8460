"""CSV that is safe to open in a spreadsheet."""

import csv
import re
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import TextIO

REASON = "reason"
"""The column that says why a row was refused. A mended file may keep it."""
OTHER_REASON = "rejected_because"

# Text that already begins with apostrophes gets one more, so that `unguard` is exact.
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@])")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(?:[.,][0-9]+)*")


def guard(text: str) -> str:
    """Puts an apostrophe before text that a spreadsheet would run as a formula."""
    if _FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text):
        return "'" + text
    return text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text, 1) else text


def cell_text(value: object) -> str:
    match value:
        case str():
            return value
        case None:
            return ""
        case bool():
            return "true" if value else "false"
        case Decimal():
            return f"{value:f}"
        case date():
            return value.isoformat()
        case list() | tuple():
            return "; ".join(cell_text(item) for item in value)
    return str(value)


def write_csv(
    rows: Iterable[Iterable[object]],
    target: TextIO,
    *,
    delimiter: str = ",",
    line_end: str = "\r\n",
) -> None:
    """Writes each row as it comes. The first is the header."""
    writer = csv.writer(target, delimiter=delimiter, lineterminator=line_end)
    writer.writerows([guard(cell_text(value)) for value in row] for row in rows)


def reason_title(titles: Iterable[str]) -> str:
    """The column that says why a row was rejected. Some kinds of file have a `reason` already."""
    return OTHER_REASON if REASON in (title.strip().casefold() for title in titles) else REASON
