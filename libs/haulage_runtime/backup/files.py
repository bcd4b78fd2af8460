"""An export on disk: a manifest, and a gzipped file of JSON lines for each partition."""

import gzip
import hashlib
import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import Annotated, Literal

from aiokafka import ConsumerRecord
from pydantic import BaseModel, Field, ValidationError
from pydantic_core import to_json

from haulage_contracts.cluster import MAX_EVENT_BYTES
from haulage_contracts.mistakes import describe

MANIFEST = "manifest.json"
_MAX_LINE_BYTES = 8 * MAX_EVENT_BYTES


class BackupError(Exception):
    """An export cannot be made or restored, for a reason that its user can act on."""


class PartitionFile(BaseModel):
    records: int
    sha256: str


class Manifest(BaseModel):
    format: Literal[1]
    exported_at: datetime
    topics: dict[str, Annotated[list[PartitionFile], Field(min_length=1)]]


class Binary(BaseModel):
    """Bytes that are not UTF-8, which only a bad message has."""

    base64: str


class Line(BaseModel):
    offset: int
    timestamp: int
    key: str | Binary | None
    headers: list[tuple[str, str | Binary | None]]
    value: str | Binary | None


def file_of(folder: Path, topic: str, partition: int) -> Path:
    return folder / f"{topic}.{partition}.jsonl.gz"


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def line_of(record: ConsumerRecord) -> bytes:
    line = {
        "offset": record.offset,
        "timestamp": record.timestamp,
        "key": _written(record.key),
        "headers": [(name, _written(value)) for name, value in record.headers],
        "value": _written(record.value),
    }
    return to_json(line) + b"\n"


def read_lines(path: Path) -> Iterator[Line]:
    number = 0
    try:
        with gzip.open(path) as file:
            while text := file.readline(_MAX_LINE_BYTES):
                number += 1
                yield Line.model_validate_json(text)
    except ValidationError as error:
        raise BackupError(f"{path}, line {number}: {describe(error.errors())}") from None
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise BackupError(f"{path} is damaged after line {number}: {error}") from None


def read_manifest(folder: Path) -> Manifest:
    if not (path := folder / MANIFEST).is_file():
        raise BackupError(f"{folder} is not an export: it has no {MANIFEST}")
    try:
        return Manifest.model_validate_json(path.read_bytes().removeprefix(b"\xef\xbb\xbf"))
    except ValidationError as error:
        raise BackupError(f"this release cannot read {path}: {describe(error.errors())}") from None


def raw(written: str | Binary | None) -> bytes | None:
    if isinstance(written, Binary):
        return b64decode(written.base64)
    return None if written is None else written.encode()


def _written(value: bytes | None) -> str | Binary | None:
    try:
        return None if value is None else value.decode()
    except UnicodeDecodeError:
        return Binary(base64=b64encode(value or b"").decode())
