"""`haulage payment`."""

from collections import Counter
from collections.abc import Iterable
from typing import Annotated

import typer

from haulage_cli.client import connect
from haulage_cli.terminal.options import (
    AsAtOption,
    DryRunOption,
    NoteOption,
    RetailerOption,
    YesOption,
)
from haulage_cli.terminal.output import Column, Format, FormatOption, say, show_rows
from haulage_cli.terminal.wording import confirm
from haulage_contracts.api.receivables import Payment
from haulage_contracts.envelope import Envelope, Message
from haulage_contracts.receivables import RecordPayment, RestorePayment, WithdrawPayment
from haulage_contracts.values import dollars

app = typer.Typer(help="List payments, and take back a wrong one. `import payments` records them.")

Reference = Annotated[str, typer.Argument(help="As `haulage payment list` shows it.")]

_COLUMNS = (
    *map(Column, ("reference", "invoice", "retailer", "day", "kind")),
    Column("amount", numeric=True),
    Column("state"),
    Column("reverses", optional=True),
    Column("import_id", "Import", optional=True),
)


@app.command("list")
def list_payments(
    retailer: RetailerOption = None,
    invoice: Annotated[str | None, typer.Option(help="One invoice.")] = None,
    unmatched: Annotated[
        bool, typer.Option("--unmatched", help="Only those for unknown invoices.")
    ] = False,
    withdrawn: Annotated[bool, typer.Option("--all", help="Also those taken back.")] = False,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """List payments, refunds and reversals, newest first."""
    query = {"retailer": retailer, "invoice": invoice, "unmatched": unmatched, "as_at": as_at}
    found = connect().items("/billing/payments", Payment, with_withdrawn=withdrawn, **query)
    show_rows(map(dict, found), _COLUMNS, format, empty="There is no such payment.")


@app.command()
def withdraw(
    reference: Reference,
    note: NoteOption = None,
    dry_run: DryRunOption = False,
    yes: YesOption = False,
) -> None:
    """Take out a payment that was recorded by mistake. Its reference can then be used again."""
    _amend(WithdrawPayment(reference=reference, note=note), "withdraw", "withdrawn", dry_run, yes)


@app.command()
def restore(
    reference: Reference,
    note: NoteOption = None,
    dry_run: DryRunOption = False,
    yes: YesOption = False,
) -> None:
    """Put a withdrawn payment back."""
    _amend(RestorePayment(reference=reference, note=note), "restore", "restored", dry_run, yes)


def show_payment_totals(rows: Iterable[Envelope[Message]], format: Format = Format.table) -> int:
    """Shows what a file says was paid on each invoice, and returns how many rows say so."""
    counts: Counter[str] = Counter()
    cents: Counter[str] = Counter()
    for row in rows:
        if isinstance(row.data, RecordPayment):
            counts[row.data.invoice] += 1
            cents[row.data.invoice] += row.data.amount_cents
    totals = (
        {"invoice": n, "rows": counts[n], "amount": dollars(cents[n])} for n in sorted(counts)
    )
    columns = Column("invoice"), Column("rows", numeric=True), Column("amount", numeric=True)
    show_rows(totals, columns, format, title="Paid, by the file", empty="It has no payment.")
    return counts.total()


def _amend(
    message: WithdrawPayment | RestorePayment, action: str, done: str, dry_run: bool, yes: bool
) -> None:
    client, reference = connect(), message.reference
    editions = client.items("/billing/payments", Payment, reference=reference, with_withdrawn=True)
    if (found := next(editions, None)) is None:
        say(f"Refused: no payment has the reference {reference}. See `haulage payment list`.")
        raise typer.Exit(1)
    say(f"{reference} ({found.state}): {found.amount} for {found.invoice} on {found.day}.")
    if dry_run:
        say("This was a dry run. Nothing was changed.")
        return
    confirm(f"Go ahead and {action} it?", yes)
    outcome = client.command(message, "Recording")
    if outcome.outcome == "duplicate":
        say(f"Nothing was changed: {outcome.reason}.")
    else:
        say(f"{reference} is {done}." + (f" Warning: {outcome.reason}." if outcome.reason else ""))
