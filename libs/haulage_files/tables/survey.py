"""Finds a table's header, and checks its rows for whatever spoils the whole file."""

from dataclasses import dataclass
from itertools import islice

from haulage_files.errors import FileError, shown
from haulage_files.exports.safe_csv import unguard
from haulage_files.tables.dates import has_time, is_month_first
from haulage_files.tables.delimited import MAX_LINES_ABOVE_HEADER, Part, Rows
from haulage_files.tables.layouts import MAX_COLUMNS, Layout
from haulage_files.tables.numbers import Survey
from haulage_files.tables.records import Header


@dataclass(frozen=True, slots=True)
class Surveyed:
    name: str
    header: Header
    header_line: int
    lines_before: int
    last_line: int
    rows: int
    turns: int
    timed: frozenset[int]
    """The positions of the date columns in which some cell has a time of day."""


@dataclass(frozen=True, slots=True)
class NoHeader:
    reason: str
    is_near: bool
    """It has some of the columns, so it may be the table with one misspelt."""
    is_empty: bool = False


def find_header(part: Part, layout: Layout) -> tuple[int, list[str]] | NoHeader:
    seen = []
    for line, cells in islice(part.rows, MAX_LINES_ABOVE_HEADER + 1):
        if not layout.nearest(cells).missing(cells):
            return line, cells
        if "".join(cells).strip():
            seen.append((line, cells))
    if not seen:
        return NoHeader(f"{part.name} is empty", is_near=False, is_empty=True)
    line, cells = max(seen, key=lambda row: layout.score(row[1]))
    return NoHeader(
        f"{part.name} has no column for {'; or for '.join(layout.nearest(cells).missing(cells))}. "
        f"Line {line} has {', '.join(shown(cell) for cell in cells[:12])}",
        is_near=layout.score(cells) > 1,
    )


def survey_part(
    part: Part, layout: Layout, header_line: int, header: list[str], lines_before: int
) -> Surveyed:
    titles, columns = _titles(header, part.name), layout.bind(header)
    dates = [c for field, found in columns.items() if field.kind == "date" for c in found]
    numbers = [c for field, found in columns.items() if field.kind == "number" for c in found]
    survey, line, rows = Survey(part.delimiter), header_line, 0
    timed = set()
    for line, cells in body(part, header, len(titles)):
        rows += 1
        for position, title, _, _ in dates:
            if has_time(cell := cells[position][:100]):
                timed.add(position)
            if is_month_first(cell):
                raise FileError(
                    f"{part.name}, line {line}: {title} is {shown(cells[position])}, so the file's "
                    "dates are month first; write them day first, or as 2018-07-31"
                )
        for position, _, _, _ in numbers:
            survey.see(position, cells[position])
    if part.record_count not in (None, rows):
        raise FileError(f"{part.name}: RecordCount is {part.record_count}, but it has {rows} rows")
    notations = {
        field: tuple(each._replace(notation=survey.notation(each.position)) for each in found)
        for field, found in columns.items()
    }
    bound = Header(titles, notations, survey.decimal_mark)
    return Surveyed(
        part.name, bound, header_line, lines_before, line, rows, layout.turns, frozenset(timed)
    )


def _titles(header: list[str], name: str) -> tuple[str, ...]:
    """Returns the columns' names, made distinct so that no cell is lost."""
    width = max(position for position, cell in enumerate(header, start=1) if cell.strip())
    if width > MAX_COLUMNS:
        raise FileError(f"{name} has more than {MAX_COLUMNS:,} columns")
    titles: dict[str, None] = {}
    for position, cell in enumerate(header[:width], start=1):
        title = unguard(cell.strip()) or f"column_{position}"
        while title in titles:
            title += "_"
        titles[title] = None
    return tuple(titles)


def body(part: Part, header: list[str], width: int) -> Rows:
    """Yields the rows that hold data. Each is as wide as the header, unless a value was split."""
    for line, cells in part.rows:
        if cells == header or not "".join(cells).strip(" \t\xa0\0\x1a"):
            continue
        if len(cells) < width:
            cells += [""] * (width - len(cells))
        elif len(cells) > width and (part.is_sheet or not "".join(cells[width:]).strip()):
            del cells[width:]
        yield line, cells
