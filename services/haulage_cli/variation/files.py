"""Reads and writes files for the price control's offline commands."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from haulage_cli.terminal.output import CannotRun, say
from haulage_contracts.schedules import MAX_DOCUMENT_LENGTH
from haulage_files import FileError

if TYPE_CHECKING:
    from haulage_regulation.arrangement import Arrangement

MAX_FILE_BYTES = MAX_DOCUMENT_LENGTH

ArrangementOption = Annotated[
    Path | None, typer.Option(help="A file or folder with an arrangement of your own.")
]
WorkingsOption = Annotated[
    Path | None, typer.Option(metavar="OUT.xlsx", help="Write the workings, with live formulas.")
]


@contextmanager
def explained(file: Path) -> Iterator[None]:
    from haulage_rating import NotRated, ScheduleError
    from haulage_regulation.arrangement import RegulationError

    try:
        yield
    except (FileError, ScheduleError) as error:
        raise CannotRun(str(error)) from None
    except (RegulationError, NotRated) as error:
        raise CannotRun(f"{file.name}: {error}") from None
    except OSError as error:
        raise CannotRun(f"cannot read {error.filename}: {error.strerror}") from None


def arrangement_for(name: str, own: Path | None) -> "Arrangement":
    from haulage_regulation.arrangement import bundled_arrangement, read_arrangement

    if own is None:
        return bundled_arrangement(name.lower())
    if (arrangement := read_arrangement(own)).name != name.lower():
        raise CannotRun(f"the file is under {name}, but {own} holds {arrangement.name}")
    return arrangement


def save(target: Path, content: bytes, sources: Iterable[Path]) -> None:
    if target.exists() and any(target.samefile(source) for source in sources):
        raise CannotRun(f"writing {target} would overwrite a file that this command uses")
    try:
        target.write_bytes(content)
    except OSError as error:
        raise CannotRun(f"cannot write {target}: {error.strerror}") from None
    say(f"Wrote {target}")
