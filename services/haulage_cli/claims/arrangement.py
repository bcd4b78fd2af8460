"""`haulage arrangement`: the access arrangements, bundled and your own."""

import sys
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from haulage_cli.client import connect
from haulage_cli.terminal.options import AsAtOption
from haulage_cli.terminal.output import CannotRun, Column, Format, FormatOption, say, show_rows
from haulage_cli.terminal.save import saving
from haulage_cli.variation.files import explained
from haulage_contracts.api.passthrough import ArrangementFile, ArrangementSummary
from haulage_contracts.indices import AddArrangement

app = typer.Typer(help="List, export and add access arrangements.")


@app.command("list")
def list_arrangements(as_at: AsAtOption = None, format: FormatOption = Format.table) -> None:
    """List the arrangements, with their defined events."""
    found = connect().items("/passthrough/arrangements", ArrangementSummary, as_at=as_at)
    names = ("name", "network", "first_day", "last_day", "bundled", "events")
    show_rows(map(dict, found), [*map(Column, names)], format)


@app.command("add")
def add_arrangement(
    path: Annotated[Path, typer.Argument(help="A file or folder with the arrangement.")],
) -> None:
    """Add an arrangement of your own. It can be replaced until something is decided under it."""
    from haulage_regulation.arrangement import read_arrangement
    from haulage_regulation.claims.rules import claim_rules
    from haulage_regulation.control.rules import rules_of

    with explained(path):  # Checked here too, so that a mistake is given its line in the file.
        arrangement = read_arrangement(path)
        rules_of(arrangement)
        claim_rules(arrangement)
    outcome = connect().command(AddArrangement(text=arrangement.text)).outcome
    say(f"{arrangement.version} {'was already there' if outcome == 'duplicate' else 'is added'}.")


@app.command()
def export(
    name: Annotated[str, typer.Argument(help="Such as jgn-2015.")],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The file to write.")
    ] = None,
    as_at: AsAtOption = None,
) -> None:
    """Write an arrangement as one file, to edit and add. A bundled one needs no running stack."""
    text = _text_of(name.lower(), as_at).encode()
    if output is None:
        sys.stdout.buffer.write(text)
        return
    with saving(output) as file:
        file.write(text)


def _text_of(name: str, as_at: datetime | None) -> str:
    from haulage_regulation.arrangement import arrangement_names, bundled_arrangement, exported

    if name in (bundled := arrangement_names()):
        return exported(bundled_arrangement(name))
    try:
        client = connect()
    except CannotRun as error:
        raise CannotRun(f"{name} is not one of {', '.join(bundled)}. {error}") from None
    return client.get(f"/passthrough/arrangements/{name}", ArrangementFile, as_at=as_at).text
