"""The tables of payments, reference rates and the journal's names."""

from collections.abc import Collection
from datetime import datetime

from sqlalchemy import (
    ARRAY,
    BigInteger,
    Column,
    ColumnElement,
    Date,
    FromClause,
    Index,
    Integer,
    Text,
    and_,
    any_,
    exists,
    literal,
)

from haulage_billing.tables import TABLES, Key
from haulage_runtime.store.tables import history_table, live, recorded_by

payments = history_table(
    "payments",
    TABLES,
    Column("reference", Key, primary_key=True),
    Column("edition", Integer, primary_key=True),
    Column("invoice", Key, nullable=False),
    Column("day", Date, nullable=False),
    Column("value_day", Date, nullable=False),
    Column("amount_cents", BigInteger, nullable=False),
    Column("kind", Key, nullable=False),
    Column("transaction_id", Text),
    Column("reverses", Key),
    Column("import_id", Key),
)
Index("payments_by_invoice", payments.c.invoice)
Index("payments_in_order", payments.c.sequence)
Index("payments_reversing", payments.c.reverses, postgresql_where=payments.c.reverses.is_not(None))

# The latest row for a network and day is in effect. One with no percent is a withdrawal.
reference_rates = history_table(
    "reference_rates",
    TABLES,
    Column("network", Key, nullable=False),
    Column("first_day", Date, nullable=False),
    Column("percent", Text),
    Column("import_id", Key),
)

# One row takes back a whole import, so undoing a million payments is one event.
undone_payments = history_table(
    "undone_payments", TABLES, Column("import_id", Key, nullable=False, index=True)
)

journal_names = history_table(
    "journal_names", TABLES, Column("account", Key, nullable=False), Column("name", Text)
)


def stands(table: FromClause, as_at: datetime | None = None) -> ColumnElement[bool]:
    """Chooses the payments or rates that have been neither withdrawn nor undone."""
    undone = exists().where(
        undone_payments.c.import_id == table.c.import_id,
        undone_payments.c.sequence > table.c.sequence,
        recorded_by(undone_payments, as_at),
    )
    return and_(live(table, as_at), ~undone)


def among(column: ColumnElement[str], values: Collection[str]) -> ColumnElement[bool]:
    """As `in_`, but with one parameter however many values there are."""
    return column == any_(literal(list(values), ARRAY(Text)))
