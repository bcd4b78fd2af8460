"""`haulage variation quantities`."""

from decimal import Decimal
from typing import Annotated

import typer

from haulage_cli.client import connect
from haulage_cli.terminal.options import AsAtOption
from haulage_cli.terminal.output import Column, Format, FormatOption, say, show_json, show_rows
from haulage_cli.terminal.wording import counted
from haulage_cli.variation.basis import YearArgument
from haulage_contracts.api.variations import Quantities
from haulage_contracts.quantities import BilledQuantity, QuantitiesStated, StateQuantities
from haulage_contracts.values import dollars, gigajoules

_QUARTERS = ("q1", "q2", "q3", "q4")
_COLUMNS = (
    Column("tariff"),
    Column("component"),
    Column("unit", "Price's unit"),
    *(Column(name, numeric=True) for name in (*_QUARTERS, "quantity", "revenue")),
)


def quantities(
    network: Annotated[str, typer.Argument(help="Such as jgn.")],
    year: YearArgument,
    show: Annotated[
        bool, typer.Option("--show", help="Show the last statement, and make no new one.")
    ] = False,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """State a year's billed quantities from the ledger, for notices to be tested on."""
    client, asked = connect(), StateQuantities(network=network, year=year)
    if not (show or as_at):
        client.catch_up("Billing")
        if client.command(asked, "Adding up the ledger").outcome == "duplicate":
            say("Nothing has changed since the last statement.")
        client.catch_up()  # Tariffs follows billing, but is waited for before it.
    path = f"/billing/quantities/{asked.network}/{asked.year}"
    stated = client.get(path, Quantities, as_at=as_at).stated
    rows = [_row(each) for each in stated.quantities]
    if format == Format.json:
        totals = {"gj": gigajoules(stated.energy_mj), "revenue": dollars(stated.revenue_cents)}
        about = stated.model_dump(mode="json", exclude={"energy_mj", "revenue_cents"})
        show_json(about | totals | {"quantities": rows})
    else:
        show_rows(rows, _COLUMNS, format)
        say(_described(stated))


def _row(billed: BilledQuantity) -> dict[str, object]:
    return {
        **billed.model_dump(include={"tariff", "component", "unit"}),
        **dict(zip(_QUARTERS, billed.quarters, strict=True)),
        "quantity": billed.quantity,
        "revenue": dollars(billed.revenue_cents),
    }


def _described(stated: QuantitiesStated) -> str:
    said = (
        f"Statement {stated.statement}: {counted(stated.charges, 'charge')} for {stated.billed}, "
        f"${Decimal(dollars(stated.revenue_cents)):,} on {Decimal(gigajoules(stated.energy_mj)):,} "
        f"GJ, at the ledger's cut {'/'.join(map(str, stated.cut))}."
    )
    if stated.gap_days:
        said += f" No gas is billed on {counted(stated.gap_days, 'day')} in between."
    return f"{said} It leaves out {counted(stated.held, 'held charge')}." if stated.held else said
