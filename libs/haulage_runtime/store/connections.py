"""Connections to PostgreSQL that never wait for ever, and are never waited on for ever."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

import asyncpg
from sqlalchemy.ext.asyncio import AsyncConnection, AsyncEngine, create_async_engine

from haulage_runtime.faults import Outage
from haulage_runtime.retries import deadline, silence

CONNECT_SECONDS = 10


def engine(url: str, schema: str, **options: Any) -> AsyncEngine:
    session = {
        "search_path": schema,
        "timezone": "UTC",
        "jit": "off",
        # A frozen process must not keep its locks, or its snapshot, for ever.
        "idle_in_transaction_session_timeout": "15min",
    }

    # asyncpg reads the URL itself, so that libpq's options (sslmode and the rest) all work.
    async def connect() -> Any:
        dsn = url.replace("postgresql+asyncpg:", "postgresql:", 1)
        async with deadline("PostgreSQL", CONNECT_SECONDS):
            try:
                return await asyncpg.connect(dsn, server_settings=session)
            except OSError as error:
                raise Outage(f"PostgreSQL cannot be reached: {error}") from None
            except ValueError:  # Its message quotes the part at fault, which may be the password.
                raise Outage(
                    "HAULAGE_DATABASE_URL cannot be read; percent-encode its password"
                ) from None

    return create_async_engine("postgresql+asyncpg://", async_creator=connect, **options)


async def driver(database: AsyncConnection) -> Any:
    """The asyncpg connection underneath, for COPY."""
    return (await database.get_raw_connection()).driver_connection


@asynccontextmanager
async def transaction(database: AsyncConnection, seconds: float) -> AsyncIterator[None]:
    """Cuts the connection at the deadline. Cancelling a query would wait for the server too."""
    loop = asyncio.get_running_loop()
    cutting = loop.call_later(seconds, (await driver(database)).terminate)
    try:
        async with database.begin():
            yield
    except Exception:
        if loop.time() >= cutting.when():
            raise silence("PostgreSQL", seconds) from None
        raise
    finally:
        cutting.cancel()
