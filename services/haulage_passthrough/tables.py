"""The pass-through projection. Of several rows for one thing, the latest prevails."""

from sqlalchemy import Column, DateTime, Index, MetaData, Numeric, Text

from haulage_runtime.store.tables import history_table

TABLES = MetaData()

arrangements = history_table(
    "arrangements",
    TABLES,
    Column("name", Text, nullable=False),
    Column("text", Text, nullable=False),
)

# Claims are few, so each is folded from its events when it is asked for.
claim_events = history_table(
    "claim_events",
    TABLES,
    Column("claim", Text, nullable=False, index=True),
    Column("type", Text, nullable=False),
    Column("data", Text, nullable=False),
    Column("by", Text),
)

index_values = history_table(
    "index_values",
    TABLES,
    Column("series", Text(collation="C"), nullable=False),
    Column("scope", Text(collation="C"), nullable=False),
    Column("period", Text(collation="C"), nullable=False),
    Column("value", Numeric, nullable=False),
    Column("source", Text),
    Column("calculated_at", DateTime(timezone=True)),
    Column("by", Text),
    Index("index_values_by_period", "series", "period"),
)

pricings = history_table("pricings", TABLES, Column("data", Text, nullable=False))

adjustments = history_table(
    "adjustments",
    TABLES,
    Column("data", Text, nullable=False),
    Column("by", Text),
)
