"""Folds every heating value that was submitted."""

from sqlalchemy import Column, Date, DateTime, Index, Integer, Text

from haulage_contracts.heating_values import HeatingValuesChanged
from haulage_contracts.imports import import_of
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import Rows, history_table
from haulage_tariffs.tables import TABLES

# Undoing its import ends a row. Of the rest for one zone and day, the latest calculated prevails.
heating_values = history_table(
    "heating_values",
    TABLES,
    Column("record", Integer, primary_key=True),
    Column("zone", Text(collation="C"), nullable=False),
    Column("day", Date, nullable=False),
    Column("value", Text, nullable=False),
    Column("calculated_at", DateTime(timezone=True), nullable=False),
    Column("import_id", Text),
    Index("heating_values_by_day", "zone", "day"),
    Index("heating_values_by_import", "import_id"),
)


def project_heating_values(logged: LoggedEvent, rows: Rows, event: HeatingValuesChanged) -> None:
    if sent := event.submission:
        about = event.record, sent.zone, sent.gas_day, f"{sent.heating_value:f}"
        source = import_of(logged.cause.originsource)
        rows.add(heating_values, logged, *about, event.calculated_at, source)
    for record in event.withdrawn_records:
        rows.end(heating_values, logged, record)
