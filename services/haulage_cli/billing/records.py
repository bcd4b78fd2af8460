"""`haulage withdraw` and `restore`: takes one record out, or puts it back in effect."""

from contextlib import suppress
from datetime import datetime
from typing import Annotated

import typer

from haulage_cli.billing.preview import decide
from haulage_cli.client import Client, NotFound, connect
from haulage_cli.terminal.options import DryRunOption, NoteOption, YesOption, parse_record
from haulage_cli.terminal.output import Format, FormatOption, say
from haulage_cli.terminal.wording import confirm
from haulage_contracts.api.decisions import Amendment, amendment_of
from haulage_contracts.api.metering import PointRecord

RecordArgument = Annotated[
    str, typer.Argument(metavar="MIRN/RECORD", help="As `history` numbers it. Or SHIPPER/RECORD.")
]


def withdraw(
    record: RecordArgument,
    note: NoteOption = None,
    dry_run: DryRunOption = False,
    yes: YesOption = False,
    format: FormatOption = Format.table,
) -> None:
    """Take a read, an order, standing data or a flow out, as if it had never been sent."""
    _amend("withdraw", record, note, dry_run, yes, format)


def restore(
    record: RecordArgument,
    note: NoteOption = None,
    dry_run: DryRunOption = False,
    yes: YesOption = False,
    format: FormatOption = Format.table,
) -> None:
    """Put a record that was replaced, refused or withdrawn back in effect."""
    _amend("restore", record, note, dry_run, yes, format)


def records_of(
    client: Client, account: str, as_at: datetime | None = None
) -> tuple[list[PointRecord], bool]:
    """An account's records, and whether it is a shipper. A shipper's name may look like a MIRN."""
    is_like_a_mirn = len(account) == 10 and account.isascii() and account.isalnum()
    for kind in ("points", "shippers") if is_like_a_mirn else ("shippers",):
        with suppress(NotFound):
            path = f"/metering/{kind}/{account}/records"
            if records := list(client.items(path, PointRecord, as_at=as_at)):
                return records, kind == "shippers"
    return [], False


def _amend(
    action: Amendment, name: str, note: str | None, dry_run: bool, yes: bool, format: Format
) -> None:
    (account, number), client = parse_record(name), connect()
    records, is_shipper = records_of(client, account)
    if (record := next((each for each in records if each.record == number), None)) is None:
        say(f"Refused: {account} has no record {number}. See `haulage history {account}`.")
        raise typer.Exit(1)
    say(f"Record {number} of {account} ({record.state.replace('-', ' ')}): {record.description}")
    message = amendment_of(action, account, number, is_shipper=is_shipper, note=note)
    question = f"Go ahead and {action} it?"
    if not is_shipper:
        decide(client, [message], question, dry_run=dry_run, yes=yes, format=format)
    else:
        say("Shippers' charges for that month and later may be rebilled. They have no preview.")
        if dry_run:
            say("This was a dry run. Nothing was changed.")
            return
        confirm(question, yes)
    outcome = client.command(message, "Billing")
    done, state = ("withdrawn",) * 2 if action == "withdraw" else ("restored", "in effect")
    if outcome.outcome == "duplicate":
        say(f"Nothing was changed: {outcome.reason or f'{name} is already {state}'}.")
    else:
        held = ", and held" if outcome.outcome == "held" else ""
        say(f"{name} is {done}{held}{f': {outcome.reason}' if outcome.reason else ''}.")
