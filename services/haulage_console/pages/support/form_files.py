"""Reads the small files that a form takes, such as a schedule, and keeps them from page to page.

A file is chosen in the field `NAME-file`. From then on it travels packed in `NAME`, with its name
in `NAME-name`, so that a mistake elsewhere in the form does not lose it.
"""

import asyncio
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

from starlette.datastructures import FormData, UploadFile

from haulage_console.pages.support.carried_file import pack, unpack
from haulage_console.pages.support.forms import MAX_FORM_BYTES, FormReader
from haulage_console.pages.support.visit import Visit
from haulage_contracts.mistakes import printable
from haulage_contracts.schedules import MAX_DOCUMENT_LENGTH
from haulage_files.errors import FileError
from haulage_files.tables.delimited import read_text
from haulage_rating import ScheduleError, Version, load_version
from haulage_runtime.faults import Refusal

T = TypeVar("T")

_MOST_FAULTS = 6


async def carry_files(visit: Visit) -> None:
    """Turns each file that was chosen into the fields that carry it."""
    fields = {name: value for name, value in visit.form.items() if isinstance(value, str)}
    too_large = []
    for field, file in visit.form.items():
        if isinstance(file, UploadFile) and file.filename:
            name, content = field.removesuffix("-file"), await file.read()
            if len(content) > MAX_DOCUMENT_LENGTH:
                too_large.append(f"{field}: Choose a file of at most {MAX_DOCUMENT_LENGTH:,} bytes")
            else:
                fields |= {name: pack(content), f"{name}-name": printable(file.filename)[-60:]}
    await visit.form.close()
    visit.form = FormData(dict(fields))
    if too_large:
        raise Refusal("\n".join(too_large))


async def read_file(
    visit: Visit, reader: FormReader, name: str, read: Callable[[Path], T]
) -> T | None:
    """Reads one of the form's files, if it has it. A fault in the file is its field's mistake."""
    if name not in visit.typed:
        return None
    content = unpack(visit.typed[name], MAX_FORM_BYTES)
    # Readers quote a file's name in their errors.
    called = printable(visit.typed.get(f"{name}-name", ""))[-60:].replace("/", "-").strip(".")

    def saved_and_read() -> T:
        with TemporaryDirectory() as folder:
            path = Path(folder) / (called or "the file")
            path.write_bytes(content)
            return read(path)

    try:
        return await asyncio.to_thread(saved_and_read)
    except (FileError, ScheduleError) as error:
        faults = [line.strip() for line in str(error).splitlines()]
        more = [f"and {len(faults) - _MOST_FAULTS} more"] * (len(faults) > _MOST_FAULTS)
        reader.refuse(f"{name}-file", "; ".join([*faults[:_MOST_FAULTS], *more]))
        return None


def schedule_in(path: Path) -> tuple[str, Version]:
    text = read_text(path, MAX_DOCUMENT_LENGTH)
    return text, load_version(text, path.name)
