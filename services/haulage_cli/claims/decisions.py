"""The commands of `haulage claim` that record the regulator's decisions."""

from datetime import date, datetime
from decimal import Decimal
from typing import Annotated

import typer

from haulage_cli.client import Client, connect
from haulage_cli.terminal.options import day_option
from haulage_cli.terminal.output import say
from haulage_contracts import claims
from haulage_contracts.api.passthrough import ClaimDetail
from haulage_contracts.periods import market_day
from haulage_files.tables.numbers import Notation, parse_number

app = typer.Typer()

ClaimArgument = Annotated[str, typer.Argument(help="A claim's name.")]
On = Annotated[date | None, day_option("--on", "The day of the decision. Today, if not given.")]
Reason = Annotated[str, typer.Option(help="Why, for the record.")]


def parse_figure(text: str) -> Decimal:
    """Reads a figure as people write it: `$1,500,000`, or `8%` for 0.08."""
    try:
        figure = parse_number(text.strip(), Notation())
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None
    return figure.scaleb(-2) if "%" in text else figure


def parse_dollars(text: str) -> Decimal:
    if "%" in text:
        raise typer.BadParameter(f"{text!r} is not an amount of dollars")
    return parse_figure(text)


def fetch(client: Client, claim: str, as_at: datetime | None = None) -> ClaimDetail:
    return client.get(f"/passthrough/claims/{claim}", ClaimDetail, as_at=as_at)


def send(command: claims.ClaimMessage) -> ClaimDetail:
    """Sends a command, and returns the claim as it then is."""
    client = connect()
    if client.command(command).outcome == "duplicate":
        say("That had already been recorded.")
    return fetch(client, command.claim)


@app.command()
def extend(
    claim: ClaimArgument,
    until: Annotated[date, day_option("--until", "The new last day for a decision.")],
    reason: Reason,
    on: On = None,
) -> None:
    """Give the regulator more time."""
    found = send(
        claims.ExtendClaim(claim=claim, day=on or market_day(), until=until, reason=reason)
    )
    say(f"{found.claim} is to be decided by {found.decide_by}.")


@app.command()
def determine(
    claim: ClaimArgument,
    on: On = None,
    amount: Annotated[
        list[str] | None,
        typer.Option(metavar="[YEAR=]DOLLARS", help="A part: one total, or once for each year."),
    ] = None,
    yes: Annotated[
        list[str] | None,
        typer.Option(metavar="FACTOR", help="Answer yes on the checklist; `all` is the rest."),
    ] = None,
    no: Annotated[list[str] | None, typer.Option(metavar="FACTOR", help="Answer no.")] = None,
    reason: Annotated[str | None, typer.Option(help="Needed for a part, or with a no.")] = None,
) -> None:
    """Approve a claim in whole or in part, answering the regulator's checklist."""
    if both := set(yes or ()) & set(no or ()):
        raise typer.BadParameter(f"{min(both)} is answered both yes and no")
    written = (each.rpartition("=") for each in amount or ())
    parts = [(year, parse_dollars(dollars)) for year, _, dollars in written]
    if len(totals := [part for year, part in parts if not year]) > 1:
        raise typer.BadParameter("give one total, or YEAR=DOLLARS for each", param_hint="--amount")
    answers = dict.fromkeys(yes or (), True)
    if answers.pop("all", False):
        answers |= {each.factor: True for each in fetch(connect(), claim).assessment.checklist}
    command = claims.DetermineClaim(
        claim=claim,
        day=on or market_day(),
        answers=answers | dict.fromkeys(no or (), False),
        amount=totals[0] if totals else None,
        by_year=tuple(claims.YearAmount(year=year, amount=part) for year, part in parts if year),
        reason=reason,
    )
    _say_approved(send(command))


@app.command()
def reject(claim: ClaimArgument, reason: Reason, on: On = None) -> None:
    """Record that the regulator rejected or disallowed a claim."""
    found = send(claims.RejectClaim(claim=claim, day=on or market_day(), reason=reason))
    say(f"{found.claim} is rejected.")


@app.command()
def deem(claim: ClaimArgument) -> None:
    """Confirm a deemed approval, for a claim that was entered after its deadline."""
    _say_approved(send(claims.DeemClaim(claim=claim)))


@app.command()
def true_up(
    claim: ClaimArgument,
    year: Annotated[str, typer.Option(help="The year whose cost was a forecast.")],
    actual: Annotated[
        Decimal,
        typer.Option(parser=parse_dollars, metavar="DOLLARS", help="Net of recoveries and limits."),
    ],
) -> None:
    """Replace a forecast cost with the actual one. The next adjustment takes the difference."""
    _say_approved(send(claims.TrueUpClaim(claim=claim, year=year, actual=actual)))


def _say_approved(found: ClaimDetail) -> None:
    say(
        f"{found.claim} is {found.status}: {found.approved} of {found.claimed} is approved from "
        f"{found.takes_effect}, and {found.outstanding} is not yet in prices."
    )
