"""`haulage heating-values`."""

from typing import Annotated

import typer

from haulage_cli.client import connect
from haulage_cli.terminal.options import AsAtOption, FromOption, ToOption, check_period
from haulage_cli.terminal.output import Column, Format, FormatOption, show_rows
from haulage_contracts.api.tariffs import DailyHeatingValue

_COLUMNS = Column("zone"), Column("gas_day"), Column("heating_value", numeric=True)


def heating_values(
    zone: Annotated[str | None, typer.Option(help="One heating value zone.")] = None,
    first_day: FromOption = None,
    last_day: ToOption = None,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """List each zone's daily heating values, in MJ a cubic metre, latest day first."""
    check_period(first_day, last_day)
    query = {"zone": zone, "first_day": first_day, "last_day": last_day, "as_at": as_at}
    found = connect().items("/tariffs/heating-values", DailyHeatingValue, **query)
    empty = "There are none. `haulage import heating-values` records them."
    show_rows(map(dict, found), _COLUMNS, format, empty=empty)
