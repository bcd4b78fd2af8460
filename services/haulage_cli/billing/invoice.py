"""`haulage invoice`."""

import sys
from collections.abc import Iterable
from contextlib import redirect_stdout
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Literal

import typer

from haulage_cli.client import Client, connect
from haulage_cli.terminal.options import (
    AsAtOption,
    NetworkOption,
    NoteOption,
    RetailerOption,
    YesOption,
    day_option,
)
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
from haulage_cli.terminal.wording import confirm, counted, show_facts, will_ask
from haulage_contracts.api.answers import Page
from haulage_contracts.api.billing import InvoicePreview, InvoiceSummary
from haulage_contracts.api.metering import Gap, HeldRead
from haulage_contracts.api.unbilled import LOOKED_AT, gaps_from, unbilled_warnings
from haulage_contracts.invoices import RunInvoices

app = typer.Typer(help="Issue, list and export invoices.")

Number = Annotated[str, typer.Argument(help="Such as JGN-000001.")]

_AMOUNTS = ("entries", "new", "cancelled", "rebilled", "total", "gst", "total_with_gst")
_COLUMNS = (
    *map(Column, ("number", "kind", "retailer", "issued_on")),
    Column("due_on", optional=True),
    *(Column(name, numeric=True) for name in _AMOUNTS),
)
_MORE_COLUMNS = tuple(map(Column, ("network", "up_to", "title", "supplier", "buyer", "lacks")))


@app.command()
def run(
    up_to: Annotated[date, day_option("--up-to", "Take entries that end on or before this day.")],
    issued_on: Annotated[date | None, day_option("--issued-on", "Today unless given.")] = None,
    network: NetworkOption = None,
    retailer: RetailerOption = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show it, and issue nothing.")] = False,
    preview: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Issue only if this dry run's preview still holds."),
    ] = None,
    note: NoteOption = None,
    yes: YesOption = False,
    format: FormatOption = Format.table,
) -> None:
    """Issue each retailer one invoice of everything that has not yet been invoiced."""
    asked = RunInvoices(
        up_to=up_to,
        issued_on=issued_on,
        network=network,
        retailer=retailer,
        preview=preview,
        note=note,
    )
    client, nothing = connect(), f"There is nothing to invoice up to {up_to}."
    client.catch_up("Billing")
    _warn_of_unbilled(client, asked)
    warned: list[str] = []
    if dry_run or will_ask(yes):
        scope = asked.model_dump(exclude={"preview", "note"})
        drawn = client.get("/billing/invoice-preview", InvoicePreview, **scope)
        _warn(warned := drawn.warnings)
        if preview not in (None, drawn.preview):
            say(f"Refused: the run has changed since preview {preview}. Look at it again.")
            raise typer.Exit(1)
        if dry_run or not drawn.items:
            _show(drawn.items, format, nothing)
            if dry_run:
                say(f"This was a dry run, and nothing was issued. Its preview is {drawn.preview}.")
            return
        _confirm_run(drawn)
        asked = asked.model_copy(update={"preview": drawn.preview})
    outcome = client.command(asked, "Invoicing")
    _warn(each for each in (outcome.reason or "").splitlines() if each not in warned)
    _show(client.items("/billing/invoices", InvoiceSummary, submission=outcome.id), format, nothing)


def _confirm_run(drawn: InvoicePreview) -> None:
    with redirect_stdout(sys.stderr):  # Standard output is kept for the result.
        _show(drawn.items, Format.table, "")
    total = sum(Decimal(each.total_with_gst) for each in drawn.items)
    what = f"{counted(len(drawn.items), 'invoice')}, for {'-' * (total < 0)}${abs(total):,}"
    confirm(f"Issue {what} with GST? This cannot be undone.", yes=False)


def _warn_of_unbilled(client: Client, asked: RunInvoices) -> None:
    held = client.get("/metering/held", Page[HeldRead], limit=LOOKED_AT)
    since = gaps_from(asked.up_to, client.items("/billing/invoices", InvoiceSummary))
    days = {"first_day": since, "last_day": asked.up_to}
    gaps = client.get("/metering/gaps", Page[Gap], limit=LOOKED_AT, **days)
    if warnings := unbilled_warnings(held, gaps, asked.up_to):
        _warn(warnings)
        scope = ", for all networks and retailers" if asked.network or asked.retailer else ""
        say(f"See `haulage held` and `haulage gaps --from {since} --to {asked.up_to}`{scope}.")


def _warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"Warning: {warning}")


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
    if format == Format.table:
        adjusts = (
            f"{each.number} by {each.amount}, and {each.gst} of GST: {'; '.join(each.why)}"
            for each in found.adjusts
        )
        show_facts(
            {
                "From": found.supplier or found.network,
                "To": found.buyer or found.retailer,
                "Adjusts": "\n".join(adjusts),
                "Lacks": "\n".join(found.lacks),
            }
        )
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
    if format == Format.table:  # People are told what the document calls itself.
        rows = (dict(each) | {"kind": each.title or each.kind} for each in invoices)
        show_rows(rows, _COLUMNS, format, empty=empty)
    else:
        rows = (dict(each) | {"lacks": "; ".join(each.lacks)} for each in invoices)
        show_rows(rows, [*_COLUMNS, *_MORE_COLUMNS], format, empty=empty)
