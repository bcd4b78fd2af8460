"""The imports' part of the metering projection."""

from sqlalchemy import BigInteger, Column, Index, Integer, Text

from haulage_metering.tables import TABLES
from haulage_runtime.store.tables import history_table, totals_table

Key = Text(collation="C")

# Every description of an import. The latest holds.
descriptions = history_table(
    "import_descriptions",
    TABLES,
    Column("import_id", Key, nullable=False),
    Column("by", Text),
    Column("undoes", Key),
    Column("body", Text, nullable=False),
    Index("import_descriptions_by_import", "import_id"),
)

# It lists the imports that have rows, since the first release described none.
sizes = totals_table(
    "import_sizes",
    TABLES,
    Column("import_id", Key, primary_key=True),
    Column("rows", BigInteger, nullable=False),
)

# The rows that their sender should look at. Most rows have none of these.
remarks = history_table(
    "import_remarks",
    TABLES,
    Column("import_id", Key, nullable=False),
    Column("line", Integer, nullable=False),
    Column("account", Key),
    Column("record", BigInteger),
    Column("fate", Text, nullable=False),
    Column("reason", Text, nullable=False),
    Index("import_remarks_in_order", "import_id", "line"),
)

bad_rows = history_table(
    "import_bad_rows",
    TABLES,
    Column("import_id", Key, nullable=False),
    Column("line", Integer, nullable=False),
    Column("body", Text, nullable=False),
    Index("import_bad_rows_in_order", "import_id", "line"),
)
