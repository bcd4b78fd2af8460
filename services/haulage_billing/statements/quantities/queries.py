"""The statements of quantities that have been made."""

from datetime import datetime

from sqlalchemy import Column, Select, Text, select
from sqlalchemy.dialects.postgresql import distinct_on

from haulage_billing.tables import TABLES, Key
from haulage_contracts.quantities import QuantitiesStated
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import Rows, history_table, recorded_by

quantities = history_table(
    "quantities",
    TABLES,
    Column("network", Key, nullable=False),
    Column("year", Key, nullable=False),
    Column("body", Text, nullable=False),
    Column("by", Text),
)


def project_quantities(logged: LoggedEvent, rows: Rows) -> None:
    if isinstance(event := logged.data, QuantitiesStated):
        body = event.model_dump_json()
        rows.add(quantities, logged, event.network, event.year, body, logged.cause.authid)


def latest_statements(as_at: datetime | None = None) -> Select[tuple[object, ...]]:
    """The latest for each network and year."""
    subject = (quantities.c.network, quantities.c.year)
    query = select(quantities).where(recorded_by(quantities, as_at)).ext(distinct_on(*subject))
    return query.order_by(*subject, quantities.c.sequence.desc())
