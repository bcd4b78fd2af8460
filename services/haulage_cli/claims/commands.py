"""`haulage claim`: pass-through claims, from notice to recovery."""

from decimal import Decimal
from typing import Annotated

import typer

from haulage_cli.claims import decisions
from haulage_cli.claims.decisions import ClaimArgument, fetch, parse_dollars, send
from haulage_cli.claims.offline import ClaimFile, assess, read_notice, show_assessment
from haulage_cli.client import connect
from haulage_cli.terminal.options import AsAtOption
from haulage_cli.terminal.output import Column, Format, FormatOption, say, show_json, show_rows
from haulage_cli.terminal.wording import show_facts
from haulage_contracts.api.passthrough import ClaimDeadline, ClaimDetail, ClaimNaming, ClaimSummary
from haulage_contracts.claims import ClaimStatus, NotifyClaim, RecoverClaim

app = typer.Typer(help="Assess, notify, decide and recover pass-through claims.")

_AMOUNTS = [Column(key, numeric=True) for key in ("claimed", "approved", "outstanding")]

app.command()(assess)


@app.command()
def notify(
    file: ClaimFile,
    name: Annotated[
        str | None, typer.Option(help="What to call it.", show_default="EVENT-OCCURRED")
    ] = None,
    format: FormatOption = Format.table,
) -> None:
    """Lodge a claim, or its final notice, and show its assessment. Exits 1 if it is barred."""
    notice = read_notice(file)
    name = name or connect().post("/passthrough/claim-name", ClaimNaming, notice).claim
    command = NotifyClaim(claim=name, notice=notice)
    found = send(command)
    _show(found, format)
    if found.reasons:
        raise typer.Exit(1)


@app.command("list")
def list_claims(
    arrangement: Annotated[str | None, typer.Option(help="One arrangement.")] = None,
    status: Annotated[ClaimStatus | None, typer.Option(help="One status.")] = None,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """List claims, with what is claimed, approved and not yet in prices."""
    query = {"arrangement": arrangement, "status": status, "as_at": as_at}
    found = connect().items("/passthrough/claims", ClaimSummary, **query)
    names = ["claim", "arrangement", "status", "decide_by", "takes_effect"]
    names += [] if format == Format.table else ["event", "occurred", "notified", "reasons"]
    show_rows(map(dict, found), [*map(Column, names), *_AMOUNTS], format, empty="No claims.")


@app.command()
def show(
    claim: ClaimArgument, as_at: AsAtOption = None, format: FormatOption = Format.table
) -> None:
    """Show a claim's findings, its amounts by year and its history."""
    _show(fetch(connect(), claim, as_at), format)


app.add_typer(decisions.app)


@app.command()
def recover(
    claim: ClaimArgument,
    variation: Annotated[str, typer.Option(help="The variation or schedule version that did.")],
    amount: Annotated[
        Decimal | None,
        typer.Option(
            parser=parse_dollars, metavar="DOLLARS", help="How much, if not all. It may be 0."
        ),
    ] = None,
) -> None:
    """Record that prices passed a claim through, other than by an annual adjustment."""
    found = send(RecoverClaim(claim=claim, variation=variation, amount=amount))
    state = "is recovered" if found.status == "recovered" else "has the rest still to recover"
    say(f"{found.claim} {state}.")


@app.command()
def deadlines(as_at: AsAtOption = None, format: FormatOption = Format.table) -> None:
    """List what claims are waiting for, from whom, and what happens if the day passes."""
    found = connect().items("/passthrough/deadlines", ClaimDeadline, as_at=as_at)
    names = ("due", "overdue", "claim", "what", "who", "otherwise", "clause")
    show_rows(map(dict, found), [*map(Column, names)], format, empty="Nothing is due.")


def _show(found: ClaimDetail, format: Format) -> None:
    if format == Format.json:
        show_json(found.model_dump(mode="json"))
        return
    if format == Format.table:
        show_facts(
            {
                "Claim": found.claim,
                "Status": found.status,
                "Description": found.notice.description,
                "Decide by": found.decide_by,
                "Takes effect": found.takes_effect,
            }
        )
    show_assessment(found.notice, found.assessment, format)
    if format == Format.table:
        show_rows(map(dict, found.years), [Column("year"), *_AMOUNTS], format, empty="No amounts.")
        steps = [*map(Column, ("recorded_at", "by", "step", "day", "detail"))]
        show_rows(map(dict, found.history), steps, format)
