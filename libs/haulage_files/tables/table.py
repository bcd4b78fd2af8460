"""The one reader of tables: CSV, TSV, xlsx, aseXML and zips of them, as people save them.

A file is read twice. Opening it surveys every row, so that whatever spoils the whole file is
found before any row is used. Iterating then streams its records.
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from haulage_files.errors import FileError, shown
from haulage_files.exports.safe_csv import REASON, unguard, write_csv
from haulage_files.tables.dates import is_month_first
from haulage_files.tables.delimited import MAX_LINES_ABOVE_HEADER, Part, Rows
from haulage_files.tables.fields import Field
from haulage_files.tables.layouts import MAX_COLUMNS, Layout
from haulage_files.tables.numbers import Survey
from haulage_files.tables.parts import MAX_PARTS, damage_reported, read_parts
from haulage_files.tables.records import Header, Record


@dataclass(frozen=True, slots=True)
class _Surveyed:
    name: str
    header: Header
    header_line: int
    lines_before: int
    last_line: int
    rows: int


@dataclass(frozen=True, slots=True)
class _NoHeader:
    reason: str
    is_near: bool
    """It has some of the columns, so it may be the table with one misspelt."""


class Table:
    """A file's records, which can be iterated more than once. Raises `FileError` on opening."""

    def __init__(
        self, path: Path, layout: Layout, *, name: str | None = None, encoding: str | None = None
    ) -> None:
        self.name = name or path.name or str(path)
        self._path, self._layout, self._encoding = path, layout, encoding
        self._rows_read = 0
        self.passed_over: list[str] = []
        """Why each sheet or member that is not the table was left unread."""
        with damage_reported(self.name):
            self._surveyed = self._survey()
        self._in_order = list(self._surveyed.values())

    def __len__(self) -> int:
        return sum(part.rows for part in self._in_order)

    def __iter__(self) -> Iterator[Record]:
        self._rows_read = 0
        for number, part in enumerate(self._parts()):
            if surveyed := self._surveyed.get(number):
                header, lines_before = surveyed.header, surveyed.lines_before
                titles = next((c for line, c in part.rows if line == surveyed.header_line), [])
                for line, cells in _body(part, titles, len(header.titles)):
                    self._rows_read += 1
                    yield Record(lines_before + line, cells, header)

    @property
    def progress(self) -> float:
        return self._rows_read / len(self) if len(self) else 1.0

    @property
    def titles(self) -> list[str]:
        """Every column of every part, in order."""
        return list(dict.fromkeys(t for part in self._in_order for t in part.header.titles))

    @property
    def ignored(self) -> list[str]:
        """The columns that mean nothing to the layout, and so may be misspelt."""
        return [t for t in self.titles if t != REASON and not self._layout.score([t])]

    def has(self, field: Field[object]) -> bool:
        return any(field in part.header.columns for part in self._in_order)

    def place(self, line: int) -> str:
        """Says where a record's line is, in the words that its user would look for it by."""
        index = bisect_left(self._in_order, line, key=lambda part: part.lines_before) - 1
        part = self._in_order[max(index, 0)]
        return f"{part.name}, line {line - part.lines_before}"

    def save(self, reasons: Mapping[int, str], target: Path) -> None:
        """Writes some lines as they were, each with its reason, to mend and read again."""
        if target.exists() and target.samefile(self._path):
            raise FileError(f"saving rows to {target} would overwrite the file they come from")
        titles = [title for title in self.titles if title != REASON]

        def rows() -> Iterator[Sequence[str]]:
            yield [*titles, REASON]
            for record in islice((r for r in self if r.line in reasons), len(reasons)):
                cells, surplus = record.by_title(), record.cells[len(record.header.titles) :]
                yield [*(cells.get(title, "") for title in titles), reasons[record.line], *surplus]

        commas = any(part.header.decimal_mark == "," for part in self._in_order)
        # Without the byte-order mark, Excel takes UTF-8 for the Windows code page.
        with target.open("w", encoding="utf-8-sig", newline="") as stream:
            write_csv(rows(), stream, delimiter=";" if commas else ",")

    def _parts(self) -> Iterator[Part]:
        return read_parts(self._path, self.name, self._encoding, self._layout.score)

    def _survey(self) -> dict[int, _Surveyed]:
        surveyed: dict[int, _Surveyed] = {}
        lines_before = 0
        for number, part in enumerate(self._parts()):
            if number == MAX_PARTS:
                raise FileError(f"{self.name} has more than {MAX_PARTS:,} parts: split it")
            header = _find_header(part, self._layout)
            if not isinstance(header, _NoHeader):
                surveyed[number] = _survey_part(part, self._layout, *header, lines_before)
                lines_before += surveyed[number].last_line
            elif part.is_sheet or (part.is_member and not header.is_near):
                self.passed_over.append(header.reason)  # A workbook often has other sheets.
            else:
                raise FileError(header.reason)
        if not surveyed:
            raise FileError(next(iter(self.passed_over), f"{self.name} holds no table"))
        return surveyed


def _find_header(part: Part, layout: Layout) -> tuple[int, list[str]] | _NoHeader:
    seen = []
    for line, cells in islice(part.rows, MAX_LINES_ABOVE_HEADER + 1):
        if not layout.missing(cells):
            return line, cells
        if "".join(cells).strip():
            seen.append((line, cells))
    if not seen:
        return _NoHeader(f"{part.name} is empty", is_near=False)
    line, cells = max(seen, key=lambda row: layout.score(row[1]))
    return _NoHeader(
        f"{part.name} has no column for {'; or for '.join(layout.missing(cells))}. "
        f"Line {line} has {', '.join(shown(cell) for cell in cells[:12])}",
        is_near=layout.score(cells) > 1,
    )


def _survey_part(
    part: Part, layout: Layout, header_line: int, header: list[str], lines_before: int
) -> _Surveyed:
    titles, columns = _titles(header, part.name), layout.bind(header)
    dates = [c for field, found in columns.items() if field.kind == "date" for c in found]
    numbers = [c for field, found in columns.items() if field.kind == "number" for c in found]
    survey, line, rows = Survey(part.delimiter), header_line, 0
    for line, cells in _body(part, header, len(titles)):
        rows += 1
        for position, title, _, _ in dates:
            if is_month_first(cells[position][:100]):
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
    return _Surveyed(part.name, bound, header_line, lines_before, line, rows)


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


def _body(part: Part, header: list[str], width: int) -> Rows:
    """Yields the rows that hold data. Each is as wide as the header, unless a value was split."""
    for line, cells in part.rows:
        if cells == header or not "".join(cells).strip(" \t\xa0\0\x1a"):
            continue
        if len(cells) < width:
            cells += [""] * (width - len(cells))
        elif len(cells) > width and (part.is_sheet or not "".join(cells[width:]).strip()):
            del cells[width:]
        yield line, cells
