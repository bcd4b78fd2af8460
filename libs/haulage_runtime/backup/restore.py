"""Restores an export into a cluster that has no log. An interrupted import can be run again."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from contextlib import aclosing
from itertools import islice
from pathlib import Path

from aiokafka import TopicPartition
from aiokafka.errors import MessageSizeTooLargeError

from haulage_contracts.cluster import Cluster
from haulage_contracts.topics import TOPICS
from haulage_runtime.backup.files import (
    BackupError,
    Line,
    Manifest,
    checksum,
    file_of,
    raw,
    read_lines,
    read_manifest,
)
from haulage_runtime.events import INPUT_HEADER, PASSED_HEADER, Place
from haulage_runtime.kafka.log import Log
from haulage_runtime.kafka.topics import Topics
from haulage_runtime.kafka.writer import Outgoing, Writer, open_writer

_TOPICS = {topic.name: topic for topic in TOPICS}
_RECORDS_A_SEND = 2000


class Export:
    """Reading one checks every file, so that a damaged export changes nothing."""

    def __init__(self, folder: Path, tell: Callable[[int, int], None]) -> None:
        self._folder = folder
        self.manifest: Manifest = read_manifest(folder)
        if unknown := self.manifest.topics.keys() - _TOPICS.keys():
            raise BackupError(f"{folder} is from a later release: it has {', '.join(unknown)}")
        files = {
            TopicPartition(topic, partition): file
            for topic, partitions in self.manifest.topics.items()
            for partition, file in enumerate(partitions)
        }
        self.counts = {place: file.records for place, file in files.items()}
        self._runs: dict[TopicPartition, list[tuple[int, int]]] = {}
        for done, (place, file) in enumerate(files.items()):
            tell(done, len(files))
            path = file_of(folder, *place)
            if not path.is_file() or checksum(path) != file.sha256:
                raise BackupError(f"{path} is missing, or is not the file that was exported")
            self._runs[place] = _runs(path, file.records)

    def records(self, place: TopicPartition) -> Iterator[Outgoing]:
        for line in read_lines(file_of(self._folder, *place)):
            key, value = raw(line.key), raw(line.value)
            yield Outgoing(place, key, value, self._headers(place, line), line.timestamp)

    def _headers(self, place: TopicPartition, line: Line) -> list[tuple[str, bytes]]:
        """Transaction markers are not exported, so each input's offset is now its position."""
        headers = [(name, raw(value) or b"") for name, value in line.headers]
        if place.topic.endswith(".inbox"):
            return headers
        return [
            self._moved(place.partition, Place.parse(value)).header(name)
            if name in (INPUT_HEADER, PASSED_HEADER)
            else (name, value)
            for name, value in headers
        ]

    def _moved(self, partition: int, read: Place) -> Place:
        """Where a record is after the import. A marker's offset becomes the next record's."""
        place = TopicPartition(read.topic, partition if _TOPICS[read.topic].partitioned else 0)
        runs = self._runs[place]
        if not (after := bisect_right(runs, read.offset, key=lambda run: run[0])):
            return Place(read.topic, 0)
        offset, position = runs[after - 1]
        run_ends = runs[after][1] if after < len(runs) else self.counts[place]
        return Place(read.topic, min(position + read.offset - offset, run_ends))


def _runs(path: Path, records: int) -> list[tuple[int, int]]:
    """The first offset and position of each run of consecutive offsets."""
    runs: list[tuple[int, int]] = []
    count, expected = 0, -1
    for line in read_lines(path):
        if line.offset != expected:
            runs.append((line.offset, count))
        count, expected = count + 1, line.offset + 1
    if count != records:
        raise BackupError(f"{path} has {count:,} records, but the manifest says {records:,}")
    return runs


async def import_log(
    cluster: Cluster, export: Export, tell: Callable[[int, int], None], replication_factor: int = -1
) -> None:
    log = Log(cluster)
    try:
        starts = await _prepare(cluster, log, export, replication_factor)
    finally:
        await log.close()
    done, total = sum(starts.values()), sum(export.counts.values())
    async with open_writer(cluster, None) as writer:
        # Inboxes go last. Services started on half an import then stop, and say that it is short.
        for place in sorted(export.counts, key=lambda place: place.topic.endswith(".inbox")):
            position = starts[place]
            records = islice(export.records(place), position, None)
            while batch := list(islice(records, _RECORDS_A_SEND)):
                position, done = position + len(batch), done + len(batch)
                if await _send(writer, place, batch) != position - 1:
                    raise BackupError(f"something else is writing to {place.topic}; stop it")
                tell(done, total)


async def _send(writer: Writer, place: TopicPartition, batch: list[Outgoing]) -> int:
    try:
        return (await writer.send(batch))[place]
    except MessageSizeTooLargeError:
        largest = max(len(each.value or b"") for each in batch)
        raise BackupError(
            f"{place.topic} will not take a record of {largest:,} bytes: raise the topic's "
            "max.message.bytes and HAULAGE_KAFKA_MAX_MESSAGE_BYTES, and import again"
        ) from None


async def _prepare(
    cluster: Cluster, log: Log, export: Export, replication_factor: int
) -> dict[TopicPartition, int]:
    """Makes the topics, and says how much of each partition an earlier try has written."""
    wanted = {topic: len(files) for topic, files in export.manifest.topics.items()}
    async with Topics(cluster) as topics:
        found = await topics.partitions(TOPICS)
        places = [TopicPartition(topic, n) for topic in found for n in range(found[topic])]
        ends = await log.ends(places) if places else {}
        for place, end in ends.items():
            if end and not await _is_start_of(export, log, place, end):
                raise BackupError(f"{place.topic} already holds another log; import needs none")
        for topic, count in wanted.items():
            if topic not in found:
                await topics.create(_TOPICS[topic], count, replication_factor)
            elif found[topic] != count:
                raise BackupError(f"{topic} has {found[topic]} partitions, and the export {count}")
    return {place: ends.get(place, 0) for place in export.counts}


async def _is_start_of(export: Export, log: Log, place: TopicPartition, end: int) -> bool:
    if end > export.counts.get(place, 0):
        return False
    due = next(islice(export.records(place), end - 1, None))
    async with aclosing(log.scan(place, end - 1, end)) as batches:
        async for [last] in batches:
            return (last.value, last.timestamp) == (due.value, due.timestamp_ms)
    return False
