"""The CSV that AEMO's aseXML messages carry (FRC B2B System Interface Definitions v5.3)."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from tempfile import SpooledTemporaryFile
from typing import IO
from xml.parsers import expat

from haulage_files.errors import FileError, shown
from haulage_files.tables.delimited import HeaderScore, Part, read_delimited

MAX_DEPTH = 50
MAX_TAG_BYTES = 1024 * 1024
_CHUNK_BYTES = 64 * 1024


@dataclass
class _Transaction:
    record_count: str = ""
    # RecordCount may follow the CSV, so the CSV waits, on disk once it is large.
    csv: IO[bytes] = field(default_factory=lambda: SpooledTemporaryFile(1024 * 1024))  # noqa: SIM115


class _Collector:
    """Gathers each transaction's count and CSV as expat meets them."""

    def __init__(self, name: str) -> None:
        self.finished: list[_Transaction] = []
        self.current = _Transaction()
        self._name = name
        self._path: list[str] = []

    def refuse_doctype(self, *_: object) -> None:
        # Entities can only be declared in a DOCTYPE, so none is ever expanded or fetched.
        raise FileError(f"{self._name} has a DOCTYPE, which aseXML never has: remove it")

    def start(self, tag: str, _: object) -> None:
        self._path.append(tag.rpartition(":")[2])
        if self._path[0] != "aseXML":
            raise FileError(f"{self._name} is XML or HTML, but not aseXML: save it as CSV or xlsx")
        if len(self._path) > MAX_DEPTH:
            raise FileError(f"{self._name} nests its elements more than {MAX_DEPTH} deep")

    def text(self, text: str) -> None:
        current = self.current
        if self._path[-1] == "RecordCount":
            current.record_count = (current.record_count + text.strip())[:20]
        elif self._path[-1].startswith("CSV"):
            # Line 1 of a part is its header, however the element was indented.
            current.csv.write((text if current.csv.tell() else text.lstrip()).encode())

    def end(self, _: str) -> None:
        if self._path.pop() == "Transaction":
            self.finished.append(self.current)
            self.current = _Transaction()


def read_asexml(stream: IO[bytes], name: str, score: HeaderScore) -> Iterator[Part]:
    for number, transaction in enumerate(_transactions(stream, name), start=1):
        with transaction.csv as csv:
            part_name, count = f"{name}, transaction {number}", transaction.record_count
            if count and not count.isdecimal():
                raise FileError(f"{part_name}: RecordCount {shown(count)} is not a number")
            if csv.tell():
                csv.seek(0)
                part = read_delimited(csv, part_name, "utf-8", score)
                yield replace(part, record_count=int(count) if count else None)
            elif count and int(count):
                raise FileError(f"{part_name}: RecordCount is {count}, but it carries no CSV")
            elif count:
                yield Part(part_name, iter(()), record_count=0)


def _transactions(stream: IO[bytes], name: str) -> Iterator[_Transaction]:
    collector = _Collector(name)
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = collector.refuse_doctype
    parser.StartElementHandler = collector.start
    parser.CharacterDataHandler = collector.text
    parser.EndElementHandler = collector.end
    fed, chunk = 0, b"start"
    try:
        while chunk:
            chunk = stream.read(_CHUNK_BYTES)
            parser.Parse(chunk if fed else chunk.lstrip(), not chunk)
            fed += len(chunk)
            if fed - parser.CurrentByteIndex > MAX_TAG_BYTES:
                raise FileError(f"{name} has a tag or comment of more than {MAX_TAG_BYTES:,} bytes")
            while collector.finished:
                yield collector.finished.pop(0)
    except FileError:
        raise
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise FileError(f"{name} is not well-formed XML: {error}") from None
    finally:
        for transaction in (*collector.finished, collector.current):
            transaction.csv.close()
