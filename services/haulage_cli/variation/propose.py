"""`haulage variation propose`: on a notice in a file, or on a running Haulage's own figures."""

from pathlib import Path
from typing import Annotated

import typer

from haulage_cli.terminal.output import CannotRun, Format, FormatOption, say
from haulage_cli.variation import offline
from haulage_cli.variation.basis import BasisOption, QuantitiesYearOption, read_basis, year_in_path
from haulage_cli.variation.files import ArrangementOption, WorkingsOption, save
from haulage_cli.variation.offline import PricesOption, QuantitiesOption, save_workings
from haulage_cli.variation.output import show_proposal
from haulage_cli.variation.waiting_claims import say_waiting_claims
from haulage_contracts.api.variations import Proposal


def propose(
    subject: Annotated[
        str,
        typer.Argument(metavar="ARRANGEMENT|FILE", help="Such as jgn-2015, or a notice's file."),
    ],
    year: Annotated[
        str | None, typer.Argument(help="With an arrangement, the tariff year.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT.yaml", help="Write the schedule here."),
    ] = None,
    workings: WorkingsOption = None,
    quantities: QuantitiesOption = None,
    quantities_year: QuantitiesYearOption = None,
    basis: BasisOption = None,
    draft: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A schedule that adds or withdraws tariffs, to scale."),
    ] = None,
    prices: PricesOption = None,
    arrangement: ArrangementOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Find prices that use the cap as fully as rounding allows. A FILE needs no stack."""
    if year is None:
        if (
            quantities_year
            or basis
            or draft
            or not (Path(subject).suffix or Path(subject).exists())
        ):
            raise CannotRun("Give an arrangement and a year, such as jgn-2015 2019-20, or a file.")
        file = Path(subject)
        offline.propose(file, prices, quantities, output, workings, arrangement, format)
        return
    if prices or arrangement:
        raise CannotRun("--prices and --arrangement go with a notice in a file")
    from haulage_cli.client import connect
    from haulage_cli.schedules.sources import read_schedule

    asked = read_basis(basis, quantities, quantities_year)
    asked = asked.model_copy(update={"draft": read_schedule(draft) if draft else None})
    client = connect()
    client.catch_up()
    found = client.post(f"/tariffs/proposals/{subject}/{year_in_path(year)}", Proposal, asked)
    sources = [path for path in (basis, quantities, draft) if path]
    if output:
        save(output, found.text.encode(), sources)
    save_workings(found.test, workings, [*sources, *filter(None, [output])])
    say_waiting_claims(client, found.test)
    show_proposal(found.test, format)
    if not output:
        say("Give --output to write these prices as a schedule file.")
    if not found.test.compliant:
        raise typer.Exit(1)
