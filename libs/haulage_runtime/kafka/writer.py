"""The one fenced, transactional writer of a partition."""

import asyncio
from collections import Counter, defaultdict
from collections.abc import AsyncIterator, Iterable, Mapping, Sequence
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass

from aiokafka import AIOKafkaProducer, TopicPartition

from haulage_contracts.cluster import Cluster
from haulage_runtime.faults import NotReady
from haulage_runtime.kafka.log import DEADLINE_SECONDS, STOP_SECONDS
from haulage_runtime.retries import deadline, within


@dataclass(slots=True)
class Outgoing:
    place: TopicPartition
    key: bytes | None
    value: bytes | None
    headers: Sequence[tuple[str, bytes]]
    timestamp_ms: int | None = None


class Writer:
    def __init__(self, producer: AIOKafkaProducer) -> None:
        self._producer = producer
        self._ends: dict[TopicPartition, int] = {}

    def expect(self, ends: Mapping[TopicPartition, int]) -> None:
        """From now on, commit to these partitions only what follows straight on from these ends.

        The fence stops an earlier writer. This notices a stranger, or a log that has been cut.
        A broker's failover can repeat a marker, and that costs only a recovery.
        """
        self._ends = dict(ends)

    async def commit(self, records: Sequence[Outgoing]) -> dict[TopicPartition, int]:
        """Writes all or none. After an error the outcome is unknown: discard this writer."""
        async with deadline("Kafka", DEADLINE_SECONDS):
            await self._producer.begin_transaction()
            # A transaction commits even though a send failed, unless that send is awaited.
            last_offsets = await self.send(records)
            counts = Counter(record.place for record in records)
            for place in self._ends.keys() & counts.keys():
                if last_offsets[place] != self._ends[place] + counts[place] - 1:
                    raise NotReady(f"{place.topic} changed under its writer")
                self._ends[place] += counts[place] + 1  # The commit's marker takes an offset.
            await self._producer.commit_transaction()
        return last_offsets

    async def send(self, records: Iterable[Outgoing]) -> dict[TopicPartition, int]:
        """The offset of the last record in each partition, once every record is there."""
        queues: dict[TopicPartition, list[Outgoing]] = defaultdict(list)
        for record in records:
            queues[record.place].append(record)
        return {place: await self._send_in_order(place, queue) for place, queue in queues.items()}

    async def _send_in_order(self, place: TopicPartition, records: list[Outgoing]) -> int:
        batches = [self._producer.create_batch()]
        for each in records:
            # A full batch returns None and leaves the record out. An empty one takes any record.
            while not batches[-1].append(
                key=each.key, value=each.value, headers=each.headers, timestamp=each.timestamp_ms
            ):
                batches.append(self._producer.create_batch())
        sends = [
            await self._producer.send_batch(batch, place.topic, partition=place.partition)
            for batch in batches
        ]
        return int((await asyncio.gather(*sends))[-1].offset + batches[-1].record_count() - 1)


@asynccontextmanager
async def open_writer(cluster: Cluster, transactional_id: str | None) -> AsyncIterator[Writer]:
    """Starting fences the last writer with this id, and aborts what it left open."""
    producer = AIOKafkaProducer(
        **cluster.client_options(),
        transactional_id=transactional_id,
        transaction_timeout_ms=DEADLINE_SECONDS * 1000,
        enable_idempotence=True,
        compression_type="zstd",
        max_batch_size=900_000,
        max_request_size=cluster.kafka_max_message_bytes,
        retry_backoff_ms=20,
    )
    try:
        async with deadline("Kafka", DEADLINE_SECONDS):
            await producer.start()
        yield Writer(producer)
    finally:
        # Stopping flushes, which never ends while Kafka is away.
        try:
            with suppress(Exception):
                await within("Kafka", STOP_SECONDS, producer.stop())
        finally:
            if sender := producer._sender.sender_task:
                sender.cancel()
            await producer.client.close()
