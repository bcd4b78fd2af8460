"""The tariffs projection."""

from sqlalchemy import Column, Date, DateTime, MetaData, Text

from haulage_runtime.store.tables import history_table

TABLES = MetaData()

versions = history_table(
    "versions",
    TABLES,
    Column("version", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("network", Text, nullable=False),
    Column("title", Text, nullable=False),
    Column("first_day", Date, nullable=False),
    Column("last_day", Date, nullable=False),
    Column("text", Text, nullable=False),
)

# A version's status is that of its latest row. The table keeps its released name.
statuses = history_table(
    "standings",
    TABLES,
    Column("version", Text, nullable=False, index=True),
    Column("standing", Text, nullable=False),
    Column("by", Text),
    Column("reason", Text),
    Column("received_at", DateTime(timezone=True), nullable=False),
)

# Notices are few, so each is folded from its events when it is asked for.
variation_events = history_table(
    "variation_events",
    TABLES,
    Column("type", Text, nullable=False),
    Column("data", Text, nullable=False),
    Column("by", Text),
)

# Facts that tariffs has had from other services, or given them. The latest row for a type and a
# subject prevails. The table keeps its released name.
facts = history_table(
    "notes",
    TABLES,
    Column("type", Text, nullable=False),
    Column("subject", Text, nullable=False),
    Column("data", Text, nullable=False),
)
