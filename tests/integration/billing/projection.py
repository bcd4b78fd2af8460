"""Runs one service's real deciders, chores and folds on its real tables, with a list for a log."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

from sqlalchemy import text, update

from haulage_runtime.events import NO_CAUSE, LoggedEvent
from haulage_runtime.store.checkpoints import checkpoints, load_checkpoints, move
from haulage_runtime.store.database import Database
from haulage_runtime.store.fold import Fold, store
from haulage_runtime.stream import Input

PARTITIONS = 2
START = datetime(2026, 1, 1, tzinfo=UTC)


class Projection:
    """`log` holds each stream and event. `database` is a connection that a test may query."""

    def __init__(self, url, service):
        self.service, self.log, self.now = service, [], START
        self._schema = Database(url, service)
        self._counts = {s.events.name: self.partitions(s) for s in service.streams}

    @staticmethod
    def partitions(stream):
        return PARTITIONS if stream.events.partitioned else 1

    async def open(self, closing):
        await self._schema.prepare(self._counts)
        closing.push_async_callback(self._schema.close)
        self.database = await closing.enter_async_context(self._schema.writer(self.service.name))
        async with self.database.begin():
            await self.database.execute(text("SET synchronous_commit = off"))

    async def empty(self):
        self.log, self.now = [], START
        async with self.database.begin():
            for table in self._schema.tables:
                await self.database.execute(table.delete())
            await self.database.execute(update(checkpoints).values(sequence=0, whole=True))

    async def decide(self, stream, partition, messages, cause=NO_CAUSE):
        """Decides the messages as one batch, and gives the events. A refusal is raised."""
        inputs = [Input(each, self._tick(), source=cause.originsource) for each in messages]
        async with self.database.begin():
            decider = await stream.open_decider(self.database, partition, inputs)
        events = [event for given in inputs for event in decider.decide(given)]
        return await self.fold(stream, partition, events, cause)

    async def step(self, stream, partition):
        """Takes one step of the stream's chore, and gives its events."""
        async with self.database.begin():
            events = await stream.chore.step(self.database, partition)
        return await self.fold(stream, partition, events)

    async def fold(self, stream, partition, events, cause=NO_CAUSE):
        """Puts the events through the wire format, and stores their rows."""
        if not events:
            return []
        async with self.database.begin():
            place, found = (stream.events.name, partition), await load_checkpoints(self.database)
            [was] = [each for each in found if (each.topic, each.partition) == place]
            fold, read_back = Fold(stream.project, was), []
            for event in events:
                logged = LoggedEvent(partition, fold.sequence + 1, self._tick(), event, cause)
                logged.body = logged.encode(stream.events)
                logged.data = stream.events.decode(logged.body).data
                fold.add(logged)
                self.log.append((stream, logged))
                read_back.append(logged.data)
            await move(self.database, was, replace(was, sequence=fold.sequence))
            await store(self.database, fold.rows)
        return read_back

    async def rebuild(self):
        log, now = self.log, self.now
        await self.empty()
        for stream, logged in log:
            await self.fold(stream, logged.partition, [logged.data], logged.cause)
        self.now = max(now, self.now)

    def _tick(self):
        self.now += timedelta(microseconds=1)
        return self.now
