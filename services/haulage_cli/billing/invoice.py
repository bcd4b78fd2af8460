"""`haulage invoice`."""

import sys
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import Annotated, Literal

import typer

from haulage_cli.client import connect
from haulage_cli.terminal.options import AsAtOption, RetailerOption, day_option
from haulage_cli.terminal.output import (
    CannotRun,
    Column,
    Format,
    FormatOption,
    say,
    show_json,
    show_rows,
)
from haulage_cli.terminal.save import saving
from haulage_contracts.api.billing import InvoiceSummary
from haulage_contracts.invoices import RunInvoices

app = typer.Typer(help="Issue, list and export invoices.")

Number = Annotated[str, typer.Argument(help="Such as JGN-000001.")]

_AMOUNTS = ("entries", "new", "cancelled", "rebilled", "total", "gst", "total_with_gst")
_COLUMNS = (
    *map(Column, ("number", "kind", "retailer", "issued_on")),
    Column("due_on", optional=True),
    *(Column(name, numeric=True) for name in _AMOUNTS),
)


@app.command()
def run(
    up_to: Annotated[date, day_option("--up-to", "Take entries that end on or before this day.")],
    issued_on: Annotated[date | None, day_option("--issued-on", "Today unless given.")] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show it, and issue nothing.")] = False,
    format: FormatOption = Format.table,
) -> None:
    """Issue each retailer one invoice of everything that has not yet been invoiced."""
    client, asked = connect(), RunInvoices(up_to=up_to, issued_on=issued_on)
    client.catch_up("Billing")
    if dry_run:
        say("This is a dry run. Nothing is issued.")
        found = client.items("/billing/invoice-preview", InvoiceSummary, **dict(asked))
    else:
        id = client.command(asked, "Invoicing").id
        found = client.items("/billing/invoices", InvoiceSummary, submission=id)
    _show(found, format, f"There is nothing to invoice up to {up_to}.")


@app.command("list")
def list_invoices(
    retailer: RetailerOption = None, as_at: AsAtOption = None, format: FormatOption = Format.table
) -> None:
    """List the invoices that have been issued."""
    found = connect().items("/billing/invoices", InvoiceSummary, retailer=retailer, as_at=as_at)
    _show(found, format, "No invoice has been issued.")


@app.command()
def show(number: Number, as_at: AsAtOption = None, format: FormatOption = Format.table) -> None:
    """Show one invoice's totals, and a shipper's adjustments month by month."""
    found = connect().get(f"/billing/invoices/{number}", InvoiceSummary, as_at=as_at)
    if format == Format.json:
        show_json(found.model_dump(mode="json"))
    else:
        _show([found], format, "")
    if format == Format.table and found.adjustments:
        rows = (dict(each) | {"month": f"{each.month:%Y-%m}"} for each in found.adjustments)
        columns = [
            Column("month"),
            Column("tariff_class", "Charge"),
            Column("amount", numeric=True),
        ]
        show_rows(rows, columns, format, title="Adjustments to earlier months")


@app.command()
def export(
    number: Number,
    format: Annotated[
        Literal["csv", "aemo", "aemo-d", "asexml", "pdf"] | None,
        typer.Option(
            help="asexml is a zip of the market's messages. "
            "aemo and aemo-d are bare files in its Tariff V and Tariff D layouts."
        ),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The file to write.")
    ] = None,
    rest_as_csv: Annotated[
        bool,
        typer.Option(
            "--rest-as-csv",
            help="With asexml, put entries that no message can carry in a plain CSV in the zip.",
        ),
    ] = False,
) -> None:
    """Write an invoice with its rows: as CSV unless told otherwise, or the file ends in .pdf."""
    format = format or ("pdf" if output and output.suffix.lower() == ".pdf" else "csv")
    if rest_as_csv and format != "asexml":
        raise CannotRun("--rest-as-csv goes with --format asexml.")
    query = {"format": format} | ({"rest_as_csv": "true"} if rest_as_csv else {})
    client, path = connect(), f"/billing/invoices/{number}/export"
    if output:
        with saving(output) as file:
            client.download(path, file, **query)
    elif format in ("pdf", "asexml") and sys.stdout.isatty():
        raise CannotRun(f"A {'PDF' if format == 'pdf' else 'zip'} needs a file: give --output.")
    else:
        client.download(path, sys.stdout.buffer, **query)


def _show(invoices: Iterable[InvoiceSummary], format: Format, empty: str) -> None:
    more = () if format == Format.table else (Column("network"), Column("up_to"))
    show_rows(map(dict, invoices), [*_COLUMNS, *more], format, empty=empty)
