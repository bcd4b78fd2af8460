"""`haulage serve`: one service, as a container runs it."""

from importlib import import_module
from typing import Annotated

import typer
from pydantic import ValidationError

from haulage_cli.terminal.output import CannotRun
from haulage_contracts.mistakes import describe
from haulage_contracts.services import ProcessName


def serve(
    service: Annotated[ProcessName, typer.Argument(help="Which one.")],
) -> None:
    """Run one service, with its settings from HAULAGE_* environment variables."""
    from haulage_runtime.http import server
    from haulage_runtime.settings import Settings

    try:
        if service == "console":
            status = import_module("haulage_console.app").serve_console()
        else:
            wired = import_module(f"haulage_{service}.service").SERVICE
            status = server.serve(wired, Settings())
    except ValidationError as error:
        # The values are left out, since some are secrets.
        named = [
            {**each, "loc": [f"HAULAGE_{each['loc'][0]}".upper()], "input": None}
            for each in error.errors()
        ]
        raise CannotRun(describe(named)) from None
    raise typer.Exit(status)
