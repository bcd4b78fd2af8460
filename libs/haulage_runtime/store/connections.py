"""Connections to PostgreSQL that never wait for ever, and are never waited on for ever."""

import asyncio
import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cached_property
from typing import Any

import asyncpg
from sqlalchemy.ext.asyncio import AsyncConnection, AsyncEngine, create_async_engine

from haulage_runtime.faults import Outage
from haulage_runtime.retries import deadline, silence
from haulage_runtime.store.database_url import DatabaseUrl, Host, read_url, unreadable

_SESSION = {
    "timezone": "UTC",
    "jit": "off",
    # A frozen process must not keep its locks, or its snapshot, for ever.
    "idle_in_transaction_session_timeout": "15min",
}
_SET = "SELECT set_config(name, value, false) FROM unnest($1::text[], $2::text[]) s(name, value)"
_HOST_IS_AWAY = (OSError, asyncpg.CannotConnectNowError, asyncpg.ConnectionDoesNotExistError)


class _Connector:
    """Tries the URL's hosts in turn, starting with the one that last answered."""

    def __init__(self, url: str, schema: str) -> None:
        self._text, self._session = url, _SESSION | {"search_path": schema}
        self._first = 0

    @cached_property
    def _url(self) -> DatabaseUrl:
        return read_url(self._text)

    async def connect(self) -> Any:
        hosts, first, reasons = self._url.hosts, self._first, []
        for number in (*range(first, len(hosts)), *range(first)):
            try:
                connection = await self._connect_to(hosts[number])
            except Outage as outage:
                reasons.append(f"{outage} ({hosts[number]})" if len(hosts) > 1 else str(outage))
            except asyncio.CancelledError:
                # A health check gives up before a silent host's time does. The next tries another.
                if self._first == first:
                    self._first = (number + 1) % len(hosts)
                raise
            else:
                self._first = number
                return connection
        raise Outage("; ".join(reasons))

    async def _connect_to(self, host: Host) -> Any:
        async with deadline("PostgreSQL", self._url.connect_seconds):
            try:
                connection = await asyncpg.connect(self._url.dsn, host=host.name, port=host.port)
                await self._set_up(connection)
            except _HOST_IS_AWAY as error:
                raise Outage(f"PostgreSQL cannot be reached: {error}") from None
            except asyncpg.TargetServerAttributeNotMatched:
                raise Outage("PostgreSQL is read-only, or fails target_session_attrs") from None
            except ValueError as error:  # Most quote the part at fault, which may be the password.
                names_an_option = str(error).startswith("`")
                raise (unreadable(str(error)) if names_an_option else unreadable()) from None
        return connection

    async def _set_up(self, connection: Any) -> None:
        try:
            # asyncpg has no setting for keepalives, and no public way to its socket.
            link = connection._transport.get_extra_info("socket")
            if link.family != socket.AF_UNIX:
                for option in self._url.socket_options:
                    link.setsockopt(*option)
            # PgBouncer refuses these as parameters of the connection.
            await connection.execute(_SET, list(self._session), list(self._session.values()))
        except BaseException:
            connection.terminate()
            raise


def engine(url: str, schema: str, **options: Any) -> AsyncEngine:
    connect = _Connector(url, schema).connect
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
