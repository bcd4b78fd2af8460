"""`haulage held`, `release`, `refuse`, `gaps` and `outcomes`: what has not been billed."""

from collections.abc import Iterator
from datetime import date
from itertools import chain
from typing import Annotated, Any, Literal

import typer

from haulage_cli.billing.preview import preview, show_preview
from haulage_cli.client import SOURCE, connect
from haulage_cli.terminal.options import (
    AccountOption,
    AsAtOption,
    DryRunOption,
    NoteOption,
    YesOption,
    day_option,
)
from haulage_cli.terminal.output import Column, Format, FormatOption, say, show_rows
from haulage_cli.terminal.wording import confirm
from haulage_contracts.api.billing import Bill
from haulage_contracts.api.metering import Gap, HeldRead
from haulage_contracts.api.outcomes import SubmissionOutcome
from haulage_contracts.envelope import enclose
from haulage_contracts.mirn import parse_mirn
from haulage_contracts.submissions import ReviewRead
from haulage_contracts.topics import SERVICES

_DAYS = Column("mirn"), Column("from"), Column("to")

ReadArgument = Annotated[str, typer.Argument(metavar="MIRN/RECORD", help="As `held` lists it.")]


def held(
    account: AccountOption = None, as_at: AsAtOption = None, format: FormatOption = Format.table
) -> None:
    """List reads that are waiting, and usage that cannot be priced yet, each with its reason."""
    client = connect()

    def rows() -> Iterator[dict[str, Any]]:
        for read in client.items("/metering/held", HeldRead, **_whose(account), as_at=as_at):
            yield {**_dated(read), "read": f"{read.mirn}/{read.record}" if read.record else None}
        for bill in client.items("/billing/held", Bill, account=account, as_at=as_at):
            yield {**_dated(bill), "mirn": bill.account, "cause": "not-priced", "reason": bill.held}

    columns = [*_DAYS, Column("cause"), Column("read", optional=True), Column("reason")]
    show_rows(rows(), columns, format, empty="Nothing is held.")


def release(
    read: ReadArgument,
    note: NoteOption = None,
    dry_run: DryRunOption = False,
    yes: YesOption = False,
) -> None:
    """Bill a held read unchanged."""
    _review(read, "release", note, dry_run, yes)


def refuse(
    read: ReadArgument,
    note: NoteOption = None,
    dry_run: DryRunOption = False,
    yes: YesOption = False,
) -> None:
    """Set a held read aside, so that it is never billed."""
    _review(read, "refuse", note, dry_run, yes)


def _review(
    read: str, decision: Literal["release", "refuse"], note: str | None, dry_run: bool, yes: bool
) -> None:
    mirn, _, record = read.partition("/")
    if not record.isdecimal():
        raise typer.BadParameter(f"{read} is not a MIRN and a record, such as 5240000001/7")
    review = ReviewRead(mirn=mirn, record=int(record), decision=decision, note=note)
    client = connect()
    found = preview(client, [enclose(review, SOURCE, decision)])
    if found.rejections:
        say(f"Refused: {found.rejections[0].reason}")
        raise typer.Exit(1)
    show_preview(found)
    if dry_run:
        say("This was a dry run. Nothing was changed.")
        return
    if found.by_retailer or found.left_out:
        confirm(f"Go ahead and {decision} it?", yes)
    outcome = client.command(review, "Billing")
    done = "was already" if outcome.outcome == "duplicate" else "is"
    say(f"{read} {done} {decision}d. {outcome.reason or ''}".strip())


def gaps(
    first_day: Annotated[date, day_option("--from", "The first gas day.")],
    last_day: Annotated[date, day_option("--to", "The last gas day.")],
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """List the days of connected points that have not been billed, and why."""
    client, query = connect(), {"first_day": first_day, "last_day": last_day, "as_at": as_at}

    def unpriced(bill: Bill) -> dict[str, Any]:
        first, last = max(bill.first_day, first_day), min(bill.last_day, last_day)
        days = {"from": first, "to": last, "days": (last - first).days + 1}
        return {"mirn": bill.account, **days, "reason": bill.held}

    unread = map(_dated, client.items("/metering/gaps", Gap, **query))
    bills = client.items("/billing/held", Bill, **query)
    usage = (bill for bill in bills if bill.kind not in ("ancillary", "transmission"))
    columns = [*_DAYS, Column("days", numeric=True), Column("reason")]
    show_rows(chain(unread, map(unpriced, usage)), columns, format, empty="Every day is billed.")


def outcomes(
    source: Annotated[str | None, typer.Option(help="One sender's `source`.")] = None,
    id: Annotated[str | None, typer.Option(help="One message's `id`.")] = None,
    outcome: Annotated[
        Literal["accepted", "duplicate", "held", "rejected"] | None,
        typer.Option(help="With no source, this is `rejected` unless given."),
    ] = None,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """List the messages that were rejected and why, or what became of one sender's."""
    client = connect()
    query = {
        "source": source,
        "id": id,
        "as_at": as_at,
        "outcome": outcome or (None if source or id else "rejected"),
    }
    found = (
        o for s in SERVICES for o in client.items(f"/{s}/outcomes", SubmissionOutcome, **query)
    )
    names = ("recorded_at", "service", "source", "id", "outcome", "reason")
    show_rows(map(dict, found), [*map(Column, names)], format, empty="There are none.")


def _whose(account: str | None) -> dict[str, Any]:
    if account is None:
        return {}
    try:
        return {"mirn": parse_mirn(account)}
    except ValueError:
        return {"shipper": account.partition("@")[0]}


def _dated(item: Bill | Gap | HeldRead) -> dict[str, Any]:
    return {**dict(item), "from": item.first_day, "to": item.last_day}
