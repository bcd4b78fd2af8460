"""`haulage held`, `release`, `refuse`, `gaps` and `outcomes`: what has not been billed."""

from collections.abc import Iterator
from datetime import date
from itertools import chain
from typing import Annotated, Any, Literal, get_args

import typer

from haulage_cli.billing.preview import decide
from haulage_cli.client import Client, connect
from haulage_cli.terminal.options import (
    AccountOption,
    AsAtOption,
    DryRunOption,
    NoteOption,
    YesOption,
    day_option,
    parse_import,
    parse_record,
)
from haulage_cli.terminal.output import CannotRun, Column, Format, FormatOption, say, show_rows
from haulage_cli.terminal.wording import counted
from haulage_contracts.api.billing import Bill
from haulage_contracts.api.decisions import Review, reads_under
from haulage_contracts.api.metering import Gap, HeldRead
from haulage_contracts.api.outcomes import SubmissionOutcome
from haulage_contracts.mirn import parse_mirn
from haulage_contracts.submissions import ReviewRead
from haulage_contracts.topics import SERVICES
from haulage_contracts.usage import HoldCause, HoldDetail

_DAYS = Column("mirn"), Column("from"), Column("to")
_NOT_PRICED = "not-priced"
_CAUSES = (*get_args(HoldCause), *get_args(HoldDetail), _NOT_PRICED)


def _parse_cause(text: str) -> str:
    if text.lower() not in _CAUSES:
        raise typer.BadParameter(f"{text!r} is not one of {', '.join(_CAUSES)}")
    return text.lower()


ReadArgument = Annotated[
    str | None, typer.Argument(metavar="MIRN/RECORD", help="As `held` lists it.")
]
CauseOption = Annotated[
    str | None, typer.Option(parser=_parse_cause, metavar="CAUSE", help="Reads held for this.")
]
ImportOption = Annotated[
    str | None,
    typer.Option("--import", parser=parse_import, metavar="ID", help="Reads from this import."),
]


def held(
    account: AccountOption = None,
    cause: CauseOption = None,
    import_id: ImportOption = None,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """List reads that are waiting, and usage that cannot be priced yet, each with its reason."""
    client = connect()

    def reads() -> Iterator[dict[str, Any]]:
        for read in _holds(client, cause, import_id, **_whose(account), as_at=as_at):
            name = f"{read.mirn}/{read.record}" if read.record else None
            yield {**_dated(read), "read": name, "import": read.import_id}

    def unpriced() -> Iterator[dict[str, Any]]:
        for bill in client.items("/billing/held", Bill, account=account, as_at=as_at):
            yield {**_dated(bill), "mirn": bill.account, "cause": _NOT_PRICED, "reason": bill.held}

    wanted = not import_id and cause in (None, _NOT_PRICED)
    columns = [*_DAYS, Column("cause"), Column("read", optional=True), Column("reason")]
    columns += [Column("detail", optional=True), Column("import", optional=True)]
    rows = chain(reads(), unpriced() if wanted else ())
    show_rows(rows, columns, format, empty="Nothing is held.")


def release(
    read: ReadArgument = None,
    cause: CauseOption = None,
    import_id: ImportOption = None,
    note: NoteOption = None,
    dry_run: DryRunOption = False,
    yes: YesOption = False,
) -> None:
    """Bill a held read unchanged, or all those of one cause or import."""
    _review("release", read, cause, import_id, note, dry_run, yes)


def refuse(
    read: ReadArgument = None,
    cause: CauseOption = None,
    import_id: ImportOption = None,
    note: NoteOption = None,
    dry_run: DryRunOption = False,
    yes: YesOption = False,
) -> None:
    """Set a held read aside so that it is not billed, or all those of one cause or import."""
    _review("refuse", read, cause, import_id, note, dry_run, yes)


def _review(
    decision: Review,
    read: str | None,
    cause: str | None,
    import_id: str | None,
    note: str | None,
    dry_run: bool,
    yes: bool,
) -> None:
    if bool(read) == bool(cause or import_id):
        raise CannotRun("Name one read as MIRN/RECORD, or choose many with --cause or --import.")
    named = [parse_record(read)] if read else []
    client = connect()
    if not (reads := named or reads_under(_holds(client, cause, import_id))):
        say("No read like that is held. `haulage held` lists those that are.")
        return
    reviews = [ReviewRead(mirn=m, record=r, decision=decision, note=note) for m, r in reads]
    question = f"Go ahead and {decision} {'it' if read else counted(len(reads), 'read')}?"
    sent = decide(client, reviews, question, dry_run=dry_run, yes=yes)
    if read:
        outcome = client.command(sent[0], "Billing")
        done = "was already" if outcome.outcome == "duplicate" else "is"
        say(f"{read} {done} {decision}d. {outcome.reason or ''}".strip())
        return
    for each in (rejected := client.commands(sent, "Billing")):
        say(f"Refused: {sent[int(each.id) - 1].key}: {each.reason}")
    count = len(sent) - len(rejected)
    say(f"{decision.title()}d {count:,} of {counted(len(reads), 'held read')}.")
    if count < len(reads):
        raise typer.Exit(1)


def _holds(
    client: Client, cause: str | None, import_id: str | None, **query: object
) -> Iterator[HeldRead]:
    if cause != _NOT_PRICED:
        query |= {"cause": cause, "import": import_id}
        yield from client.items("/metering/held", HeldRead, **query)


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
