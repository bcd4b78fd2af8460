"""A service's own schema in PostgreSQL: making it, dropping it, and reading it whole."""

import asyncio
import hashlib
from collections.abc import AsyncIterator, Mapping
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import asdict
from datetime import datetime
from uuid import uuid4

from sqlalchemy import NullPool, Table, func, insert, select, text
from sqlalchemy.exc import ProgrammingError
from sqlalchemy.exc import TimeoutError as PoolIsFull
from sqlalchemy.ext.asyncio import AsyncConnection, AsyncEngine
from sqlalchemy.schema import CreateIndex, CreateSchema, CreateTable

from haulage_runtime.faults import Busy, NotReady
from haulage_runtime.store.checkpoints import Checkpoint, checkpoints, load_checkpoints
from haulage_runtime.store.connections import driver, engine, transaction
from haulage_runtime.store.tables import commands, outcomes
from haulage_runtime.stream import Service

__all__ = ["Database", "driver"]

PREPARE_SECONDS = 60
QUEUE_SECONDS = 30.0
READERS = 15
DOWNLOADS = 4
"""How many of the readers may be writing a file, so that the rest stay free for pages."""
ANOTHER_RELEASE = (
    "the projection is now that of another release. Stop this process if it is the older, or else "
    "start it again"
)

_TABLES = text("SELECT tablename FROM pg_tables WHERE schemaname = :schema")
_OUST = text(
    "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = :name"
    " AND datname = current_database() AND usename = current_user AND pid <> pg_backend_pid()"
)


def _pool(url: str, schema: str, kept: int, most: int) -> AsyncEngine:
    sizes = {"pool_size": kept, "max_overflow": most - kept, "pool_timeout": QUEUE_SECONDS}
    return engine(url, schema, pool_pre_ping=True, isolation_level="REPEATABLE READ", **sizes)


class Database:
    def __init__(self, url: str, service: Service) -> None:
        self.schema = service.name
        self.tables: list[Table] = [outcomes, commands, *service.tables.sorted_tables]
        self._readers = _pool(url, self.schema, kept=5, most=READERS)
        # Health checks and the clock never queue behind users' queries.
        self._health = _pool(url, self.schema, kept=2, most=5)
        self._downloads = asyncio.Semaphore(DOWNLOADS)
        self._writers = engine(url, self.schema, poolclass=NullPool)
        definition = [str(service.projection_version)]
        for table in (checkpoints, *self.tables):
            indexes = sorted(table.indexes, key=lambda index: str(index.name))
            definition.append(str(CreateTable(table).compile(self._writers.sync_engine)))
            definition += (str(CreateIndex(i).compile(self._writers.sync_engine)) for i in indexes)
        self._layout = hashlib.sha256("".join(definition).encode()).hexdigest()[:16]
        self._prepared = False

    async def close(self) -> None:
        await self._readers.dispose()
        await self._health.dispose()

    async def prepare(self, partitions: Mapping[str, int], *, drop: bool = False) -> None:
        """Starts the projection afresh if asked to, or if it is missing or has another layout."""
        async with self._writers.connect() as database, transaction(database, PREPARE_SECONDS):
            # Everyone queues behind a drop, so it must neither wait long nor freeze.
            await database.execute(text("SET LOCAL lock_timeout = '20s'"))
            await database.execute(text("SET LOCAL idle_in_transaction_session_timeout = '20s'"))
            await database.execute(select(func.pg_advisory_xact_lock(func.hashtext(self.schema))))
            found = set((await database.scalars(_TABLES, {"schema": self.schema})).all())
            if drop or not await self._is_usable(database, found):
                await self._make_afresh(database, found, partitions)
        self._prepared = True

    async def _is_usable(self, database: AsyncConnection, found: set[str]) -> bool:
        if checkpoints.name not in found:
            return False
        generation = await database.scalar(select(checkpoints.c.generation).limit(1)) or ""
        if generation.startswith(self._layout):
            return found >= {table.name for table in self.tables}
        if generation and self._prepared:
            # Two releases would otherwise drop each other's tables for as long as both ran.
            raise NotReady(ANOTHER_RELEASE)
        return False

    async def _make_afresh(
        self, database: AsyncConnection, found: set[str], partitions: Mapping[str, int]
    ) -> None:
        if await database.scalar(select(func.to_regnamespace(self.schema).is_(None))):
            await database.execute(CreateSchema(self.schema))
        quote = database.dialect.identifier_preparer.quote
        # Everyone locks the checkpoints first, so dropping them first cannot deadlock.
        for name in sorted(found, key=lambda name: name != checkpoints.name):
            await database.execute(text(f"DROP TABLE {quote(name)}"))
        for table in (checkpoints, *self.tables):
            await database.run_sync(table.create)
        generation = f"{self._layout}-{uuid4().hex}"
        starts = [Checkpoint(t, n, generation) for t in partitions for n in range(partitions[t])]
        await database.execute(insert(checkpoints), [asdict(start) for start in starts])

    @asynccontextmanager
    async def writer(self, name: str) -> AsyncIterator[AsyncConnection]:
        """A partition's own connection. It ends the last owner's, which may be frozen mid-write."""
        async with self._writers.connect() as database:
            async with transaction(database, PREPARE_SECONDS):
                await database.execute(_OUST, {"name": name})
                await database.execute(select(func.set_config("application_name", name, False)))
                # A young table has no statistics, and a look-up of many keys would scan all of it.
                await database.execute(text("SET enable_seqscan = off"))
            yield await database.execution_options(isolation_level="REPEATABLE READ")

    async def time(self) -> datetime:
        """What PostgreSQL's own clock says."""
        async with self._connect(self._health) as database:
            now: datetime = (await database.execute(select(func.clock_timestamp()))).scalar_one()
            return now

    async def is_another_releases(self) -> bool:
        async with self._connect(self._health) as database:
            try:
                generation = await database.scalar(select(checkpoints.c.generation).limit(1))
            except ProgrammingError:
                return False
        return generation is not None and not generation.startswith(self._layout)

    async def checkpoints(self) -> list[Checkpoint]:
        async with self._connect(self._health) as database:
            return await self.read_checkpoints(database)

    @asynccontextmanager
    async def snapshot(self) -> AsyncIterator[AsyncConnection]:
        """One unchanging view of the projection, and never of a part-built one."""
        async with self._connect(self._readers) as database:
            found = await self.read_checkpoints(database)
            if not found or not all(checkpoint.whole for checkpoint in found):
                raise NotReady(f"{self.schema} is rebuilding from the log; ask again shortly")
            yield database

    @asynccontextmanager
    async def turn_to_download(self) -> AsyncIterator[None]:
        try:
            await asyncio.wait_for(self._downloads.acquire(), QUEUE_SECONDS)
        except TimeoutError:
            raise Busy(f"{self.schema} is busy with other downloads; ask again shortly") from None
        try:
            yield
        finally:
            self._downloads.release()

    @asynccontextmanager
    async def _connect(self, pool: AsyncEngine) -> AsyncIterator[AsyncConnection]:
        async with AsyncExitStack() as closing:
            try:
                database = await closing.enter_async_context(pool.connect())
            except PoolIsFull:
                raise Busy(f"{self.schema} is busy with other queries; ask again shortly") from None
            yield database

    async def read_checkpoints(self, database: AsyncConnection) -> list[Checkpoint]:
        """None at all, if the projection has just been dropped or is another release's."""
        try:
            found = await load_checkpoints(database)
        except ProgrammingError:  # The schema is gone, and a writer is about to make it again.
            return []
        return [each for each in found if each.generation.startswith(self._layout)]
