"""The shippers' part of the metering projection."""

from sqlalchemy import BigInteger, Boolean, Column, Date, DateTime, Index, Integer, Text

from haulage_metering.tables import TABLES
from haulage_runtime.store.tables import history_table, totals_table

Key = Text(collation="C")

zone_notes = history_table(
    "zone_notes",
    TABLES,
    Column("standing", Text, nullable=False),
    Column("text", Text, nullable=False),
    Column("places_again", Boolean, nullable=False),
)
Index("zone_notes_in_order", zone_notes.c.partition, zone_notes.c.sequence)

# Every flow, notice, volume, interest and amendment. Its first columns are those of a `Slot`.
shipper_records = history_table(
    "shipper_records",
    TABLES,
    Column("kind", Key, nullable=False),
    Column("day", Date, nullable=False),
    Column("shipper", Key, nullable=False),
    Column("mirn", Key, nullable=False),
    Column("calculated_at", DateTime(timezone=True), nullable=False),
    Column("body", Text, nullable=False),
    Column("number", BigInteger, primary_key=True),
    Column("first_day", Date, nullable=False),
    Column("last_day", Date, nullable=False),
    Column("by", Text),
    Column("warning", Text),
    Column("import_id", Key),
    Column("line", Integer),
    Index("shipper_records_by_slot", "kind", "day", "shipper", "mirn"),
    Index("shipper_records_in_order", "shipper", "number"),
)
Index(
    "shipper_records_by_import",
    shipper_records.c.import_id,
    postgresql_where=shipper_records.c.import_id.is_not(None),
)

# A row for each record that a withdrawal or a restore names.
shipper_amendments = history_table(
    "shipper_amendments",
    TABLES,
    Column("number", BigInteger, primary_key=True),
    Column("target", BigInteger, primary_key=True),
    Column("action", Text, nullable=False),
    Column("shipper", Text, nullable=False),
    Column("calculated_at", DateTime(timezone=True), nullable=False),
    Index("shipper_amendments_by_target", "target"),
)

shipper_codes = totals_table(
    "shipper_codes",
    TABLES,
    Column("shipper", Key, primary_key=True),
    Column("records", BigInteger, nullable=False),
)

# Every total of a shipper's day. The latest stands.
shipper_days = history_table(
    "shipper_days",
    TABLES,
    Column("day", Date, nullable=False),
    Column("shipper", Key, nullable=False),
    Column("body", Text, nullable=False),
    Column("is_vacant", Boolean, nullable=False, doc="All the day's flows are withdrawn."),
    Index("shipper_days_in_order", "day", "shipper", "sequence"),
)

# Usage and holds, standing and ended.
shipper_coverage = history_table(
    "shipper_coverage",
    TABLES,
    Column("account", Key, primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("charges", Key, nullable=False),
    Column("first_day", Date, nullable=False),
    Column("last_day", Date, nullable=False),
    Column("fingerprint", BigInteger, nullable=False),
    Column("cause", Text),
    Column("reason", Text),
    Index("shipper_coverage_by_period", "charges", "first_day"),
)

# The work to do: a shipper's `day`, a month of `withdrawal`, a year of `injection`, or `interest`.
backlog = totals_table(
    "backlog",
    TABLES,
    Column("work", Key, primary_key=True),
    Column("day", Date, primary_key=True),
    Column("shipper", Key, primary_key=True),
    Column("changes", BigInteger, nullable=False, doc="Those that have not been taken in."),
    Column("size", BigInteger, nullable=False, doc="All that there have been."),
)
