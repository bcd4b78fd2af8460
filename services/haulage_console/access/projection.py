"""Folds token events into rows, and reads them back for deciding."""

from collections.abc import Sequence

from sqlalchemy import Column, MetaData, Text, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_console.access.decisions import TokenDesk
from haulage_contracts.tokens import Grant, TokenCreated, TokenRevoked
from haulage_runtime.events import Entry
from haulage_runtime.store.tables import Rows, history_table
from haulage_runtime.stream import Input

TABLES = MetaData()

tokens = history_table(
    "tokens",
    TABLES,
    Column("digest", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("role", Text, nullable=False),
    Column("retailer", Text),
    Column("by", Text),
)


def project(entry: Entry, rows: Rows) -> None:
    match event := entry.data:
        case TokenCreated(grant=grant):
            by = entry.cause.authid
            rows.add(tokens, entry, event.digest, grant.name, grant.role, grant.retailer, by)
        case TokenRevoked():
            rows.end(tokens, entry, event.digest)


async def open_desk(database: AsyncConnection, partition: int, _: Sequence[Input]) -> TokenDesk:
    rows = (await database.execute(select(tokens).order_by(tokens.c.sequence))).all()
    made = (
        TokenCreated(grant=Grant(name=r.name, role=r.role, retailer=r.retailer), digest=r.digest)
        for r in rows
    )
    return TokenDesk(made, (row.digest for row in rows if row.ended_at))
