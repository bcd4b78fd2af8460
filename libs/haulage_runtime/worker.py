"""One partition's life: recover from the log, then decide, commit and fold, batch by batch."""

import asyncio
from collections.abc import Iterable, Mapping
from contextlib import aclosing, suppress
from dataclasses import replace
from functools import partial
from time import monotonic

from aiokafka import TopicPartition
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_runtime.batch import Batch, Oversize
from haulage_runtime.clock import Clock
from haulage_runtime.events import Place
from haulage_runtime.faults import LogFault
from haulage_runtime.kafka.log import Log, Reader
from haulage_runtime.kafka.writer import Writer, open_writer
from haulage_runtime.repeats import load_judged
from haulage_runtime.retries import Attempts
from haulage_runtime.settings import Settings
from haulage_runtime.store.checkpoints import Checkpoint, Superseded, confirm, move
from haulage_runtime.store.connections import transaction
from haulage_runtime.store.database import Database
from haulage_runtime.store.fold import Fold, events_after, store
from haulage_runtime.store.tables import Rows
from haulage_runtime.stream import Stream

IDLE_MS = 500
GRACE_SECONDS = 5
TURN_SECONDS = 0.05


class Worker:
    def __init__(
        self,
        stream: Stream,
        partition: int,
        partitions: Mapping[str, int],
        settings: Settings,
        log: Log,
        database: Database,
        clock: Clock,
    ) -> None:
        self.name = f"haulage.{stream.events.name}.{partition}"
        self.attempts = Attempts(f"{stream.events.name} partition {partition}")
        self.checkpoint = Checkpoint(stream.events.name, partition, generation="")
        self._stream, self._partitions = stream, partitions
        self._settings, self._log, self._database = settings, log, database
        self._clock = clock
        self._transaction = partial(transaction, seconds=settings.database_timeout_seconds)
        self._own = TopicPartition(stream.events.name, partition)
        self._inputs = stream.places(partition)
        self._oversize: set[Place] = set()
        self._in_hand = asyncio.Lock()
        self._stopping: asyncio.Task[None] | None = None
        self._task = asyncio.create_task(self._run(), name=self.name)

    @property
    def has_died(self) -> bool:
        return self._task.done() and not self._stopping

    async def stop(self) -> None:
        """Lets the batch in hand finish. Cutting one short is safe too, only slower."""
        self._stopping = self._stopping or asyncio.create_task(self._stop())
        await asyncio.shield(self._stopping)

    async def _stop(self) -> None:
        with suppress(TimeoutError):
            await asyncio.wait_for(self._in_hand.acquire(), GRACE_SECONDS)
        while self._task.cancel():  # Tidying up can hang too, on a frozen server.
            await asyncio.wait([self._task], timeout=2)

    async def _run(self) -> None:
        while True:
            try:
                await self._own_partition()
            except Superseded:
                self.attempts.starting("is rebuilding from the log")
            except Oversize as oversize:  # The decider has seen them, so the batch is decided anew.
                self._oversize |= oversize.places
            except Exception as error:
                # The outcome is unknown, so all that is in memory goes and the log is read again.
                await self.attempts.failed(error)

    async def _own_partition(self) -> None:
        if self._own.partition >= self._partitions[self._own.topic]:
            raise LogFault(
                f"{self._stream.source.name} has gained partitions, which moves every key"
            )
        async with self._database.writer(self.name) as database:
            await self._database.prepare(self._partitions)
            async with open_writer(self._settings, self.name) as writer:
                await self._recover(database, writer)
                await self._work(database, writer)

    async def _work(self, database: AsyncConnection, writer: Writer) -> None:
        starts = {p: self.checkpoint.inputs.get(p.topic, 0) for p in self._inputs.values()}
        idle = await self._log.check_reaches(starts) == starts
        if not self.attempts.failing:
            self.attempts.succeeded()
        async with self._log.reader(starts) as reader:
            while True:
                moved = await self._take_batch(reader, writer, database)
                if self.checkpoint.busy:
                    await self._take_step(writer, database)
                if moved or idle:  # An empty poll says nothing of the batch that failed.
                    self.attempts.succeeded()

    async def _recover(self, database: AsyncConnection, writer: Writer) -> None:
        """Folds what the projection lacks. It decides nothing and publishes nothing."""
        await self._log.check_whole([self._own, *self._inputs.values()])
        async with self._transaction(database):
            found = await self._database.read_checkpoints(database)
            own = [each for each in found if (each.topic, each.partition) == self._own]
            if not found:
                raise Superseded("the projection was dropped again")
        if not own:
            raise LogFault(f"{self._own.topic} has gained partitions, which moves every key")
        [self.checkpoint] = own
        # Taken before the fold, so that anything written after it is noticed at the next commit.
        writer.expect(await self._log.ends([self._own]))
        async with aclosing(events_after(self._log, self._stream.events, self.checkpoint)) as log:
            async for read_back, offset in log:
                fold = Fold(self._stream.project, self.checkpoint)
                for logged in read_back:
                    fold.add(logged)
                # A batch of the log can end among the events of one decision.
                await self._fold(database, fold.rows, replace(fold.reached(offset), whole=False))
        ready = replace(self.checkpoint, whole=True, busy=self._stream.chore is not None)
        await self._fold(database, Rows(), ready)

    async def _take_batch(self, reader: Reader, writer: Writer, database: AsyncConnection) -> bool:
        taken = {}
        if self._stream.follows:  # A new schedule must not queue behind a million reads.
            taken = await reader.take(*(self._inputs[t] for t in self._stream.follows), wait_ms=0)
        taken = taken or await reader.take(wait_ms=0 if self.checkpoint.busy else IDLE_MS)
        positions = {p.topic: await reader.position(p) for p in self._inputs.values()}
        moved = any(at != self.checkpoint.inputs.get(topic, 0) for topic, at in positions.items())
        batch = await self._new_batch()
        async with self._in_hand:
            for topic, place in self._inputs.items():
                batch.receive(topic, taken.get(place, ()), self._oversize)
            async with self._transaction(database):
                # A decision must never rest on a projection that was dropped or restored.
                await confirm(database, self.checkpoint)
                if commands := batch.commands:
                    batch.leave_out_repeats(await load_judged(database, commands))
                if taken:
                    decider = await self._stream.open_decider(
                        database, self._own.partition, batch.inputs
                    )
            if taken:
                await _in_turns(batch.decisions(decider))
                del decider, taken  # Other partitions can use the memory while this one commits.
            busy = self.checkpoint.busy or batch.leaves_a_chore
            await self._record(batch, writer, database, positions, busy=busy)
        return moved

    async def _take_step(self, writer: Writer, database: AsyncConnection) -> None:
        batch = await self._new_batch()
        async with self._in_hand:
            async with self._transaction(database):
                await confirm(database, self.checkpoint)
                if chore := self._stream.chore:
                    batch.add_step(await chore.step(database, self._own.partition))
            inputs = self.checkpoint.inputs
            await self._record(batch, writer, database, inputs, busy=bool(batch.outgoing()))

    async def _new_batch(self) -> Batch:
        """Waits while the clock is in doubt."""
        now, largest = await self._clock.now(), self._settings.kafka_max_message_bytes
        partitions = self._partitions[self._own.topic]
        return Batch(self._stream, self.checkpoint, partitions, now, largest)

    async def _record(
        self,
        batch: Batch,
        writer: Writer,
        database: AsyncConnection,
        inputs: Mapping[str, int],
        *,
        busy: bool,
    ) -> None:
        now = self.checkpoint
        if records := batch.outgoing():
            now = batch.fold.reached((await writer.commit(records))[self._own])
        await self._fold(database, batch.fold.rows, replace(now, inputs=inputs, busy=busy))

    async def _fold(self, database: AsyncConnection, rows: Rows, now: Checkpoint) -> None:
        if now == self.checkpoint:
            return
        async with self._transaction(database):
            await move(database, self.checkpoint, now)
            await store(database, rows)
        self.checkpoint = now


async def _in_turns(work: Iterable[object]) -> None:
    """Lets heartbeats through. A slow batch would else lose its partition, to each process."""
    turn_ends = monotonic() + TURN_SECONDS
    for _ in work:
        if monotonic() > turn_ends:
            await asyncio.sleep(0.001)
            turn_ends = monotonic() + TURN_SECONDS
