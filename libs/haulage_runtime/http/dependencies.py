"""What a service's routes ask for: its projection, and the time to look at it from."""

from collections.abc import AsyncIterator
from typing import Annotated

from fastapi import Depends, Query, Request
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.values import Moment
from haulage_runtime.store.database import Database


def _database(request: Request) -> Database:
    database: Database = request.app.state.runtime.database
    return database


Projection = Annotated[Database, Depends(_database)]
"""For work that outlives its route, such as a stream. It opens its own snapshot."""


async def _snapshot(projection: Projection) -> AsyncIterator[AsyncConnection]:
    async with projection.snapshot() as database:
        yield database


Snapshot = Annotated[AsyncConnection, Depends(_snapshot, scope="function")]


async def _turn_to_download(projection: Projection) -> AsyncIterator[None]:
    async with projection.turn_to_download():
        yield


IN_TURN = Depends(_turn_to_download, scope="function")
"""A route that writes a large file lists this, and so queues before it takes a connection."""
AsAt = Annotated[Moment | None, Query(description="Answer as things were known at this time.")]
