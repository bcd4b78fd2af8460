"""What commands print: results on standard output, and all else on standard error."""

import io
import json
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from itertools import chain, islice
from typing import Annotated, TextIO

import typer
from pydantic_core import to_jsonable_python
from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from haulage_contracts.lines import Segment
from haulage_contracts.values import dollars, gigajoules
from haulage_files.exports.safe_csv import cell_text, write_csv

# A table is laid out in memory, so a long one is printed as several.
_ROWS_A_TABLE = 2000
_NARROWEST_PROSE = 30
_FIGURE = re.compile(r"([-+]?)([0-9]{4,30})(\.[0-9]+)?")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


class CannotRun(Exception):
    """The command cannot do its work, for a reason that its user can act on."""


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


FormatOption = Annotated[
    Format, typer.Option("--format", case_sensitive=False, help="How to print the result.")
]


@dataclass(frozen=True, slots=True)
class Column:
    key: str
    title: str | None = None
    numeric: bool = False
    optional: bool = False
    """A table leaves out an optional column that is empty. CSV and JSON always have it."""


def say(text: str) -> None:
    print("\n".join(map(_printable, text.split("\n"))), file=sys.stderr)


def time_text(moment: datetime) -> str:
    """Writes a time to the microsecond. With less, `--as-at` would miss the event itself."""
    return moment.isoformat().replace("+00:00", "Z")


def show_json(value: object) -> None:
    print(_json(value, indent=2), file=_stdout())


def show_rows(
    rows: Iterable[Mapping[str, object]],
    columns: Sequence[Column],
    format: Format,
    *,
    title: str | None = None,
    empty: str = "Nothing to show.",
) -> None:
    keys = [column.key for column in columns]
    values = ([row.get(key) for key in keys] for row in rows)
    # Asked for before anything is printed, so that a source that fails at once prints nothing.
    first = list(islice(values, 1))
    everything, out = chain(first, values), _stdout()
    if format == Format.csv:
        write_csv(chain([keys], everything), out, line_end="\n")
    elif format == Format.json:
        out.write("[")
        for number, row in enumerate(everything):
            out.write(f"{',' if number else ''}\n  {_json(dict(zip(keys, row, strict=True)))}")
        out.write("\n]\n" if first else "]\n")
    elif not first:
        print(_printable(empty), file=out)
    else:
        while page := list(islice(everything, _ROWS_A_TABLE)):
            _show_table(page, columns, title)
            title = None


LINE_COLUMNS = (
    Column("price"),
    Column("quantity", numeric=True),
    Column("unit"),
    Column("rate", numeric=True),
    Column("fraction", numeric=True),
    Column("amount", numeric=True),
    Column("clause"),
)


def line_rows(segment: Segment) -> list[dict[str, object]]:
    """A segment's lines, under the keys of `LINE_COLUMNS`."""
    return [
        {
            "price": line.price,
            "quantity": line.quantity,
            "unit": line.unit,
            "rate": line.rate,
            "fraction": line.fraction,
            "amount": dollars(line.amount_cents),
            "clause": line.clause,
        }
        for line in segment.lines
    ]


def show_segments(segments: Iterable[Segment], *, title: str | None = None) -> None:
    if title:
        print(_printable(title), file=_stdout())
    for segment in segments:
        heading = (
            f"{segment.first_day} to {segment.last_day}: {segment.tariff_class} under "
            f"{segment.version}, {_grouped(gigajoules(segment.energy_mj))} GJ"
        )
        total = {"price": "Total", "amount": dollars(segment.amount_cents)}
        show_rows([*line_rows(segment), total], LINE_COLUMNS, Format.table, title=heading)


def _show_table(rows: list[list[object]], columns: Sequence[Column], title: str | None) -> None:
    console = Console(file=_stdout(), highlight=False)
    shown = [
        (index, column)
        for index, column in enumerate(columns)
        if not column.optional or any(cell_text(row[index]) for row in rows)
    ]
    headings = [_printable(column.title or _heading(column.key)) for _, column in shown]
    texts = [[_table_cell(row[index], column) for index, column in shown] for row in rows]
    widths = _widths([headings, *texts], console.width if console.is_terminal else None)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for (_, column), heading, width in zip(shown, headings, widths, strict=True):
        table.add_column(Text(heading), justify="right" if column.numeric else "left", width=width)
    for row in texts:
        table.add_row(*map(Text, row))
    # Rich cuts cells to fit the console, so it is told that there is room.
    console.size = (sum(widths) + 3 * len(widths), console.height)
    with console.capture() as laid_out:
        if title:
            console.print(Text(_printable(title), style="bold"), soft_wrap=True)
        console.print(table)
    print("\n".join(line.rstrip(" ") for line in laid_out.get().split("\n")), file=_stdout())


def _widths(rows: list[list[str]], room: int | None) -> list[int]:
    """Sizes the columns. On a narrow terminal it wraps prose, but never inside a word."""
    columns = list(zip(*rows, strict=True))
    widths = [max(1, *map(cell_len, cells)) for cells in columns]
    if room is not None:
        for index in sorted(range(len(widths)), key=lambda index: -widths[index]):
            excess = sum(widths) + 2 * len(widths) - room
            if excess > 0 and widths[index] > _NARROWEST_PROSE:
                words = (cell_len(word) for cell in columns[index] for word in cell.split())
                widths[index] = max(widths[index] - excess, _NARROWEST_PROSE, *words)
    return widths


def _heading(key: str) -> str:
    words = [
        word.upper() if word in ("mirn", "gj", "mj", "gst", "id", "cd", "mdq", "mhq") else word
        for word in key.split("_")
    ]
    heading = " ".join(words)
    return heading[:1].upper() + heading[1:]


def _table_cell(value: object, column: Column) -> str:
    text = time_text(value) if isinstance(value, datetime) else _printable(cell_text(value))
    return _grouped(text) if column.numeric else text


def _grouped(text: str) -> str:
    found = _FIGURE.fullmatch(text)
    return f"{found[1]}{int(found[2]):,}{found[3] or ''}" if found else text


def _printable(text: str) -> str:
    """Escapes control characters, so that a user's text cannot drive the terminal."""
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def _json(value: object, indent: int | None = None) -> str:
    def plain(item: object) -> object:
        return f"{item:f}" if isinstance(item, Decimal) else to_jsonable_python(item)

    return json.dumps(value, default=plain, indent=indent, ensure_ascii=False)


def _stdout() -> TextIO:
    """Gives standard output as UTF-8 in any locale, since a result is often piped to a file."""
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.encoding.lower() != "utf-8":
        sys.stdout.reconfigure(encoding="utf-8")
    return sys.stdout
