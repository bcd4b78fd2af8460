"""Reading Kafka by position, with no consumer group."""

import asyncio
from collections.abc import AsyncGenerator, AsyncIterator, Iterable, Mapping
from contextlib import asynccontextmanager, suppress

from aiokafka import AIOKafkaConsumer, ConsumerRecord, TopicPartition
from aiokafka.errors import KafkaError, OffsetOutOfRangeError

from haulage_contracts.cluster import Cluster
from haulage_runtime.faults import LogFault, Outage
from haulage_runtime.retries import deadline, within

DEADLINE_SECONDS = 60
"""aiokafka retries without limit, so every exchange with Kafka has a deadline."""
STOP_SECONDS = 1
BATCH_BYTES = 32 * 2**20
_HANDFUL = 50


class Reader:
    """Committed records from some partitions, each from a given offset."""

    def __init__(self, consumer: AIOKafkaConsumer, batch_size: int) -> None:
        self._consumer = consumer
        self._batch_size = batch_size

    async def take(
        self, *partitions: TopicPartition, wait_ms: int
    ) -> dict[TopicPartition, list[ConsumerRecord]]:
        """A batch, bounded in bytes too, since a small fetch can unpack to gigabytes."""
        taken: dict[TopicPartition, list[ConsumerRecord]] = {}
        room, size = self._batch_size, 0
        while room and size < BATCH_BYTES:
            found = await self._poll(partitions, 0 if taken else wait_ms, min(room, _HANDFUL))
            if not found:
                break
            for place, records in found.items():
                taken.setdefault(place, []).extend(records)
                room -= len(records)
                size += sum(record.serialized_value_size for record in records)
        return taken

    async def _poll(
        self, partitions: Iterable[TopicPartition], wait_ms: int, most: int
    ) -> dict[TopicPartition, list[ConsumerRecord]]:
        if self._consumer._fetcher.error_future.done():  # Polls would be empty for ever.
            raise KafkaError("the client has stopped fetching")
        try:
            taken = await self._consumer.getmany(*partitions, timeout_ms=wait_ms, max_records=most)
        except OffsetOutOfRangeError as error:
            [(place, offset), *_] = error.args[0].items()
            raise LogFault(
                f"the log is truncated: {place.topic} partition {place.partition} "
                f"has no offset {offset}"
            ) from None
        return dict(taken)

    async def position(self, partition: TopicPartition) -> int:
        """The next offset. It steps over transaction markers, which no record shows."""
        return int(await self._consumer.position(partition))

    async def take_or_move(self, partition: TopicPartition) -> list[ConsumerRecord]:
        """Waits for records that are known to be there. Markers alone give none, but do move."""
        position = await self.position(partition)
        records: list[ConsumerRecord] = []
        try:
            async with deadline("Kafka", DEADLINE_SECONDS):
                while not records and await self.position(partition) == position:
                    records = (await self.take(wait_ms=100)).get(partition, [])
        except Outage:
            stable = self._consumer.last_stable_offset(partition)
            if stable == position < self._consumer.highwater(partition):
                raise Outage(
                    f"{partition.topic} partition {partition.partition} is held back by a "
                    f"transaction that is still open at offset {position}"
                ) from None
            raise
        return records


class Log:
    def __init__(self, cluster: Cluster, batch_size: int = 2500) -> None:
        self._options = cluster.client_options()
        self._batch_size = batch_size
        self._asker: AIOKafkaConsumer | None = None
        self._asking = asyncio.Lock()

    async def close(self) -> None:
        if asker := self._asker:
            self._asker = None
            await _stop(asker)

    async def ends(self, partitions: Iterable[TopicPartition]) -> dict[TopicPartition, int]:
        """High watermarks, which an open transaction does not hold back."""
        async with self._ask() as asker:
            return dict(await asker.end_offsets(list(partitions)))

    async def check_whole(self, partitions: Iterable[TopicPartition]) -> None:
        async with self._ask() as asker:
            starts = await asker.beginning_offsets(list(partitions))
        for place, start in starts.items():
            if start != 0:
                raise LogFault(
                    f"the log is truncated: {place.topic} partition {place.partition} starts at "
                    f"offset {start}. Restore it from an export"
                )

    async def check_reaches(self, read: Mapping[TopicPartition, int]) -> dict[TopicPartition, int]:
        """The ends, none of which may be short of what has been read."""
        ends = await self.ends(read)
        for place, end in ends.items():
            if read[place] > end:
                raise LogFault(
                    f"the log is truncated: {place.topic} partition {place.partition} ends at "
                    f"offset {end}, but {read[place]} of its offsets have been read"
                )
        return ends

    @asynccontextmanager
    async def reader(self, starts: Mapping[TopicPartition, int]) -> AsyncIterator[Reader]:
        # A fetch that waits on a quiet partition holds up the reader's others.
        consumer = await self._start("read_committed", 500 if len(starts) > 1 else 5000)
        try:
            consumer.assign(list(starts))
            for partition, offset in starts.items():
                consumer.seek(partition, offset)
            yield Reader(consumer, self._batch_size)
        finally:
            await _stop(consumer)

    async def scan(
        self, partition: TopicPartition, start: int = 0, end: int | None = None
    ) -> AsyncGenerator[list[ConsumerRecord]]:
        """Batches of the records before `end`, or of all that are there now."""
        if end is None:
            end = (await self.ends([partition]))[partition]
        if start >= end:
            return
        async with self.reader({partition: start}) as reader:
            # An empty poll does not mean the end: only the position says that.
            while await reader.position(partition) < end:
                records = await reader.take_or_move(partition)
                if records := [record for record in records if record.offset < end]:
                    yield records

    @asynccontextmanager
    async def _ask(self) -> AsyncIterator[AIOKafkaConsumer]:
        async with self._asking:
            self._asker = self._asker or await self._start("read_uncommitted")
            try:
                async with deadline("Kafka", DEADLINE_SECONDS):
                    yield self._asker
            except BaseException:
                await self.close()
                raise

    async def _start(self, isolation_level: str, fetch_wait_ms: int = 500) -> AIOKafkaConsumer:
        consumer = AIOKafkaConsumer(
            **self._options,
            isolation_level=isolation_level,
            auto_offset_reset="none",  # Any other choice passes over lost records in silence.
            enable_auto_commit=False,
            fetch_max_wait_ms=fetch_wait_ms,
            consumer_timeout_ms=5000,  # How often its fetcher wakes with nothing to do.
        )
        try:
            async with deadline("Kafka", DEADLINE_SECONDS):
                await consumer.start()
        except BaseException:
            await _stop(consumer)
            raise
        return consumer


async def _stop(consumer: AIOKafkaConsumer) -> None:
    # Stopping a consumer whose tasks have not yet run, or are between retries, raises
    # CancelledError and leaves its sockets open. That would end a worker in silence.
    try:
        with suppress(Exception):
            await within("Kafka", STOP_SECONDS, consumer.stop())
    finally:
        await consumer._client.close()
