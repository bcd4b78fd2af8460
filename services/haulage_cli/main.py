"""Runs a command, and turns how it ended into a message and an exit status."""

# Nothing slow is imported here, so that an early Ctrl-C is caught too.
import sys
from collections.abc import Sequence
from typing import NoReturn

_ANYWHERE = ("--home", "--url")
_INTERRUPTED = 130


def run(arguments: Sequence[str]) -> int:
    """Runs one command. 0: done. 1: done, but something was refused. 2: could not run."""
    import typer

    from haulage_cli.commands import app
    from haulage_cli.terminal.output import say

    try:
        typer.main.get_command(app).main(_shared_options_first(arguments), prog_name="haulage")
    except SystemExit as exit:
        return exit.code if isinstance(exit.code, int) else 2
    except Exception as error:
        if not _is_a_users(error):
            raise
        say(_described(error))
    return 2


def main() -> NoReturn:
    try:
        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)


def _shared_options_first(arguments: Sequence[str]) -> list[str]:
    shared, rest = [], []
    remaining = iter(arguments)
    for argument in remaining:
        if argument == "--":
            rest += [argument, *remaining]
        elif argument in _ANYWHERE and (value := next(remaining, None)) is not None:
            shared += [argument, value]
        elif argument.partition("=")[0] in _ANYWHERE and "=" in argument:
            shared.append(argument)
        else:
            rest.append(argument)
    return shared + rest


def _is_a_users(error: Exception) -> bool:
    from pydantic import ValidationError

    from haulage_cli.terminal.output import CannotRun
    from haulage_files import FileError
    from haulage_local.errors import LocalError
    from haulage_rating import NotRated, ScheduleError

    mistakes = CannotRun, FileError, LocalError, NotRated, ScheduleError, ValidationError, OSError
    return isinstance(error, mistakes)


def _described(error: Exception) -> str:
    from pydantic import ValidationError

    from haulage_contracts.mistakes import describe

    if isinstance(error, ValidationError):
        return describe(error.errors())
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error)
