"""`haulage interest`."""

from datetime import date
from typing import Annotated

import typer

from haulage_cli.client import connect
from haulage_cli.receivables.statement import figures, warn
from haulage_cli.terminal.options import (
    AsAtOption,
    DryRunOption,
    NetworkOption,
    NoteOption,
    RetailerOption,
    YesOption,
    day_option,
    parse_day,
)
from haulage_cli.terminal.output import Column, Format, FormatOption, say, show_json, show_rows
from haulage_cli.terminal.wording import confirm, counted
from haulage_contracts.api.receivables import InterestPreview, ReferenceRate
from haulage_contracts.receivables import BillInterest, WithdrawRate

app = typer.Typer(help="Show and bill interest on late payments.")

InvoiceOption = Annotated[str | None, typer.Option(help="One invoice.")]

_ITEMS = [
    *map(Column, ("invoice", "network", "retailer")),
    *figures("accrued", "billed", "to_bill"),
]
_WORKING = [
    *map(Column, ("invoice", "first_day", "last_day")),
    *figures("days", "amount", "percent"),
]


@app.command()
def show(
    up_to: Annotated[date | None, day_option("--up-to", "Today unless given.")] = None,
    retailer: RetailerOption = None,
    network: NetworkOption = None,
    invoice: InvoiceOption = None,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Show the interest that has accrued and is not yet billed, with its working."""
    query = {"retailer": retailer, "network": network, "invoice": invoice, "as_at": as_at}
    _show(connect().get("/billing/interest", InterestPreview, on=up_to, **query), format)


@app.command()
def bill(
    up_to: Annotated[date, day_option("--up-to", "The last day that bears interest.")],
    retailer: RetailerOption = None,
    network: NetworkOption = None,
    invoice: InvoiceOption = None,
    note: NoteOption = None,
    dry_run: DryRunOption = False,
    yes: YesOption = False,
    format: FormatOption = Format.table,
) -> None:
    """Put the interest that has accrued on each buyer's next invoice."""
    client, query = connect(), {"retailer": retailer, "network": network, "invoice": invoice}
    client.catch_up("Billing")
    found = client.get("/billing/interest", InterestPreview, on=up_to, **query)
    _show(found, format)
    if found.missing_rates:
        say("Refused: no interest is billed while a rate is missing.")
        raise typer.Exit(1)
    if dry_run:
        say("This was a dry run. Nothing was billed.")
    elif found.items:
        what = f"${found.to_bill} of interest on {counted(len(found.items), 'invoice')}"
        confirm(f"Bill {what}?", yes)
        asked = BillInterest(up_to=up_to, preview=found.preview, note=note, **query)
        if (outcome := client.command(asked, "Billing")).outcome == "duplicate":
            say(f"Nothing was changed: {outcome.reason}.")
        else:
            say(f"{what} is charged. The next run up to {up_to} or later invoices it.")


@app.command()
def rates(as_at: AsAtOption = None, format: FormatOption = Format.table) -> None:
    """List the reference rates. `import rates` records them."""
    found = connect().items("/billing/rates", ReferenceRate, as_at=as_at)
    columns = [Column("network"), Column("first_day", "From"), *figures("percent")]
    show_rows(map(dict, found), columns, format, empty="No reference rate has been imported.")


@app.command("withdraw-rate")
def withdraw_rate(
    network: str,
    first_day: Annotated[date, typer.Argument(parser=parse_day, metavar="FROM")],
    note: NoteOption = None,
) -> None:
    """Take out the rate that begins on a day, so that the one before it runs on."""
    connect().command(WithdrawRate(network=network, first_day=first_day, note=note), "Recording")
    say("The rate is withdrawn. Importing it with --restore puts it back.")


def _show(found: InterestPreview, format: Format) -> None:
    if format == Format.json:
        show_json(found.model_dump(mode="json"))
    else:
        empty = f"There is no interest to bill up to {found.up_to}."
        show_rows(map(dict, found.items), _ITEMS, format, empty=empty)
    working = [{"invoice": i.invoice, **dict(span)} for i in found.items for span in i.working]
    if format == Format.table and working:
        show_rows(working, _WORKING, format, title="Overdue and not in dispute")
    warn(found.missing_rates)
