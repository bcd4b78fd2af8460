"""`haulage statement`, `receivables` and `exposure`."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Annotated

import typer

from haulage_cli.client import connect
from haulage_cli.terminal.options import AsAtOption, NetworkOption, RetailerOption, day_option
from haulage_cli.terminal.output import Column, Format, FormatOption, say, show_json, show_rows
from haulage_cli.terminal.wording import show_facts
from haulage_contracts.api.receivables import Exposure, Receivables, Statement

OnOption = Annotated[date | None, day_option("--on", "At the end of this day. Today unless given.")]


def figures(*keys: str) -> list[Column]:
    return [Column(key, numeric=True) for key in keys]


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"Warning: {warning}.")


_LINES = [*map(Column, ("day", "kind", "invoice", "reference")), *figures("amount", "balance")]
_OWING = [
    *map(Column, ("invoice", "due_on")),
    *figures("total", "paid", "set_off", "owing", "overdue", "disputed", "interest"),
]
_AGED = [
    *map(Column, ("network", "retailer")),
    *figures("not_due", "no_due_date"),
    Column("days_1_to_30", "1-30", numeric=True),
    Column("days_31_to_60", "31-60", numeric=True),
    Column("days_61_to_90", "61-90", numeric=True),
    Column("over_90_days", "Over 90", numeric=True),
    *figures("credit", "balance", "overdue", "disputed", "interest"),
]
_EXPOSURE = [
    *map(Column, ("network", "retailer")),
    *figures("balance", "uninvoiced", "exposure"),
    Column("credit_rating", "Rating", optional=True),
    Column("guarantee", numeric=True, optional=True),
    *figures("guarantee_limit", "uncovered"),
    Column("support"),
    *figures("undisputed_overdue"),
    *(Column(key, optional=True) for key in ("overdue_since", "suspend_from", "cure_by")),
]


def statement(
    retailer: Annotated[str, typer.Argument(help="A retailer's code, or a shipper's.")],
    on: OnOption = None,
    network: NetworkOption = None,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Show what one retailer owes: its invoices, payments, disputes and interest."""
    query = {"retailer": retailer, "on": on, "network": network, "as_at": as_at}
    found = connect().get("/billing/statement", Statement, **query)
    if format == Format.json:
        show_json(found.model_dump(mode="json"))
    else:
        title = f"Statement of {found.retailer} on {found.on}"
        empty = f"{found.retailer} had no invoice or payment by {found.on}."
        show_rows(map(dict, found.lines), _LINES, format, title=title, empty=empty)
    if format == Format.table:
        unsettled = [i for i in found.invoices if {i.owing, i.disputed, i.interest} != {"0.00"}]
        if unsettled:
            show_rows(map(dict, unsettled), _OWING, format, title="Not yet settled")
        _show_headlines(found)
    warn(found.warnings)


def receivables(
    on: OnOption = None,
    network: NetworkOption = None,
    retailer: RetailerOption = None,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Show what everyone owes, by days overdue."""
    query = {"retailer": retailer, "on": on, "network": network, "as_at": as_at}
    found = connect().get("/billing/receivables", Receivables, **query)
    title, empty = f"Receivables on {found.on}", f"No such invoice had been issued by {found.on}."
    show_rows(map(dict, found.items), _AGED, format, title=title, empty=empty)
    if format == Format.table and found.items:
        _show_headlines(found)
    warn(found.warnings)


def exposure(
    on: OnOption = None,
    network: NetworkOption = None,
    retailer: RetailerOption = None,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Set what each buyer owes against its credit rating or its guarantee."""
    query = {"retailer": retailer, "on": on, "network": network, "as_at": as_at}
    found = list(connect().items("/billing/exposure", Exposure, **query))
    show_rows(map(dict, found), _EXPOSURE, format, empty="No such buyer had been charged by then.")
    if any(each.suspend_from for each in found):
        say(f"The VTS's dates are for a notice given {f'on {on}' if on else 'today'}.")


def _show_headlines(found: Statement | Receivables) -> None:
    amounts = {
        "Balance": found.balance,
        "Overdue": found.overdue,
        "Disputed": found.disputed,
        "Interest, not yet billed": found.interest,
    }
    shown = {label: f"{Decimal(amount):,}" for label, amount in amounts.items()}
    width = max(map(len, shown.values()))
    show_facts({label: amount.rjust(width) for label, amount in shown.items()})
