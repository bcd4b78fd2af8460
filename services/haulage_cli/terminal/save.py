"""Writes a file whole or not at all."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO
from uuid import uuid4

from haulage_cli.terminal.output import CannotRun, say


@contextmanager
def saving(target: Path) -> Iterator[BinaryIO]:
    if target.exists() and not target.is_file():  # A folder fails here; a pipe or a device works.
        with target.open("wb") as file:
            yield file
        return
    if not target.parent.is_dir():
        raise CannotRun(f"{target} cannot be written: there is no folder {target.parent}")
    partial = target.with_name(f".{uuid4().hex}.partial")
    try:
        with partial.open("xb") as file:
            yield file
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
    say(f"Wrote {target}.")
