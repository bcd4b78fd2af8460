"""The commands of `haulage variation` that record the regulator's decisions."""

from datetime import date, datetime
from pathlib import Path
from typing import Annotated

import typer

from haulage_cli.client import Client, connect
from haulage_cli.history.replay import impact
from haulage_cli.schedules.commands import DryRun
from haulage_cli.schedules.sources import read_schedule
from haulage_cli.terminal.options import YesOption, day_option
from haulage_cli.terminal.output import say
from haulage_cli.terminal.wording import confirm
from haulage_cli.variation.basis import ArrangementArgument, BasisOption, YearArgument, read_basis
from haulage_contracts import variations
from haulage_contracts.api.replay import Replay, ReplayRequest
from haulage_contracts.api.variations import DefaultPrices, NoticeDetail
from haulage_contracts.envelope import Message
from haulage_contracts.periods import market_day

NoticeArgument = Annotated[str, typer.Argument(help="A notice's name.")]
On = Annotated[date | None, day_option("--on", "The day that it happened. Today, if not given.")]
Reason = Annotated[str, typer.Option(help="Why, for the record.")]


def fetch(client: Client, notice: str, as_at: datetime | None = None) -> NoticeDetail:
    return client.get(f"/tariffs/notices/{notice}", NoticeDetail, as_at=as_at)


def approve(
    notice: NoticeArgument,
    on: On = None,
    reason: Annotated[str | None, typer.Option(help="Why, for the record.")] = None,
    deemed: Annotated[
        bool, typer.Option("--deemed", help="Confirm that its deadline passed undecided.")
    ] = False,
    despite_test: Annotated[
        bool, typer.Option("--despite-test", help="With --reason: although it does not comply.")
    ] = False,
    dry_run: DryRun = False,
    yes: YesOption = False,
) -> None:
    """Approve a notice, which puts its version in force. Shows the impact first."""
    client = connect()
    found = fetch(client, notice)
    command = variations.ApproveNotice(
        notice=found.notice,
        revision=found.revision,
        day=on or market_day(),
        reason=reason,
        deemed=deemed,
        despite_test=despite_test,
    )
    for warning in found.test.notes:
        say(f"Note: {warning}")
    if dry_run or (not found.decided_on and (found.compliant or despite_test)):
        _show_impact(client, ReplayRequest(if_approved=found.version), dry_run, yes)
    _send(client, command, f"{found.notice} is approved. {found.version} starts on {found.starts}.")


def reject(notice: NoticeArgument, reason: Reason, on: On = None) -> None:
    """Reject a notice. It may then be revised and submitted again."""
    client = connect()
    found = fetch(client, notice)
    command = variations.RejectNotice(
        notice=found.notice, revision=found.revision, day=on or market_day(), reason=reason
    )
    _send(client, command, f"{found.notice} is rejected.")


def extend(
    notice: NoticeArgument,
    business_days: Annotated[int, typer.Option(help="In all, with any earlier extension.")],
    reason: Reason,
    on: On = None,
) -> None:
    """Give the regulator more time."""
    client = connect()
    found = fetch(client, notice)
    command = variations.ExtendNotice(
        notice=found.notice,
        revision=found.revision,
        day=on or market_day(),
        business_days=business_days,
        reason=reason,
    )
    client.command(command)
    say(f"{found.notice} is to be decided by {fetch(client, notice).decide_by}.")


def default(
    arrangement: ArrangementArgument,
    year: YearArgument,
    basis: BasisOption = None,
    dry_run: DryRun = False,
    yes: YesOption = False,
) -> None:
    """Put default or held-over prices in force, for a year with no approved notice."""
    client, inputs = connect(), read_basis(basis).basis.inputs
    command = variations.SetDefaultPrices(arrangement=arrangement, year=year, inputs=inputs)
    path = f"/tariffs/default-prices/{command.arrangement}/{command.year}"
    found = client.post(path, DefaultPrices, inputs)
    say(f"{found.reason}.")
    _show_impact(client, _in_force(found.text), dry_run, yes)
    _send(client, command, f"{found.version} is in force.")


def undertake(
    arrangement: ArrangementArgument,
    file: Annotated[Path, typer.Argument(help="A schedule file.")],
    reason: Annotated[str, typer.Option(help="Which undertaking it is.")],
    dry_run: DryRun = False,
    yes: YesOption = False,
) -> None:
    """Put prices in force under an undertaking, with no test. Shows the impact first."""
    from haulage_rating import load_version

    client, text = connect(), read_schedule(file)
    version = load_version(text, str(file)).version
    command = variations.RecordUndertaking(arrangement=arrangement, text=text, reason=reason)
    _show_impact(client, _in_force(text), dry_run, yes)
    _send(client, command, f"{version} is in force.")


def _in_force(text: str) -> ReplayRequest:
    """Asks what an unpublished version would rebill if it were in force over its own days."""
    from haulage_rating import load_version

    first_day, last_day = load_version(text).period
    return ReplayRequest(text=text, first_day=first_day, last_day=last_day)


def _show_impact(client: Client, asked: ReplayRequest, dry_run: bool, yes: bool) -> None:
    client.catch_up()
    if impact(client.work("Working out the impact", "/billing/replay", Replay, asked)):
        confirm("Go ahead and rebill?", yes or dry_run)
    if dry_run:
        say("This was a dry run. Nothing was changed.")
        raise typer.Exit


def _send(client: Client, command: Message, done: str) -> None:
    repeated = client.command(command, "Rebilling").outcome == "duplicate"
    client.catch_up()  # Pass-through follows the new prices, but is waited for before tariffs.
    say("That had already been recorded." if repeated else done)
