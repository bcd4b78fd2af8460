"""Fits a file's bad rows into messages, and writes them out again to be mended."""

import io
from collections.abc import Iterable, Iterator, Sequence

from haulage_contracts.imports import MAX_BAD_ROWS, BadRow
from haulage_files.exports.safe_csv import reason_title, write_csv

_MAX_CHARACTERS = 2000
_MAX_CELLS = 500
_CHARACTERS_A_MESSAGE = 100_000  # JSON may take six bytes for one, and a message at most 1 MB.
_CUT_SHORT = " (This copy of the row is cut short: mend it in the file that was sent.)"


def fitted(text: str) -> str:
    """Makes text safe for the log, which takes no NUL, lone surrogate or very long text."""
    return text[:_MAX_CHARACTERS].replace("\0", "").encode(errors="replace").decode()


def fitted_cells(cells: Sequence[str]) -> tuple[str, ...]:
    kept, room = [], _CHARACTERS_A_MESSAGE // 2
    for cell in cells[:_MAX_CELLS]:
        kept.append(fitted(cell)[:room])
        room -= len(kept[-1])
    return tuple(kept)


def bad_row(line: int, place: str, reason: str, cells: Sequence[str]) -> BadRow:
    kept = fitted_cells(cells)
    if sum(map(len, kept)) < sum(len(cell.replace("\0", "")) for cell in cells):
        reason = reason[: _MAX_CHARACTERS - len(_CUT_SHORT)] + _CUT_SHORT
    return BadRow(line=line, place=fitted(place), reason=fitted(reason), cells=kept)


def in_messages(rows: Iterable[BadRow]) -> Iterator[tuple[BadRow, ...]]:
    group: list[BadRow] = []
    size = 0
    for row in rows:
        length = len(row.place) + len(row.reason) + sum(map(len, row.cells)) + len(row.cells)
        if group and (len(group) == MAX_BAD_ROWS or size + length > _CHARACTERS_A_MESSAGE):
            yield tuple(group)
            group, size = [], 0
        group.append(row)
        size += length
    if group:
        yield tuple(group)


def as_csv(header: Sequence[str], rows: Iterable[BadRow]) -> bytes:
    """The rows as their file had them, each with its reason."""
    width, text = len(header), io.StringIO()
    body = ([*row.cells[:width], row.reason, *row.cells[width:]] for row in rows)
    write_csv([[*header, reason_title(header)], *body], text)
    # Without the byte-order mark, Excel takes UTF-8 for the Windows code page.
    return text.getvalue().encode("utf-8-sig")
