"""`haulage party`: who bills and who is billed, and the market's codes."""

from datetime import date
from typing import Annotated

import typer

from haulage_cli.client import connect
from haulage_cli.terminal.options import (
    AsAtOption,
    NetworkOption,
    NoteOption,
    YesOption,
    day_option,
)
from haulage_cli.terminal.output import CannotRun, Column, Format, FormatOption, say, show_rows
from haulage_cli.terminal.wording import confirm
from haulage_contracts.api.billing import MarketCode, RegisteredParty
from haulage_contracts.parties import Party, PartyKind, WithdrawParty

app = typer.Typer(help="List and withdraw parties. `import parties` records them.")

KindOption = Annotated[PartyKind | None, typer.Option(help="Only a party of this kind.")]

_NAMING = (Column("code"), Column("kind"), Column("from", optional=True))
_IN_A_TABLE = (
    Column("legal_name"),
    Column("abn", "ABN"),
    Column("participant_id", optional=True),
    Column("payment_business_days", "Business days to pay", numeric=True, optional=True),
    Column("bsb", "BSB", optional=True),
    Column("account_number", optional=True),
)


@app.command("list")
def list_parties(
    kind: KindOption = None, as_at: AsAtOption = None, format: FormatOption = Format.table
) -> None:
    """List each party's details from each day. CSV has them all, in a form that can be imported."""
    found = connect().items("/billing/parties", RegisteredParty, as_at=as_at)
    rows = (
        dict(each) | dict(each.party) | {"from": each.first_day}
        for each in found
        if kind in (None, each.kind)
    )
    details = _IN_A_TABLE if format == Format.table else map(Column, Party.model_fields)
    show_rows(rows, [*_NAMING, *details], format, empty="No such party is registered.")


@app.command()
def withdraw(
    code: Annotated[str, typer.Argument(help="As `party list` shows it.")],
    kind: KindOption = None,
    first_day: Annotated[
        date | None, day_option("--from", "Only what was recorded from this day.")
    ] = None,
    note: NoteOption = None,
    yes: YesOption = False,
) -> None:
    """Take back what was recorded of a party. No invoice that has been issued changes."""
    client = connect()
    client.catch_up()
    named = {
        each.kind: each.code
        for each in client.items("/billing/parties", RegisteredParty)
        if each.code.casefold() == code.casefold() and kind in (None, each.kind)
    }
    if not named:
        raise CannotRun(f"There is no {kind or 'party'} {code}. `haulage party list` lists them.")
    if len(named) > 1:
        raise CannotRun(f"{code} is a {' and a '.join(named)}: give --kind.")
    ((kind, code),) = named.items()
    what = f"the details of {kind} {code}" + (f" from {first_day}" if first_day else "")
    confirm(f"Withdraw {'' if first_day else 'all '}{what}?", yes)
    client.command(WithdrawParty(kind=kind, code=code, first_day=first_day, note=note))
    say(f"Withdrew {what}.")


@app.command()
def codes(
    network: NetworkOption = None, as_at: AsAtOption = None, format: FormatOption = Format.table
) -> None:
    """List the market's codes for classes and services. `import codes` records them."""
    found = connect().items("/billing/market-codes", MarketCode, as_at=as_at)
    rows = (dict(each) for each in found if each.network == (network or each.network).lower())
    show_rows(rows, [*map(Column, MarketCode.model_fields)], format, empty="There is no such code.")
