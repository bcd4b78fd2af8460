"""Folds the heating values that each partition has noted, and loads them again."""

from collections.abc import Collection
from datetime import datetime
from decimal import Decimal

from sqlalchemy import BigInteger, Column, Date, Index, Text, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.heating_values import ConversionAdvanced, HeatingValuesNoted
from haulage_metering.heating.values import HeatingValues
from haulage_metering.tables import TABLES
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import Rows, history_table, recorded_by

# The latest row for a zone and day holds.
heating_values = history_table(
    "heating_values",
    TABLES,
    Column("zone", Text(collation="C"), nullable=False),
    Column("day", Date, nullable=False),
    Column("value", Text),
    Index("heating_values_by_zone", "partition", "zone"),
    Index("heating_values_in_order", "partition", "sequence"),
)

conversion_steps = history_table(
    "conversion_steps",
    TABLES,
    Column("after", BigInteger, nullable=False),
    Column("up_to", BigInteger, nullable=False),
    Column("mirn", Text),
    Index("conversion_steps_in_order", "partition", "sequence"),
)


def project_heating_values(logged: LoggedEvent, rows: Rows) -> None:
    match event := logged.data:
        case HeatingValuesNoted():
            for each in event.values:
                value = None if each.heating_value is None else str(each.heating_value)
                rows.add(heating_values, logged, each.zone, each.gas_day, value)
        case ConversionAdvanced():
            rows.add(conversion_steps, logged, event.after, event.up_to, event.mirn)


async def load_heating_values(
    database: AsyncConnection, partition: int, zones: Collection[str], as_at: datetime | None = None
) -> HeatingValues:
    if not zones:
        return HeatingValues()
    c = heating_values.c
    chosen = c.partition == partition, c.zone.in_(zones), recorded_by(heating_values, as_at)
    rows = await database.execute(
        select(c.zone, c.day, c.value).where(*chosen).order_by(c.sequence)
    )
    return HeatingValues((zone, day, value and Decimal(value)) for zone, day, value in rows)
