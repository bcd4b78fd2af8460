"""The billing projection."""

from sqlalchemy import (
    ARRAY,
    BigInteger,
    Boolean,
    Column,
    Date,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    SmallInteger,
    Text,
    literal_column,
)

from haulage_runtime.store.tables import history_table, totals_table

TABLES = MetaData()

Key = Text(collation="C")

# Every edition of every charge, priced or held. A reversal ends the row.
charges = history_table(
    "charges",
    TABLES,
    Column("account", Key, primary_key=True),
    Column("usage", Integer, primary_key=True),
    Column("edition", Integer, primary_key=True),
    Column("first_day", Date, nullable=False),
    Column("last_day", Date, nullable=False),
    Column("energy_mj", BigInteger, nullable=False),
    Column("amount_cents", BigInteger, nullable=False),
    Column("network", Key, nullable=False),
    Column("retailer", Key, nullable=False),
    Column("kind", Key, nullable=False),
    Column("family", Key, nullable=False),
    Column("tariff_class", Key, nullable=False),
    Column("read_type", Text),
    Column("versions", Text, nullable=False),
    Column("held", Text),
    Column("why", Text, nullable=False),
    Column("service", Text),
    Column("demand_gj", Text),
    Column("variable_cents", BigInteger, nullable=False),
    Column("peak_cents", BigInteger, doc="The peak season's share of the variable part, if any."),
    Column("highest_hour_mj", BigInteger),
    Column("source", BigInteger, doc="A hash of the source of the submission that led to it."),
    Column("body", Text, nullable=False),
)
Index(
    "charges_held",
    *charges.primary_key,
    postgresql_where=charges.c.held.is_not(None),
)
# A literal, since a prepared statement's parameter would not match the partial index.
IS_A_SHIPPERS = charges.c.kind == literal_column("'transmission'")
Index("charges_of_shippers", *charges.primary_key, postgresql_where=IS_A_SHIPPERS)
# No schedule prices these, and they are numbered above all that metering numbers.
FIRST_MANUAL_USAGE = 1_000_001
IS_MANUAL = charges.c.usage >= literal_column(str(FIRST_MANUAL_USAGE))
Index("charges_made_by_hand", *charges.primary_key, postgresql_where=IS_MANUAL)

reversals = history_table(
    "reversals",
    TABLES,
    Column("account", Key, primary_key=True),
    Column("usage", Integer, primary_key=True),
    Column("edition", Integer, primary_key=True),
    Column("why", Text, nullable=False),
    Column("source", BigInteger),
)
Index("reversals_by_source", reversals.c.source, postgresql_where=reversals.c.source.is_not(None))

# The same charges as narrow rows, which a replay reads by the million (see `packing`).
# Days are ordinals. A held charge has one row. A run is the charge's segments in one class.
segments = history_table(
    "segments",
    TABLES,
    Column("site", BigInteger, primary_key=True),
    Column("usage", Integer, primary_key=True),
    Column("edition", Integer, primary_key=True),
    Column("number", SmallInteger, primary_key=True),
    Column("profile", BigInteger, nullable=False),
    Column("first_day", Integer, nullable=False),
    Column("last_day", Integer, nullable=False),
    Column("run_first_day", Integer, nullable=False),
    Column("run_last_day", Integer, nullable=False),
    Column("energy_mj", BigInteger, nullable=False),
    Column("amount_cents", BigInteger, nullable=False),
    Column("packed", LargeBinary, nullable=False),
)

profiles = totals_table(
    "profiles",
    TABLES,
    Column("profile", BigInteger, primary_key=True),
    Column("description", Key, primary_key=True),
    Column("segments", BigInteger, nullable=False),
)

revenue = totals_table(
    "revenue",
    TABLES,
    Column("month", Date, primary_key=True),
    Column("version", Key, primary_key=True),
    Column("tariff_class", Key, primary_key=True),
    Column("energy_mj", BigInteger, nullable=False),
    Column("amount_cents", BigInteger, nullable=False),
)

counts = totals_table(
    "counts",
    TABLES,
    Column("priced", BigInteger, nullable=False),
    Column("held", BigInteger, nullable=False),
)

noted_versions = history_table(
    "noted_versions",
    TABLES,
    Column("version", Text, nullable=False),
    Column("network", Text, nullable=False),
    Column("first_day", Date, nullable=False),
    Column("last_day", Date, nullable=False),
    Column("standing", Text, nullable=False),
    Column("text", Text, nullable=False),
)
Index("noted_versions_in_order", noted_versions.c.partition, noted_versions.c.sequence)

rebill_steps = history_table(
    "rebill_steps",
    TABLES,
    Column("note", BigInteger, nullable=False),
    Column("account", Key, nullable=False),
    Column("usage", Integer, nullable=False),
    Column("finished", Boolean, nullable=False),
)
Index("rebill_steps_in_order", rebill_steps.c.partition, rebill_steps.c.sequence)

runs = history_table(
    "runs",
    TABLES,
    Column("run", Integer, primary_key=True),
    Column("up_to", Date, nullable=False),
    Column("cut", ARRAY(BigInteger), nullable=False),
)

invoices = history_table(
    "invoices",
    TABLES,
    Column("number", Key, primary_key=True),
    Column("run", Integer, nullable=False),
    Column("network", Key, nullable=False),
    Column("retailer", Key, nullable=False),
    Column("submission", Text),
    Column("body", Text, nullable=False),
)

# An invoice's rows as they were recorded, some thousands to a part.
invoice_parts = history_table(
    "invoice_parts",
    TABLES,
    Column("number", Key, primary_key=True),
    Column("part", Integer, primary_key=True),
    Column("first_account", Key, nullable=False),
    Column("last_account", Key, nullable=False),
    Column("packed", Text, nullable=False),
)
