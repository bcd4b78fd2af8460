"""Finds the schedule that a command is given: a file, a bundled one, or the running system's."""

from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from haulage_cli.terminal.output import CannotRun
from haulage_contracts.schedules import MAX_DOCUMENT_LENGTH

# The readers and the rating library are imported where they are used, so that --help is quick.
if TYPE_CHECKING:
    from haulage_rating import Schedule, TransmissionSchedule, Version

MAX_SCHEDULE_BYTES = MAX_DOCUMENT_LENGTH

TransmissionOption = Annotated[
    str, typer.Option(metavar="NAME_OR_FILE", help="A transmission schedule.")
]


def read_schedule(path: Path) -> str:
    from haulage_files.tables.delimited import read_text

    return read_text(path, MAX_SCHEDULE_BYTES)


def is_file(name: str) -> bool:
    """Says whether a name means a file. A bundled name does only if it is written as a path."""
    if not (name.lower().endswith((".yaml", ".yml")) or "/" in name or Path(name).is_file()):
        return False
    from haulage_rating import bundled_names  # Slow to import, and a replay by name needs none.

    return name.lower() not in bundled_names()


def find_text(name: str, as_at: datetime | None, *, files: bool = True) -> str:
    """Finds a schedule's text, preferring the running system's version to the bundled one."""
    from haulage_cli.client import connect
    from haulage_contracts.api.tariffs import ScheduleDetail
    from haulage_rating import bundled_names, bundled_text

    if files and is_file(name):
        return read_schedule(Path(name))
    try:
        client = connect()
    except CannotRun:
        if as_at or name.lower() not in bundled_names():
            raise
        return bundled_text(name.lower())
    return client.get(f"/tariffs/schedules/{name}", ScheduleDetail, as_at=as_at).text


def distribution_schedule(name_or_file: str) -> "Schedule":
    from haulage_rating import Schedule

    if not isinstance(version := _offline(name_or_file), Schedule):
        raise CannotRun(
            f"{version.name} is a transmission schedule: use haulage transmission quote"
        )
    return version


def transmission_schedule(name_or_file: str) -> "TransmissionSchedule":
    from haulage_rating import TransmissionSchedule

    if not isinstance(version := _offline(name_or_file), TransmissionSchedule):
        raise CannotRun(f"{version.name} is a distribution schedule: use haulage quote")
    return version


def _offline(name: str) -> "Version":
    from haulage_rating import bundled_names, bundled_version, load_version

    if is_file(name):
        return load_version(read_schedule(Path(name)), name)
    if name.lower() not in (names := bundled_names()):
        raise CannotRun(f"{name} is neither a file nor a bundled schedule ({', '.join(names)})")
    return bundled_version(name.lower())
