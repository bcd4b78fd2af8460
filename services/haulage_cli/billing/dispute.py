"""`haulage dispute`."""

import sys
from contextlib import nullcontext
from datetime import date
from pathlib import Path
from typing import Annotated, Literal, TypeVar

import typer
from pydantic import ValidationError

from haulage_cli.client import Client, connect
from haulage_cli.terminal.options import (
    AsAtOption,
    DryRunOption,
    NetworkOption,
    NoteOption,
    RetailerOption,
    YesOption,
    check_period,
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
from haulage_cli.terminal.wording import confirm, show_facts
from haulage_contracts import disputes
from haulage_contracts.api.disputes import DisputeDetail, DisputeSummary
from haulage_contracts.envelope import Message
from haulage_contracts.mistakes import describe

app = typer.Typer(help="Dispute invoice lines, and resolve the disputes.")

M = TypeVar("M", bound=Message)
Number = Annotated[str, typer.Argument(help="Such as D-000001.")]
InvoiceOption = Annotated[str | None, typer.Option(help="One invoice.")]

_COLUMNS = (
    *map(Column, ("dispute", "state", "retailer", "invoice", "transaction_id", "reason")),
    *(Column("disputed_on"), Column("amount_with_gst", numeric=True)),
    *(Column(name, optional=True) for name in ("adjustment_due_on", "warning")),
)
_LABELS = {"mirn": "MIRN", "transaction_id": "Line", "cancelled_on_invoice": "Cancelled on"}


@app.command("raise")
def raise_dispute(
    invoice: Annotated[str, typer.Argument(help="Such as JGN-000001.")],
    transaction_id: Annotated[str, typer.Argument(help="The line, as the export names it.")],
    reason: Annotated[str, typer.Option(metavar="CODE", help="AEMO's code, such as QDFG.")],
    comment: Annotated[str | None, typer.Option(help="What is wrong.")] = None,
    on: Annotated[date | None, day_option("--on", "Today, unless an operator gives it.")] = None,
    format: FormatOption = Format.table,
) -> None:
    """Dispute one whole line. For a file of them, use `haulage import disputes`."""
    client, line = connect(), {"invoice": invoice, "transaction_id": transaction_id}
    message = _checked(disputes.DisputeLine, **line, reason=reason, comment=comment, disputed_on=on)
    _send(client, message)
    newest = next(client.items("/billing/disputes", DisputeSummary, **line))
    _show(client, newest.dispute, format)


@app.command("list")
def list_disputes(
    state: Annotated[disputes.State | None, typer.Option(help="One state.")] = None,
    retailer: RetailerOption = None,
    network: NetworkOption = None,
    invoice: InvoiceOption = None,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """List disputes, newest first."""
    chosen = {"state": state, "retailer": retailer, "network": network, "invoice": invoice}
    found = connect().items("/billing/disputes", DisputeSummary, **chosen, as_at=as_at)
    columns = _COLUMNS if format == Format.table else [*map(Column, DisputeSummary.model_fields)]
    show_rows(map(dict, found), columns, format, empty="No dispute was found.")


@app.command()
def show(number: Number, as_at: AsAtOption = None, format: FormatOption = Format.table) -> None:
    """Show a dispute and its history. `haulage explain CHARGE` explains its line."""
    _show(connect(), number, format, as_at=as_at)


@app.command()
def resolve(
    number: Number,
    winner: Annotated[disputes.Winner, typer.Option(help="Who won.")],
    agreed: Annotated[
        str | None,
        typer.Option(metavar="DOLLARS", help="If the retailer won: what is still due, before GST."),
    ] = None,
    on: Annotated[date | None, day_option("--on", "Today unless given.")] = None,
    note: NoteOption = None,
    dry_run: DryRunOption = False,
    yes: YesOption = False,
    format: FormatOption = Format.table,
) -> None:
    """Record who won. The retailer reads the note. Correct the line or credit it separately."""
    facts = {"winner": winner, "agreed": _dollars(agreed), "resolved_on": on, "note": note}
    message = _checked(disputes.ResolveDispute, dispute=number, **facts)
    _decide(message, number, f"Resolve it for the {winner}", dry_run, yes, format)


@app.command()
def reopen(
    number: Number,
    note: NoteOption = None,
    dry_run: DryRunOption = False,
    yes: YesOption = False,
    format: FormatOption = Format.table,
) -> None:
    """Take a resolution back."""
    message = _checked(disputes.ReopenDispute, dispute=number, note=note)
    _decide(message, number, "Take its resolution back", dry_run, yes, format)


@app.command()
def withdraw(
    number: Number,
    note: NoteOption = None,
    dry_run: DryRunOption = False,
    yes: YesOption = False,
    format: FormatOption = Format.table,
) -> None:
    """Take an unresolved dispute back, as if it had never been made."""
    message = _checked(disputes.WithdrawDispute, dispute=number, note=note)
    _decide(message, number, "Withdraw it", dry_run, yes, format)


@app.command()
def export(
    retailer: Annotated[str | None, typer.Option(help="Whom the file is for.")] = None,
    network: NetworkOption = None,
    invoice: InvoiceOption = None,
    first_day: Annotated[date | None, day_option("--from", "Resolved on or after.")] = None,
    last_day: Annotated[date | None, day_option("--to", "Resolved on or before.")] = None,
    format: Annotated[
        Literal["csv", "asexml"] | None, typer.Option(help="asexml is a zip of messages.")
    ] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="The file.")] = None,
    as_at: AsAtOption = None,
) -> None:
    """Write AEMO's resolution file: as CSV unless told otherwise, or the file ends in .zip."""
    check_period(first_day, last_day)
    format = format or ("asexml" if output and output.suffix.lower() == ".zip" else "csv")
    if format == "asexml" and not output and sys.stdout.isatty():
        raise CannotRun("A zip needs a file: give --output.")
    query = {"retailer": retailer, "network": network, "invoice": invoice, "format": format}
    days = {"first_day": first_day, "last_day": last_day, "as_at": as_at}
    client = connect()
    with saving(output) if output else nullcontext(sys.stdout.buffer) as file:
        client.download("/billing/dispute-resolutions", file, **query, **days)


def _checked(model: type[M], **fields: object) -> M:
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        raise CannotRun(describe(error.errors())) from None


def _dollars(text: str | None) -> str | None:
    """Drops a dollar sign. A comma could be a decimal point, so it is left to be refused."""
    return text and text.replace("$", "")


def _decide(
    message: Message, number: str, action: str, dry_run: bool, yes: bool, format: Format
) -> None:
    client = connect()
    found = client.get(f"/billing/disputes/{number}", DisputeDetail)
    amount = f"${found.amount_with_gst} with GST" if found.charge else "an unknown line"
    say(f"{found.dispute} is {found.state}: {found.transaction_id} on {found.invoice}, {amount}.")
    if dry_run:
        say("This was a dry run. Nothing was changed.")
        return
    confirm(f"{action}?", yes)
    _send(client, message)
    _show(client, number, format)


def _send(client: Client, message: Message) -> None:
    if (outcome := client.command(message)).outcome == "duplicate":
        say(f"Nothing was changed: {outcome.reason}.")


def _show(client: Client, number: str, format: Format, **query: object) -> None:
    found = client.get(f"/billing/disputes/{number}", DisputeDetail, **query)
    facts = {name: getattr(found, name) for name in DisputeSummary.model_fields}
    if format == Format.json:
        show_json(found.model_dump(mode="json"))
    elif format == Format.csv:
        show_rows([facts], [*map(Column, facts)], format)
    else:
        facts["reason"] = f"{found.reason}: {disputes.REASONS.get(found.reason, '')}"
        show_facts({_label(name): value for name, value in facts.items()})
        columns = [*map(Column, ("recorded_at", "step", "day", "by", "detail"))]
        show_rows(map(dict, found.history), columns, format)


def _label(name: str) -> str:
    return _LABELS.get(name) or name.capitalize().replace("_", " ").replace("gst", "GST")
