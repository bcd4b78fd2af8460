"""The commands of `haulage variation` that record the regulator's decisions."""

from datetime import date, datetime
from pathlib import Path
from typing import Annotated

import typer

from haulage_cli.client import Client, connect
from haulage_cli.schedules.commands import DryRun
from haulage_cli.schedules.impact import ask_first
from haulage_cli.schedules.sources import read_schedule
from haulage_cli.terminal.options import YesOption, day_option
from haulage_cli.terminal.output import say
from haulage_cli.variation.basis import ArrangementArgument, BasisOption, YearArgument, read_basis
from haulage_cli.variation.waiting_claims import say_waiting_claims
from haulage_contracts import variations
from haulage_contracts.api.variations import DefaultPrices, NoticeDetail
from haulage_contracts.api.version_impact import VersionChange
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
        expected=found.status,
    )
    for warning in found.test.notes:
        say(f"Note: {warning}")
    if not found.decided_on:
        say_waiting_claims(client, found.test)
    if found.latest_fault and (dry_run or despite_test):
        say(f"Note: {found.latest_fault}")
    complies = found.compliant and not found.latest_fault
    if dry_run or (not found.decided_on and (complies or despite_test)):
        ask_first(client, VersionChange(version=found.version), dry_run, yes)
    _send(client, command, f"{found.notice} is approved. {found.version} starts on {found.starts}.")


def reject(
    notice: NoticeArgument,
    reason: Reason,
    on: On = None,
    dry_run: DryRun = False,
    yes: YesOption = False,
) -> None:
    """Reject a notice. If it was deemed approved, this shows what would be rebilled first."""
    client = connect()
    found = fetch(client, notice)
    command = variations.RejectNotice(
        notice=found.notice,
        revision=found.revision,
        day=on or market_day(),
        reason=reason,
        expected=found.status,
    )
    if dry_run or found.status == "deemed":
        ask_first(client, VersionChange(version=found.version, standing="set-aside"), dry_run, yes)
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
    ask_first(client, VersionChange(text=found.text), dry_run, yes)
    command = command.model_copy(update={"expected": found.version})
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
    ask_first(client, VersionChange(text=text), dry_run, yes)
    _send(client, command, f"{version} is in force.")


def _send(client: Client, command: Message, done: str) -> None:
    repeated = client.command(command, "Rebilling").outcome == "duplicate"
    client.catch_up()  # Pass-through follows the new prices, but is waited for before tariffs.
    say("That had already been recorded." if repeated else done)
