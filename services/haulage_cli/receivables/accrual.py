"""`haulage accrual`: the revenue that has been earned and not yet invoiced."""

from datetime import date
from typing import Annotated

from haulage_cli.billing.estimate import say_methods
from haulage_cli.client import connect
from haulage_cli.receivables.statement import figures
from haulage_cli.terminal.options import AsAtOption, NetworkOption, RetailerOption, day_option
from haulage_cli.terminal.output import CannotRun, Column, Format, FormatOption, show_rows
from haulage_contracts.api.estimates import Accrual

_COLUMNS = [
    Column("network"),
    Column("tariff_class", "Class"),
    Column("retailer"),
    *figures("uninvoiced", "read_later", "estimated"),
    Column("estimated_gj", "Estimated GJ", numeric=True),
    *figures("total"),
]


def accrual(
    day: Annotated[date, day_option("--at", "To the end of this gas day.")],
    first_day: Annotated[date | None, day_option("--from", "Estimate no earlier day.")] = None,
    network: NetworkOption = None,
    retailer: RetailerOption = None,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Show revenue earned and not yet invoiced, before GST and with unread gas. Posts nothing."""
    if first_day and day < first_day:
        raise CannotRun(f"--from {first_day} is after --at {day}. Give the earlier day first.")
    query = {"first_day": first_day, "last_day": day, "network": network, "retailer": retailer}
    client = connect()
    client.catch_up()  # A read that metering has and billing lacks would be counted by neither.
    found = client.get("/accrual", Accrual, **query, as_at=as_at)
    total = [found.total] if format == Format.table and len(found.rows) > 1 else []
    empty = f"Nothing had been earned and not invoiced by {day}."
    show_rows(map(dict, [*found.rows, *total]), _COLUMNS, format, empty=empty)
    say_methods(found.methods, found.warnings)
