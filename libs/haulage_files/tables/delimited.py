"""Rows from delimited text, whatever its encoding, delimiter and line ends."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from haulage_files.errors import FileError

MAX_ROW_CHARACTERS = 100_000
MAX_LINES_ABOVE_HEADER = 100
SAMPLE_BYTES = 64 * 1024

Rows = Iterator[tuple[int, list[str]]]
HeaderScore = Callable[[list[str]], int]
"""How many of a row's cells are names of columns."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}")


@dataclass(frozen=True, slots=True)
class Part:
    """One table of a file: the file itself, a sheet, a zip's member or an aseXML transaction."""

    name: str
    rows: Rows
    delimiter: str = ","
    is_sheet: bool = False
    is_member: bool = False
    record_count: int | None = None


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Decodes bytes that are not UTF-8 as Windows-1252.

    Western text has accents one or two at a time. A longer run is some other code page.
    """
    if not isinstance(error, UnicodeDecodeError) or _NOT_WESTERN.match(error.object, error.start):
        raise error
    return error.object[error.start : error.end].decode("cp1252"), error.end


codecs.register_error("haulage-windows-1252", _as_windows_1252)


def encoding_of(sample: bytes, stated: str | None) -> str:
    for mark, encoding in _MARKS:
        if sample.startswith(mark):
            return encoding
    if stated:
        return stated
    if sample[1:8:2] == bytes(4):
        return "utf-16-le"
    return "utf-16-be" if sample[0:8:2] == bytes(4) else "utf-8"


def read_text(path: Path, max_bytes: int) -> str:
    """Reads a small text file, such as a schedule, in any encoding that a table may have."""
    try:
        with path.open("rb") as stream:
            content = stream.read(max_bytes + 1)
    except OSError as error:
        raise FileError(f"{path.name or path} cannot be read: {error.strerror}") from None
    if len(content) > max_bytes:
        raise FileError(f"{path.name} is larger than {max_bytes:,} bytes")
    encoding = encoding_of(content, None)
    try:
        return content.decode(encoding, _errors(encoding))
    except UnicodeError:
        raise FileError(f"{path.name} is not text: save it as UTF-8") from None


def _errors(encoding: str) -> str:
    return "haulage-windows-1252" if encoding.startswith("utf-8") else "strict"


def read_delimited(stream: IO[bytes], name: str, stated: str | None, score: HeaderScore) -> Part:
    sample = stream.read(SAMPLE_BYTES)
    stream.seek(0)
    encoding = encoding_of(sample, stated)
    try:
        text = io.TextIOWrapper(stream, encoding, _errors(encoding), newline="")
        opening = sample.decode(encoding, "replace").splitlines()[:200]
    except (LookupError, ValueError):
        raise FileError(f"{encoding!r} is not a text encoding; try cp1252 or utf-8") from None

    def best_header(delimiter: str) -> int:
        return max((score(line.split(delimiter)) for line in opening), default=0)

    delimiter = max(",;\t|", key=best_header)
    return Part(name, _rows(text, name, delimiter, score), delimiter)


def _rows(text: IO[str], name: str, delimiter: str, score: HeaderScore) -> Rows:
    """Yields each row with the number of the line on which it starts."""
    start, room, last_line = 1, MAX_ROW_CHARACTERS, ""
    header_score = narrowest = 0

    def lines() -> Iterator[str]:
        nonlocal room, last_line
        while last_line := text.readline(room + 1):
            room -= len(last_line)
            if room < 0:
                raise FileError(
                    f"{name}, line {start}: the row is longer than {MAX_ROW_CHARACTERS:,} "
                    "characters; look for a quotation mark that is never closed"
                )
            yield last_line

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            if not last_line:
                raise FileError(f"{name}, line {start}: a quotation mark is never closed")
            if start <= MAX_LINES_ABOVE_HEADER + 1 and score(cells) > header_score:
                header_score, narrowest = score(cells), len(cells)
            elif 1 < len(cells) < narrowest:
                if last_line[-1] not in "\r\n":
                    raise FileError(
                        f"{name}, line {start}: the file ends in the middle of a row, so it may "
                        "have been cut short; if it is whole, end that line"
                    )
                narrowest = len(cells)  # Some programs leave off a row's last blank cells.
            yield start, cells
            start, room = reader.line_num + 1, MAX_ROW_CHARACTERS
    except UnicodeError:
        raise FileError(
            f"{name} is not text in UTF-8, UTF-16, Windows-1252 or the encoding given: "
            "save it as CSV UTF-8, or name its encoding"
        ) from None
    except csv.Error as error:
        raise FileError(f"{name}, line {start}: {error}") from None
