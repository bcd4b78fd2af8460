"""Shares a stream's partitions among processes, through a FastStream group subscription."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import Any

from aiokafka import AIOKafkaConsumer, ConsumerRebalanceListener, TopicPartition
from aiokafka.errors import KafkaError
from faststream import AckPolicy
from faststream.kafka import KafkaBroker

from haulage_runtime.kafka.log import DEADLINE_SECONDS, STOP_SECONDS
from haulage_runtime.retries import Attempts, deadline, within
from haulage_runtime.settings import Settings
from haulage_runtime.stream import Stream
from haulage_runtime.worker import Worker

REPORT_SECONDS = 2
REPEAT_SECONDS = 60


class Membership:
    """The group only says who owns what. Each worker reads from where its own log says."""

    def __init__(self, stream: Stream, settings: Settings, start: Callable[[int], Worker]) -> None:
        self._stream, self._settings, self._start = stream, settings, start
        self.attempts = Attempts(f"the group reading {stream.source.name}")
        self.workers: dict[TopicPartition, Worker] = {}
        self._reported: dict[TopicPartition, int] = {}
        self._reported_at = 0.0

    async def run(self) -> None:
        while True:
            try:
                await self._take_part()
            except Exception as error:
                await self.attempts.failed(error)

    def take_up(self, assigned: set[TopicPartition]) -> None:
        self.workers = {place: self._start(place.partition) for place in assigned}
        self.attempts.succeeded()

    async def give_up(self) -> None:
        if self.workers:
            self.attempts.starting("is sharing out its partitions")
        await asyncio.gather(*(worker.stop() for worker in self.workers.values()))
        self.workers = {}

    async def _take_part(self) -> None:
        broker = KafkaBroker(
            self._settings.brokers,
            security=self._settings.security(),
            consumer_only=True,
            allow_auto_create_topics=False,
            logger=None,
        )
        listener = _Listener(self)
        listener.subscriber = subscriber = broker.subscriber(
            self._stream.source.name,
            group_id=f"haulage.{self._stream.events.name}",
            listener=listener,
            ack_policy=AckPolicy.MANUAL,
            auto_offset_reset="earliest",
            session_timeout_ms=self._settings.session_timeout_seconds * 1000,
            heartbeat_interval_ms=1000,
            consumer_timeout_ms=5000,
        )
        try:
            async with deadline("Kafka", DEADLINE_SECONDS):
                await broker.start()
            while True:
                await subscriber.get_one(timeout=REPORT_SECONDS)  # All are paused.
                for worker in self.workers.values():
                    if worker.has_died:
                        raise RuntimeError(f"the task {worker.name} ended")
                await self._report_offsets(subscriber.consumer)
        finally:
            listener.subscriber = None
            await self.give_up()
            with suppress(Exception):
                await within("Kafka", 2 * STOP_SECONDS, broker.stop())

    async def _report_offsets(self, consumer: AIOKafkaConsumer) -> None:
        """Commits offsets so that ordinary lag tools work. Nothing relies on them."""
        offsets = {
            place: worker.checkpoint.inputs.get(place.topic, 0)
            for place, worker in self.workers.items()
            if worker.checkpoint.whole
        }
        due = offsets != self._reported or monotonic() - self._reported_at > REPEAT_SECONDS
        if offsets and due:
            with suppress(KafkaError, TimeoutError):  # A rebalance or an outage. Others say so.
                async with asyncio.timeout(DEADLINE_SECONDS):
                    await consumer.commit(offsets)
                self._reported, self._reported_at = offsets, monotonic()


class _Listener(ConsumerRebalanceListener):  # type: ignore[misc]
    """Goes deaf once its consumer is let go, which could else start workers that nothing stops."""

    def __init__(self, membership: Membership) -> None:
        self._membership = membership
        self.subscriber: Any = None

    async def on_partitions_assigned(self, assigned: set[TopicPartition]) -> None:
        # No heartbeat is sent while a listener runs, so recovery is left to the workers' tasks.
        if self.subscriber:
            self.subscriber.consumer.pause(*assigned)
            self._membership.take_up(assigned)

    async def on_partitions_revoked(self, revoked: set[TopicPartition]) -> None:
        if self.subscriber:
            await self._membership.give_up()
