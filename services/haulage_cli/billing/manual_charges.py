"""`haulage charge`: the charges and credits that people have made by hand."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Annotated

import typer

from haulage_cli.client import Client, connect
from haulage_cli.terminal.options import (
    AsAtOption,
    DryRunOption,
    NetworkOption,
    NoteOption,
    RetailerOption,
    YesOption,
)
from haulage_cli.terminal.output import CannotRun, Column, Format, FormatOption, say, show_rows
from haulage_cli.terminal.wording import confirm, counted
from haulage_contracts.api.billing import ManualCharge
from haulage_contracts.envelope import Envelope, Message
from haulage_contracts.manual_charges import WithdrawManualCharge

app = typer.Typer(help="List and withdraw manual charges. `import charges` records them.")

_COLUMNS = (
    *map(Column, ("reference", "network", "retailer", "day")),
    Column("mirn", optional=True),
    Column("amount", numeric=True),
    *map(Column, ("gst", "reason", "charge")),
    *(Column(name, optional=True) for name in ("interest_on", "withdrawn_at")),
)
_FIGURES = ("rows", "charged", "credited", "net")


@app.command("list")
def list_charges(
    network: NetworkOption = None,
    retailer: RetailerOption = None,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """List manual charges and credits, before GST, with those that were withdrawn."""
    found = (
        dict(each)
        for each in _recorded(connect(), network, as_at=as_at)
        if each.retailer == (retailer or each.retailer).upper()
    )
    more = () if format == Format.table else (Column("by"), Column("recorded_at"))
    show_rows(found, [*_COLUMNS, *more], format, empty="There is no such manual charge.")


@app.command()
def withdraw(
    reference: Annotated[str, typer.Argument(help="As `charge list` shows it.")],
    network: Annotated[str | None, typer.Option(help="If several networks use it.")] = None,
    note: NoteOption = None,
    dry_run: DryRunOption = False,
    yes: YesOption = False,
) -> None:
    """Reverse a manual charge. If it has been invoiced, the next invoice cancels it."""
    client = connect()
    client.catch_up()
    named = [
        e for e in _recorded(client, network) if e.reference.casefold() == reference.casefold()
    ]
    if not named:
        raise CannotRun(f"There is no manual charge {reference}. `haulage charge list` lists them.")
    if not (standing := [each for each in named if not each.withdrawn_at]):
        say(f"{reference} has already been withdrawn.")
        return
    if len(standing) > 1:
        networks = " and ".join(each.network for each in standing)
        raise CannotRun(f"{networks} each have a charge {reference}: give --network.")
    (charge,) = standing
    what = "credit" if Decimal(charge.amount) < 0 else "charge"
    say(
        f"This reverses a {what} of ${abs(Decimal(charge.amount)):,}, before GST, from "
        f"{charge.network} to {charge.retailer}: {charge.reason}"
    )
    if dry_run:
        say("This was a dry run. Nothing was changed.")
        return
    confirm("Withdraw it?", yes)
    client.command(
        WithdrawManualCharge(network=charge.network, reference=charge.reference, note=note)
    )
    say(f"{charge.reference} is withdrawn.")


def show_totals(
    client: Client, envelopes: Iterable[Envelope[Message]], format: Format = Format.table
) -> int:
    """Prints what a file of charges would post, and returns how many rows would."""
    from haulage_files.imports.charges import total_charges

    client.catch_up()
    totals = total_charges(envelopes, _recorded(client))
    columns = [Column("network"), Column("retailer"), *(Column(n, numeric=True) for n in _FIGURES)]
    rows = (vars(each) | {"net": each.net} for each in totals.by_retailer)
    show_rows(rows, columns, format, title="Before GST", empty="No charge would be posted.")
    if totals.repeats:
        say(f"This leaves out {counted(totals.repeats, 'row')} that billing would not post again.")
    return sum(each.rows for each in totals.by_retailer)


def _recorded(client: Client, network: str | None = None, **query: object) -> list[ManualCharge]:
    found = client.items("/billing/manual-charges", ManualCharge, **query)
    return [each for each in found if each.network == (network or each.network).lower()]
