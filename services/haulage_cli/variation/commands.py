"""`haulage variation`: from a year's quantities to next year's prices."""

from pathlib import Path
from typing import Annotated

import typer

from haulage_cli.client import connect
from haulage_cli.schedules.sources import read_schedule
from haulage_cli.terminal.options import AsAtOption
from haulage_cli.terminal.output import Column, Format, FormatOption, say, show_json, show_rows
from haulage_cli.terminal.save import saving
from haulage_cli.terminal.wording import show_facts
from haulage_cli.variation import decisions
from haulage_cli.variation.basis import (
    ArrangementArgument,
    BasisOption,
    QuantitiesYearOption,
    read_basis,
)
from haulage_cli.variation.decisions import NoticeArgument, On, fetch
from haulage_cli.variation.offline import QuantitiesOption, check
from haulage_cli.variation.output import conclude, show_compliance, summary
from haulage_cli.variation.propose import propose
from haulage_cli.variation.quantities import quantities
from haulage_cli.variation.waiting_claims import say_waiting_claims
from haulage_contracts.api.variations import NoticeDetail, NoticeSummary
from haulage_contracts.periods import market_day
from haulage_contracts.variations import NoticeStatus, SubmitNotice

app = typer.Typer(help="Propose, test, submit and decide tariff variations.")
app.command()(quantities)
app.command()(propose)
app.command()(check)


@app.command()
def submit(
    arrangement: ArrangementArgument,
    file: Annotated[Path, typer.Argument(help="The proposed schedule's file.")],
    on: On = None,
    name: Annotated[
        str | None, typer.Option(help="The notice's name, if not the schedule's.")
    ] = None,
    quantities: QuantitiesOption = None,
    quantities_year: QuantitiesYearOption = None,
    basis: BasisOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Submit a notice, or revise one. It is tested, and exits 1 if it does not comply."""
    from haulage_rating import load_version

    text = read_schedule(file)
    schedule = load_version(text, str(file))
    command = SubmitNotice(
        notice=name or schedule.name,
        arrangement=arrangement,
        day=on or market_day(),
        text=text,
        basis=read_basis(basis, quantities, quantities_year).basis,
    )
    client = connect()
    client.catch_up()
    if client.command(command, "Testing").outcome == "duplicate":
        say("That had already been recorded.")
    found = fetch(client, command.notice)
    say_waiting_claims(client, found.test)
    if format == Format.table:
        late = ", and was late" if found.late else ""
        say(f"Notice {found.notice}, revision {found.revision}, is {_status(found)}{late}.")
        conclude(found.test, format)
    else:
        _show(found, format)
    if not found.compliant:
        raise typer.Exit(1)


@app.command("list")
def list_notices(
    arrangement: Annotated[str | None, typer.Option(help="One arrangement.")] = None,
    status: Annotated[NoticeStatus | None, typer.Option(help="One status.")] = None,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """List the notices."""
    query = {"arrangement": arrangement, "status": status, "as_at": as_at}
    found = connect().items("/tariffs/notices", NoticeSummary, **query)
    names = ("notice", "revision", "arrangement", "starts", "status", "compliant", "ratio", "cap")
    columns = [*map(Column, (*names, "decide_by")), Column("replaced_by", optional=True)]
    columns.append(Column("since", optional=True))
    if format != Format.table:
        columns = [*map(Column, NoticeSummary.model_fields)]
    rows = (dict(each) | {"since": _since(each)} for each in found)
    show_rows(rows, columns, format, empty="There are no notices.")


@app.command()
def show(
    notice: NoticeArgument, as_at: AsAtOption = None, format: FormatOption = Format.table
) -> None:
    """Show a notice's history, where each input came from, and its test."""
    _show(fetch(connect(), notice, as_at), format)


@app.command()
def workings(
    notice: NoticeArgument,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="OUT.xlsx", help="The file to write.")
    ] = None,
    as_at: AsAtOption = None,
) -> None:
    """Write a notice's test as a workbook with live formulas."""
    client = connect()
    name = fetch(client, notice, as_at).notice
    with saving(output or Path(f"{name}-workings.xlsx")) as file:
        client.download(f"/tariffs/notices/{name}/workings", file, as_at=as_at)


app.command()(decisions.approve)
app.command()(decisions.reject)
app.command()(decisions.extend)
app.command()(decisions.default)
app.command()(decisions.undertake)


def _show(found: NoticeDetail, format: Format) -> None:
    if format == Format.json:
        show_json(found.model_dump(mode="json", exclude={"test"}) | summary(found.test))
        return
    if format == Format.table:
        show_facts(
            {
                "Notice": f"{found.notice}, revision {found.revision}",
                "Status": _status(found),
                "Submitted": f"{found.submitted_on}{', late' if found.late else ''}",
                "Proposes": f"{found.version}, from {found.starts}",
                "Tested against": found.current,
                "Replaced by": found.replaced_by,
                "Latest test": found.latest_fault,
            }
        )
        names = ("recorded_at", "by", "step", "day", "detail")
        show_rows(map(dict, found.history), [*map(Column, names)], format)
        inputs: dict[str, list[str]] = {}
        for each in found.sources:
            inputs.setdefault(each.detail, []).append(each.input)
        rows = ({"from": source, "inputs": ", ".join(each)} for source, each in inputs.items())
        show_rows(rows, [Column("from"), Column("inputs")], format)
    show_compliance(found.test, format)


def _since(found: NoticeSummary) -> str | None:
    if found.set_aside:
        return "prices set aside"
    return "fails on the latest figures" if found.latest_fault else None


def _status(found: NoticeSummary) -> str:
    if found.decided_on:
        since = ", and its prices have since been set aside" if found.set_aside else ""
        return f"{found.status.replace('deemed', 'deemed approved')} on {found.decided_on}{since}"
    return f"to be decided by {found.decide_by}"
