"""Recognises a file by its content, and opens the tables in it one after another."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import IO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from haulage_files.errors import FileError
from haulage_files.market.asexml import read_asexml
from haulage_files.tables.delimited import HeaderScore, Part, encoding_of, read_delimited

MAX_PARTS = 10_000
MAX_UNPACKED_BYTES = 2 * 1024**3
MAX_PACKING_RATIO = 200
# Everything in a workbook but its sheets is loaded whole.
MAX_WORKBOOK_INDEX_BYTES = 128 * 1024**2
_ANY_RATIO_BELOW_BYTES = 16 * 1024**2

_NOT_TABLES = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed with gzip",
}


def read_parts(path: Path, name: str, encoding: str | None, score: HeaderScore) -> Iterator[Part]:
    """Yields the tables in a file. Each must be read before the next is asked for."""
    with path.open("rb") as stream:
        if not stream.seekable():
            raise FileError(f"{name} is a pipe, and a table is read twice: save it to a file first")
        yield from _parts(stream, name, encoding, score, is_member=False)


@contextmanager
def damage_reported(name: str) -> Iterator[None]:
    """Reports damage as a `FileError`. It wraps the reading, since damage shows only then."""
    try:
        yield
    except (BadZipFile, EOFError, NotImplementedError, UnicodeError, zlib.error) as error:
        raise FileError(f"{name} is a damaged or unusual zip: {error}") from None
    except OSError as error:
        raise FileError(f"{name} cannot be read: {error.strerror or error}") from None


def _parts(
    stream: IO[bytes], name: str, encoding: str | None, score: HeaderScore, *, is_member: bool
) -> Iterator[Part]:
    opening = stream.read(1024)
    stream.seek(0)
    for signature, what in _NOT_TABLES.items():
        if opening.startswith(signature):
            raise FileError(f"{name} is {what}: save it as CSV or xlsx")
    if opening.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        if is_member:
            raise FileError(f"{name} is a zip or a workbook inside a zip: unpack it first")
        yield from _archive(stream, name, encoding, score)
    elif opening.decode(encoding_of(opening, None), "replace").lstrip().startswith("<"):
        yield from read_asexml(stream, name, score)
    else:
        yield replace(read_delimited(stream, name, encoding, score), is_member=is_member)


def _archive(
    stream: IO[bytes], name: str, encoding: str | None, score: HeaderScore
) -> Iterator[Part]:
    with ZipFile(stream) as archive:
        members = archive.infolist()
        _check_size(members, name)
        names = set(archive.namelist())
        if "xl/workbook.xml" in names:
            from haulage_files.tables.workbook import read_workbook

            index = [m for m in members if not m.filename.startswith("xl/worksheets/")]
            if sum(member.file_size for member in index) > MAX_WORKBOOK_INDEX_BYTES:
                raise FileError(f"{name} is too large a workbook: save it as CSV")
            yield from read_workbook(stream, name)
        elif names & {"mimetype", "[Content_Types].xml"}:
            raise FileError(f"{name} is a document, but not an xlsx workbook: save it as one")
        else:
            for member in filter(_is_users, members):
                with archive.open(member) as packed:
                    member_name = f"{name}, {member.filename}"
                    yield from _parts(packed, member_name, encoding, score, is_member=True)


def _check_size(members: list[ZipInfo], name: str) -> None:
    """Refuses an archive that unpacks too large. zipfile reads no further than the stated sizes."""
    if len(members) > MAX_PARTS:
        raise FileError(f"{name} holds more than {MAX_PARTS:,} files: split it")
    if any(member.flag_bits & 1 for member in members):
        raise FileError(f"{name} is protected by a password: unpack it first")
    # With bzip2 or LZMA, zipfile unpacks all that it has read before it looks at the size.
    if any(member.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for member in members):
        raise FileError(f"{name} is not packed in the usual way (deflate): unpack it first")
    unpacked = sum(member.file_size for member in members)
    packed = sum(member.compress_size for member in members)
    if unpacked > min(MAX_UNPACKED_BYTES, max(_ANY_RATIO_BELOW_BYTES, packed * MAX_PACKING_RATIO)):
        raise FileError(
            f"{name} would unpack to {unpacked:,} bytes, beyond the limit of 2 GiB or "
            f"{MAX_PACKING_RATIO} times its size: if you trust it, unpack it first"
        )


def _is_users(member: ZipInfo) -> bool:
    """Says whether a member is the user's file, and not a folder or a hidden file from macOS."""
    path = PurePosixPath(member.filename)
    return not (
        member.filename.endswith("/") or path.name.startswith(".") or "__MACOSX" in path.parts
    )
