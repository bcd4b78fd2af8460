"""`haulage schedule`: versions, and changes to their status."""

import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from haulage_cli.client import SOURCE, Client, connect
from haulage_cli.schedules.impact import ask_first
from haulage_cli.schedules.sources import find_text, read_schedule
from haulage_cli.terminal.options import AsAtOption, YesOption
from haulage_cli.terminal.output import Column, Format, FormatOption, say, show_json, show_rows
from haulage_cli.terminal.save import saving
from haulage_cli.terminal.wording import show_facts
from haulage_contracts.api.tariffs import ScheduleDetail, ScheduleVersion
from haulage_contracts.api.version_impact import VersionChange
from haulage_contracts.envelope import enclose
from haulage_contracts.schedules import DecideSchedule, InstallSchedule, PublishSchedule

app = typer.Typer(help="List, publish, approve and compare schedule versions.")

Version = Annotated[str, typer.Argument(help="A version, or a name that has only one.")]
VersionOrFile = Annotated[str, typer.Argument(help="A version, a name or a file.")]
Reason = Annotated[str | None, typer.Option(help="Why, for the record.")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Show the impact, and change nothing.")]


@app.command("list")
def list_schedules(as_at: AsAtOption = None, format: FormatOption = Format.table) -> None:
    """List every version, with its status and the days that it prices."""
    rows = (
        {**dict(each), "from": each.first_day, "to": each.last_day}
        | {"in_force": [str(period) for period in each.in_force]}
        for each in connect().items("/tariffs/schedules", ScheduleVersion, as_at=as_at)
    )
    names = ["version", "network", "from", "to", "standing", "in_force"]
    names += [] if format == Format.table else ["name", "title", "since"]
    show_rows(rows, [*map(Column, names)], format, empty="No schedule has been published.")


@app.command()
def show(version: Version, as_at: AsAtOption = None, format: FormatOption = Format.table) -> None:
    """Show a version's prices, and how its status has changed."""
    found = connect().get(f"/tariffs/schedules/{version}", ScheduleDetail, as_at=as_at)
    if format == Format.json:
        show_json(found.model_dump(mode="json", exclude={"text"}))
        return
    if format == Format.table:
        show_facts(
            {
                "Version": found.version,
                "Title": found.title,
                "Source": found.source,
                "Days": f"{found.first_day} to {found.last_day}",
                "In force": ", ".join(map(str, found.in_force)) or "on no day",
            }
        )
        changes = [Column("recorded_at"), Column("standing"), Column("by"), Column("reason")]
        show_rows(map(dict, found.history), changes, format)
    columns = [*map(Column, ("tariff_class", "price", "block")), Column("rate", numeric=True)]
    show_rows(map(dict, found.prices), [*columns, Column("unit"), Column("clause")], format)


@app.command()
def export(
    version: Version,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The file to write.")
    ] = None,
    as_at: AsAtOption = None,
) -> None:
    """Write a version's file, to edit and publish. A bundled one needs no running stack."""
    text = find_text(version, as_at, files=False).encode()
    if output is None:
        sys.stdout.buffer.write(text)
        return
    with saving(output) as file:
        file.write(text)


@app.command()
def diff(
    old: VersionOrFile,
    new: VersionOrFile,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Show what changed between two versions, in dollars and per cent."""
    from haulage_rating import load_version
    from haulage_rating.schedule.comparison import compare

    found = compare(*(load_version(find_text(name, as_at), name) for name in (old, new)))
    if format == Format.json:
        show_json(found.model_dump(mode="json"))
        return
    columns = [*map(Column, ("tariff_class", "price", "unit"))]
    columns += [Column(name, numeric=True) for name in ("old", "new", "dollars", "percent")]
    title = f"From {found.old} to {found.new}"
    show_rows(map(dict, found.prices), columns, format, title=title, empty="No price changed.")
    if format == Format.table and found.rules:
        show_rows(map(dict, found.rules), [*map(Column, ("subject", "old", "new"))], format)


@app.command()
def publish(
    file: Annotated[Path, typer.Argument(help="A schedule file.")],
    proposed: Annotated[
        bool, typer.Option("--proposed", help="As a proposal, not a draft.")
    ] = False,
) -> None:
    """Add a version, and print its name. It prices nothing until it is approved."""
    from haulage_rating import load_version

    text = read_schedule(file)
    version = load_version(text, str(file)).version
    status: Literal["draft", "proposed"] = "proposed" if proposed else "draft"
    outcome = connect().command(PublishSchedule(text=text, standing=status))
    if outcome.outcome == "duplicate":
        say("That version had already been published.")
    else:
        say(f"Published. `haulage schedule approve {version}` puts it in force.")
    print(version)


@app.command()
def approve(
    version: Version, reason: Reason = None, dry_run: DryRun = False, yes: YesOption = False
) -> None:
    """Put a version in force for its days, and rebill what that changes. Shows the impact first."""
    _decide(version, "approved", reason, dry_run, yes)


@app.command()
def set_aside(
    version: Version, reason: Reason = None, dry_run: DryRun = False, yes: YesOption = False
) -> None:
    """Take a version out of force. Its charges are rebilled, or reversed and held."""
    _decide(version, "set-aside", reason, dry_run, yes)


@app.command()
def reject(version: Version, reason: Reason = None) -> None:
    """Record that a draft or a proposal was rejected."""
    _decide(version, "rejected", reason, False, True)


@app.command()
def install() -> None:
    """Add any bundled schedule that is missing. `up` does this itself."""
    added = install_bundled(connect())
    say(f"Added {', '.join(added)}." if added else "Every bundled schedule is there.")


def install_bundled(client: Client) -> list[str]:
    from haulage_rating import bundled_names, bundled_version

    present = {each.name for each in client.items("/tariffs/schedules", ScheduleVersion)}
    if missing := [name for name in bundled_names() if name not in present]:
        # An upgrade posts nothing by itself, so what a later release adds waits for approval.
        is_upgrade = not present.isdisjoint(bundled_names())
        commands = (InstallSchedule(name=n, await_approval=is_upgrade or None) for n in missing)
        client.submit([enclose(command, SOURCE, command.name) for command in commands])
        client.catch_up()
        for each in client.items("/tariffs/schedules", ScheduleVersion):
            if each.name in missing and each.standing != bundled_version(each.name).status:
                say(f"{each.name} is new, and bills nothing until `haulage schedule approve`.")
    return missing


def _decide(
    name: str,
    status: Literal["approved", "rejected", "set-aside"],
    reason: str | None,
    dry_run: bool,
    yes: bool,
) -> None:
    client = connect()
    found = client.get(f"/tariffs/schedules/{name}", ScheduleDetail)
    version, said = found.version, status.replace("-", " ")
    if found.standing == status:
        say(f"{version} is already {said}.")
        return
    if status == "approved" or (status == "set-aside" and found.standing == "approved"):
        ask_first(client, VersionChange(version=version, standing=status), dry_run, yes)
    if dry_run:
        say("This was a dry run. Nothing was changed.")
        return
    seen = found.standing
    decision = DecideSchedule(version=version, standing=status, reason=reason, expected=seen)
    client.command(decision, "Rebilling")
    say(f"{version} is {said}.")
