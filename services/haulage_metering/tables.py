"""The metering projection."""

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Date,
    DateTime,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    SmallInteger,
    Text,
    literal_column,
)

from haulage_runtime.store.tables import history_table

TABLES = MetaData()

# Every submission of a point. Its first columns are those of a `Record`.
records = history_table(
    "records",
    TABLES,
    Column("mirn", Text(collation="C"), primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("kind", Text, nullable=False),
    Column("calculated_at", DateTime(timezone=True), nullable=False),
    Column("fingerprint", BigInteger, nullable=False),
    Column("first_day", Date),
    Column("last_day", Date),
    Column("energy_mj", BigInteger),
    Column("read_type", Text),
    Column("body", Text, nullable=False),
    Column("received_at", DateTime(timezone=True), nullable=False),
    Column("has_own_time", Boolean, nullable=False),
    Column("import_id", Text(collation="C")),
    Column("line", Integer),
    Column("meter", Text),
    Column("highest_hour_mj", BigInteger),
    Column("rules", SmallInteger, nullable=False),
    Column("last_cover", Integer, nullable=False),
    Column("customer", Text(collation="C"), doc="In lower case, for searching."),
    Column("hv_zone", Text(collation="C")),
    Column("by", Text),
    Column("warning", Text),
)
# A literal, since a prepared statement's parameter would not match the partial index.
IS_POINT = records.c.kind == literal_column("'point'")
Index("records_of_points", records.c.mirn, records.c.recorded_at, postgresql_where=IS_POINT)
Index(
    "records_by_customer",
    records.c.customer,
    records.c.mirn,
    postgresql_where=records.c.customer.is_not(None),
)

Index("records_by_import", records.c.import_id, postgresql_where=records.c.import_id.is_not(None))

Index(
    "records_by_zone",
    records.c.mirn,
    records.c.hv_zone,
    postgresql_where=records.c.hv_zone.is_not(None),
)

# Usage and holds, in effect and ended. After the MIRN come the columns of a `Cover`.
coverage = history_table(
    "coverage",
    TABLES,
    Column("mirn", Text(collation="C"), primary_key=True),
    Column("first_day", Date, nullable=False),
    Column("last_day", Date, nullable=False),
    Column("number", Integer, primary_key=True),
    Column("fingerprint", BigInteger, nullable=False),
    Column("record", Integer, nullable=False),
    Column("cause", Text),
    Column("service", Text),
    Column("reason", Text),
    Column("detail", Text),
    Column("packed", LargeBinary, doc="For estimates, which read these by the million."),
)
IS_HOLD = coverage.c.cause.is_not(None)
Index(
    "coverage_held",
    coverage.c.mirn,
    coverage.c.first_day,
    coverage.c.number,
    postgresql_where=IS_HOLD,
)
