"""`haulage transmission interest`."""

import re
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated

import typer

from haulage_cli.schedules.sources import TransmissionOption, transmission_schedule
from haulage_cli.terminal.options import day_option
from haulage_cli.terminal.output import Column, Format, FormatOption, say, show_json, show_rows
from haulage_contracts.flows import InterestBasis, InterestSubmitted
from haulage_contracts.values import dollars

# The readers and the rating library are imported where they are used, so that --help is quick.
if TYPE_CHECKING:
    pass


def _figure(text: str) -> Decimal:
    if not re.fullmatch(r"-?[0-9]{1,12}(\.[0-9]{1,6})?", text):
        raise typer.BadParameter(f"{text!r} is not a plain number such as 8.5")
    return Decimal(text)


def interest(
    amount: Annotated[
        Decimal, typer.Option(parser=_figure, metavar="DOLLARS", help="Negative for a credit.")
    ],
    due_on: Annotated[date, day_option("--due-on", "When the original invoice was due.")],
    settled_on: Annotated[date, day_option("--settled-on", "When it was paid or put right.")],
    reference_rate: Annotated[
        Decimal, typer.Option(parser=_figure, metavar="PERCENT", help="Before the margin.")
    ],
    bill: Annotated[bool, typer.Option("--bill", help="Put it on the next invoice.")] = False,
    shipper: Annotated[str | None, typer.Option(help="Whom to bill.")] = None,
    reference: Annotated[
        str | None, typer.Option(help="Such as the late invoice. Use it again to correct it.")
    ] = None,
    restate: Annotated[
        bool, typer.Option("--restate", help="Go back to figures that were since corrected.")
    ] = False,
    schedule: TransmissionOption = "vts-2013",
    format: FormatOption = Format.table,
) -> None:
    """Work out the interest on a late payment or a corrected error. Only --bill needs a stack."""
    from haulage_rating import transmission

    if (cents := amount * 100) != int(cents):
        raise typer.BadParameter("give whole cents", param_hint="--amount")
    version = transmission_schedule(schedule)
    line = transmission.interest(version, int(cents), due_on, settled_on, reference_rate)
    if bill and shipper and reference:
        basis = InterestBasis(
            amount=amount, due_on=due_on, settled_on=settled_on, reference_percent=reference_rate
        )
        now = datetime.now(UTC) if restate else None
        _bill(
            InterestSubmitted(shipper=shipper, reference=reference, basis=basis, calculated_at=now)
        )
    elif bill or shipper or reference or restate:
        raise typer.BadParameter("to bill interest, give all of --bill, --shipper and --reference")
    row = {
        "amount": dollars(int(cents)),
        "rate": line.rate,
        "fraction": line.fraction,
        "interest": dollars(line.amount_cents),
        "clause": line.clause,
    }
    if format == Format.json:
        show_json(row)
    else:
        show_rows([row], [Column(key, numeric=key != "clause") for key in row], format)


def _bill(sent: InterestSubmitted) -> None:
    from haulage_cli.client import connect

    outcome = connect().command(sent, "Billing")
    if outcome.outcome == "duplicate":
        say("Those figures were recorded before, so nothing changed. --restate goes back to them.")
    elif outcome.outcome == "held":
        say(f"It is recorded, and held: {outcome.reason}.")
    else:
        remark = f"; {outcome.reason}" if outcome.reason else ""
        say(f"It is recorded for {sent.shipper}, at the approved schedule's margin{remark}.")
