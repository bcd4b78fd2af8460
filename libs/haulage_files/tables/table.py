"""The one reader of tables: CSV, TSV, xlsx, aseXML and zips of them, as people save them.

A file is read twice. Opening it surveys every row, so that whatever spoils the whole file is
found before any row is used. Iterating then streams its records.
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path

from haulage_files.errors import FileError
from haulage_files.exports.safe_csv import OTHER_REASON, REASON, reason_title, write_csv
from haulage_files.tables.delimited import Part
from haulage_files.tables.fields import Field
from haulage_files.tables.layouts import Layout
from haulage_files.tables.parts import MAX_PARTS, damage_reported, read_parts
from haulage_files.tables.records import Record
from haulage_files.tables.survey import NoHeader, Surveyed, body, find_header, survey_part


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
        self._lines = sum(part.last_line for part in self._in_order)

    def __len__(self) -> int:
        return sum(part.rows * part.turns for part in self._in_order)

    def __iter__(self) -> Iterator[Record]:
        self._rows_read = 0
        for turn in range(max((part.turns for part in self._in_order), default=0)):
            yield from self._records(turn)

    def _records(self, turn: int) -> Iterator[Record]:
        """Lines number on through the turns, so that each message of a row has its own."""
        for number, part in enumerate(self._parts()):
            if (surveyed := self._surveyed.get(number)) and turn < surveyed.turns:
                header, lines_before = surveyed.header, turn * self._lines + surveyed.lines_before
                titles = next((c for line, c in part.rows if line == surveyed.header_line), [])
                for line, cells in body(part, titles, len(header.titles)):
                    self._rows_read += 1
                    yield Record(lines_before + line, cells, header, turn)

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
        return [title for title in self.own_titles if title not in self._used_titles]

    @property
    def _used_titles(self) -> set[str]:
        return {
            part.header.titles[column.position]
            for part in self._in_order
            for columns in part.header.columns.values()
            for column in columns
        }

    @property
    def part_starts(self) -> list[tuple[str, int]]:
        """Each part's name, and the number that its first line has in the whole file."""
        starts = [
            (
                f"{part.name}, read for each row's message {turn + 1}," if turn else part.name,
                turn * self._lines + part.lines_before + 1,
            )
            for part in self._in_order
            for turn in range(part.turns)
        ]
        return sorted(starts, key=lambda start: start[1])

    def has(self, field: Field[object]) -> bool:
        return any(field in part.header.columns for part in self._in_order)

    def titles_of(self, field: Field[object]) -> list[str]:
        columns = (c for part in self._in_order for c in part.header.columns.get(field, ()))
        return list(dict.fromkeys(column.title for column in columns))

    def has_times(self, field: Field[object]) -> bool:
        """Whether any of this field's dates has a time of day."""
        return any(
            column.position in part.timed
            for part in self._in_order
            for column in part.header.columns.get(field, ())
        )

    def place(self, line: int) -> str:
        """Says where a record's line is, in the words that its user would look for it by."""
        line = (line - 1) % self._lines + 1
        index = bisect_left(self._in_order, line, key=lambda part: part.lines_before) - 1
        part = self._in_order[max(index, 0)]
        return f"{part.name}, line {line - part.lines_before}"

    @property
    def own_titles(self) -> list[str]:
        """Its titles, less the column that was added when its bad rows were saved."""
        ignorable = {REASON, OTHER_REASON} - self._used_titles
        return [title for title in self.titles if title not in ignorable]

    def save(self, reasons: Mapping[int, str], target: Path) -> None:
        """Writes some lines as they were, each with its reason, to mend and read again."""
        if target.exists() and target.samefile(self._path):
            raise FileError(f"saving rows to {target} would overwrite the file they come from")
        titles = self.own_titles

        def rows() -> Iterator[Sequence[str]]:
            yield [*titles, reason_title(titles)]
            for record in islice((r for r in self if r.line in reasons), len(reasons)):
                cells, surplus = record.by_title(), record.cells[len(record.header.titles) :]
                yield [*(cells.get(title, "") for title in titles), reasons[record.line], *surplus]

        commas = any(part.header.decimal_mark == "," for part in self._in_order)
        # Without the byte-order mark, Excel takes UTF-8 for the Windows code page.
        with target.open("w", encoding="utf-8-sig", newline="") as stream:
            write_csv(rows(), stream, delimiter=";" if commas else ",")

    def _parts(self) -> Iterator[Part]:
        return read_parts(self._path, self.name, self._encoding, self._layout.score)

    def _survey(self) -> dict[int, Surveyed]:
        surveyed: dict[int, Surveyed] = {}
        lines_before, has_empty_message = 0, False
        for number, part in enumerate(self._parts()):
            if number == MAX_PARTS:
                raise FileError(f"{self.name} has more than {MAX_PARTS:,} parts: split it")
            header = find_header(part, self._layout)
            if not isinstance(header, NoHeader):
                layout = self._layout.nearest(header[1])
                surveyed[number] = survey_part(part, layout, *header, lines_before)
                lines_before += surveyed[number].last_line
            elif part.record_count == 0 and header.is_empty:
                has_empty_message = True
                self.passed_over.append(f"{part.name} has no rows, as its RecordCount of 0 says")
            elif part.is_sheet or (part.is_member and not header.is_near):
                self.passed_over.append(header.reason)  # A workbook often has other sheets.
            else:
                raise FileError(header.reason)
        if not (surveyed or has_empty_message):
            raise FileError(next(iter(self.passed_over), f"{self.name} holds no table"))
        return surveyed
