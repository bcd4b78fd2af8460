"""Folds token events into rows, and reads them back for deciding."""

from collections.abc import Sequence

from sqlalchemy import Column, MetaData, Text, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_console.access.decisions import TokenDecider
from haulage_contracts.tokens import Grant, TokenCreated, TokenRevoked
from haulage_runtime.events import LoggedEvent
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


def project(logged: LoggedEvent, rows: Rows) -> None:
    match event := logged.data:
        case TokenCreated(grant=grant):
            by = logged.cause.authid
            rows.add(tokens, logged, event.digest, grant.name, grant.role, grant.retailer, by)
        case TokenRevoked():
            rows.end(tokens, logged, event.digest)


async def open_decider(
    database: AsyncConnection, partition: int, _: Sequence[Input]
) -> TokenDecider:
    rows = (await database.execute(select(tokens).order_by(tokens.c.sequence))).all()
    made = (
        TokenCreated(grant=Grant(name=r.name, role=r.role, retailer=r.retailer), digest=r.digest)
        for r in rows
    )
    return TokenDecider(made, (row.digest for row in rows if row.ended_at))
