"""A running service: its topics, its projection, and the workers that it has been given."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from datetime import datetime
from functools import partial

from aiokafka import TopicPartition

from haulage_contracts.api.status import InputStatus, PartitionStatus, ServiceStatus
from haulage_contracts.cluster import Cluster
from haulage_runtime.clock import Clock, recorded_ahead
from haulage_runtime.faults import LogFault, NotReady
from haulage_runtime.kafka.log import Log
from haulage_runtime.kafka.membership import Membership
from haulage_runtime.kafka.topics import check_topics, create_topics
from haulage_runtime.retries import OUTAGES, Attempts, explain, within
from haulage_runtime.settings import Settings
from haulage_runtime.store.checkpoints import Checkpoint
from haulage_runtime.store.database import ANOTHER_RELEASE, Database
from haulage_runtime.store.fold import ahead_of_log
from haulage_runtime.stream import Service, Stream
from haulage_runtime.worker import Worker

STATUS_SECONDS = 4
WATCH_SECONDS = 30
STEADY_SECONDS = 1


class Runtime:
    def __init__(self, service: Service, settings: Settings) -> None:
        self.service, self.settings = service, settings
        self.log = Log(settings, settings.batch_size)
        self.database = Database(settings.database_url.get_secret_value(), service)
        self.streams = {stream.events.name: stream for stream in service.streams}
        self._clock = Clock(self._database_time if settings.check_database_clock else None)
        self._start = Attempts(service.name)
        self._partitions: dict[str, int] = {}
        self._memberships: list[Membership] = []
        self._background: list[Attempts] = []
        self._log_fault: str | None = None

    async def run(self) -> None:
        """Waits for Kafka and PostgreSQL, then works until cancelled.

        Raises `LogFault` if a topic is unsafe, since no amount of waiting mends that.
        """
        try:
            await self._wait_for_stores()
            self._memberships = [
                Membership(stream, self.settings, partial(self._start_worker, stream))
                for stream in self.service.streams
            ]
            self._start.succeeded()
            async with asyncio.TaskGroup() as tasks:
                tasks.create_task(self._watch_log())
                for membership in self._memberships:
                    tasks.create_task(membership.run())
                for task in self.service.background:
                    tasks.create_task(self._keep_running(task))
        finally:
            self._start.starting("has stopped")
            with suppress(*OUTAGES):
                await within("a server", 2, asyncio.gather(self.log.close(), self.database.close()))

    async def rebuild(self) -> None:
        """Drops the projection. Each worker, in any process, notices and folds its log again."""
        if not self._partitions:
            raise NotReady(self._start.problem)
        # If the log has lost its start, the projection is the only copy of what was there.
        await self.check_log()
        await self.database.prepare(self._partitions, drop=True)

    async def check_log(self) -> None:
        """Raises `LogFault` if a topic has lost its start, or is no longer set to keep it."""
        counts = await check_topics(self.service, self.settings)
        await self.log.check_whole(TopicPartition(t, n) for t in counts for n in range(counts[t]))

    async def status(self) -> ServiceStatus:
        """Asks Kafka and PostgreSQL each time, so that an idle service cannot look well."""
        problems: list[str | None] = []
        partitions: list[PartitionStatus] = []
        warning = None
        if self._partitions:
            try:
                problems.append(await self._clock.problem())
                found = await within("PostgreSQL", STATUS_SECONDS, self.database.checkpoints())
                if found:
                    warning = recorded_ahead(self.service.name, max(each.time for each in found))
                elif await within(
                    "PostgreSQL", STATUS_SECONDS, self.database.is_another_releases()
                ):
                    problems.append(ANOTHER_RELEASE)  # This process may have no worker to say so.
                partitions = await self._partition_statuses(found)
            except OUTAGES as error:
                problems.append(explain(error))
            else:
                for each in partitions:
                    if each.position > each.end:
                        problems.append(ahead_of_log(each.topic, each.partition, each.sequence))
        attempts = [self._start, *self._background]
        for membership in self._memberships:
            attempts += [membership.attempts, *(w.attempts for w in membership.workers.values())]
        problems += [self._log_fault, *(each.problem for each in attempts)]
        if not any(problems) and not (partitions and all(each.whole for each in partitions)):
            problems.append(f"{self.service.name} is rebuilding from the log")
        return ServiceStatus(
            service=self.service.name,
            problems=[problem for problem in problems if problem],
            warnings=[warning] if warning else [],
            partitions=partitions,
        )

    async def _database_time(self) -> datetime:
        return await within("PostgreSQL", STATUS_SECONDS, self.database.time())

    async def _partition_statuses(self, found: list[Checkpoint]) -> list[PartitionStatus]:
        owns = [TopicPartition(each.topic, each.partition) for each in found]
        inputs = [self.streams[each.topic].places(each.partition).values() for each in found]
        asked = {*owns, *(place for places in inputs for place in places)}
        ends = await within("Kafka", STATUS_SECONDS, self.log.ends(asked))
        return [
            PartitionStatus(
                topic=each.topic,
                partition=each.partition,
                sequence=each.sequence,
                position=each.offset + 1,
                end=ends[own],
                whole=each.whole,
                busy=each.busy,
                inputs=[
                    InputStatus(topic=p.topic, position=each.inputs.get(p.topic, 0), end=ends[p])
                    for p in places
                ],
            )
            for each, own, places in zip(found, owns, inputs, strict=True)
        ]

    async def _wait_for_stores(self) -> None:
        while not self._partitions:
            try:
                await create_topics(self.service, self.settings)
                counts = await check_topics(self.service, self.settings)
                partitions = {topic: counts[topic] for topic in self.streams}
                await self.database.prepare(partitions)
                self._partitions = partitions
            except LogFault:
                raise
            except Exception as error:
                await self._start.failed(error)

    async def _watch_log(self) -> None:
        """A worker reads only the ends of its topics, so it would never miss their starts."""
        while True:
            await asyncio.sleep(WATCH_SECONDS)
            try:
                await self.check_log()
                self._log_fault = None
            except LogFault as fault:
                self._log_fault = str(fault)
            except (*OUTAGES, NotReady):
                continue  # `status` sees an outage for itself.

    async def _keep_running(self, task: Callable[[Cluster, Clock], Awaitable[None]]) -> None:
        attempts = Attempts(task.__name__)
        attempts.problem = None
        self._background.append(attempts)
        while True:
            steady = asyncio.get_running_loop().call_later(STEADY_SECONDS, attempts.succeeded)
            try:
                await task(self.settings, self._clock)
                raise RuntimeError("it ended")
            except Exception as error:
                steady.cancel()
                await attempts.failed(error)

    def _start_worker(self, stream: Stream, partition: int) -> Worker:
        shared = self.settings, self.log, self.database, self._clock
        return Worker(stream, partition, self._partitions, *shared)
