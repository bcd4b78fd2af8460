"""Projection tables. A row of history is added by one event, and may be ended by another."""

from collections import defaultdict
from datetime import datetime
from operator import add
from typing import Any

from sqlalchemy import (
    BigInteger,
    Column,
    ColumnElement,
    DateTime,
    Index,
    MetaData,
    SmallInteger,
    Table,
    Text,
    and_,
    or_,
)
from sqlalchemy.schema import SchemaItem

from haulage_runtime.events import LoggedEvent


def history_table(name: str, metadata: MetaData, *items: SchemaItem) -> Table:
    """A table whose rows say which event added them and which, if any, ended them."""
    return Table(
        name,
        metadata,
        Column("partition", SmallInteger, nullable=False),
        Column("sequence", BigInteger, nullable=False),
        Column("recorded_at", DateTime(timezone=True), nullable=False),
        *items,
        Column("ended_sequence", BigInteger),
        Column("ended_at", DateTime(timezone=True)),
    )


def totals_table(name: str, metadata: MetaData, *items: SchemaItem) -> Table:
    """Running sums for each partition. List the key's columns first, then the sums."""
    return Table(
        name,
        metadata,
        Column("partition", SmallInteger, primary_key=True),
        *items,
        Column("sequence", BigInteger, nullable=False),
    )


def recorded_by(table: Any, as_at: datetime | None) -> ColumnElement[bool]:
    """Rows that had been added at a time, whether or not they had ended."""
    column = table.c.recorded_at
    return column.is_not(None) if as_at is None else column <= as_at  # type: ignore[no-any-return]


def live(table: Any, as_at: datetime | None = None) -> ColumnElement[bool]:
    """Rows that stood at a time, or stand now."""
    unended: ColumnElement[bool] = table.c.ended_at.is_(None)
    if as_at is None:
        return unended
    return and_(table.c.recorded_at <= as_at, or_(unended, table.c.ended_at > as_at))


class Rows:
    """The changes that a batch of events makes to a projection."""

    def __init__(self) -> None:
        self.added: dict[Table, list[tuple[object, ...]]] = defaultdict(list)
        self.ended: dict[Table, list[tuple[object, ...]]] = defaultdict(list)
        self.totals: dict[Table, dict[tuple[object, ...], tuple[int, ...]]] = defaultdict(dict)

    def add(self, table: Table, logged: LoggedEvent, *values: object) -> None:
        """The values are the table's own columns, in order."""
        self.added[table].append((logged.partition, logged.sequence, logged.time, *values))

    def end(self, table: Table, logged: LoggedEvent, *primary_key: object) -> None:
        self.ended[table].append((logged.sequence, logged.time, *primary_key))

    def count(
        self, table: Table, logged: LoggedEvent, key: tuple[object, ...], *amounts: int
    ) -> None:
        """Adds to the sums of a totals table."""
        totals, key = self.totals[table], (logged.partition, *key)
        if sums := totals.get(key):
            totals[key] = (*map(add, sums, amounts), logged.sequence)
        else:
            totals[key] = (*amounts, logged.sequence)


RUNTIME_TABLES = MetaData()

outcomes = history_table(
    "outcomes",
    RUNTIME_TABLES,
    Column("source", Text(collation="C"), nullable=False),
    Column("id", Text(collation="C"), nullable=False),
    Column("authid", Text),
    Column("outcome", Text, nullable=False),
    Column("reason", Text),
    Column("fate", Text),
    Index("outcomes_by_submission", "source", "id"),
)
Index(
    "outcomes_rejected", outcomes.c.recorded_at, postgresql_where=outcomes.c.outcome == "rejected"
)
commands = history_table(
    "judged_commands",
    RUNTIME_TABLES,
    Column("fingerprint", Text(collation="C"), nullable=False, index=True),
    Column("rejection", Text),
)


def project_outcome(logged: LoggedEvent, rows: Rows) -> None:
    """Records what became of a submission, and any hold or warning that it met further on."""
    if logged.place is None or not logged.data.TELLS_OUTCOME:
        return
    outcome, reason = logged.data.outcome
    if logged.command:
        rows.add(commands, logged, logged.command, reason if outcome == "rejected" else None)
    if outcome != "forwarded" and (outcome != "accepted" or reason or logged.place.is_in_inbox):
        authid, _, source, id, _ = logged.cause
        fate = getattr(logged.data, "fate", None)
        rows.add(outcomes, logged, source or "", id or "", authid, outcome, reason, fate)
