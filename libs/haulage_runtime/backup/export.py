"""Writes the log to files, as of one consistent cut, while the services go on working."""

import asyncio
import gzip
import os
import shutil
from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from pathlib import Path
from uuid import uuid4

from aiokafka import AIOKafkaConsumer, TopicPartition

from haulage_contracts import topics
from haulage_contracts.cluster import Cluster
from haulage_runtime.backup.files import (
    MANIFEST,
    BackupError,
    Manifest,
    PartitionFile,
    checksum,
    file_of,
    line_of,
)
from haulage_runtime.kafka.log import DEADLINE_SECONDS, Log
from haulage_runtime.kafka.topics import Topics

# Each topic's end is taken before the ends of those that it refers to, so nothing in the export
# refers to what is not.
_EFFECTS_FIRST = (
    topics.BILLING_STATEMENTS,
    topics.BILLING_EVENTS,
    topics.METERING_EVENTS,
    topics.TARIFFS_EVENTS,
)
# Tariffs follows the statements, and pass-through follows tariffs, against that order. So the cut
# is taken again if either of these moved meanwhile.
_FOLLOWED_BACK = (topics.BILLING_STATEMENTS.name, topics.TARIFFS_EVENTS.name)

Ends = dict[TopicPartition, int]


async def export_log(cluster: Cluster, folder: Path, tell: Callable[[int, int], None]) -> Manifest:
    """The folder appears only once it is whole."""
    _check_new(folder)
    async with Topics(cluster) as admin:
        counts = await admin.partitions(topics.TOPICS)
    if not counts:
        raise BackupError("Kafka has none of Haulage's topics")
    log = Log(cluster, batch_size=5000)
    partial = folder.with_name(f".{folder.name}.{uuid4().hex[:8]}.partial")
    try:
        ends = await _cut(cluster, log, counts)
        await log.check_whole(ends)
        partial.mkdir(parents=True, mode=0o700)
        manifest = Manifest(format=1, exported_at=datetime.now(UTC), topics={})
        done, total = 0, sum(ends.values())
        for place, end in sorted(ends.items()):
            path, count = file_of(partial, *place), 0
            with gzip.GzipFile(path, "wb", compresslevel=4, mtime=0) as file:
                async for records in log.scan(place, 0, end):
                    file.write(b"".join(map(line_of, records)))
                    count += len(records)
                    tell(done + records[-1].offset, total)
            done += end
            written = PartitionFile(records=count, sha256=checksum(path))
            manifest.topics.setdefault(place.topic, []).append(written)
        _finish(partial, manifest, folder)
    finally:
        await log.close()
        shutil.rmtree(partial, ignore_errors=True)
    return manifest


def _check_new(folder: Path) -> None:
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise BackupError(f"{folder} is already there; an export needs a new or empty folder")


def _finish(partial: Path, manifest: Manifest, folder: Path) -> None:
    (partial / MANIFEST).write_text(manifest.model_dump_json(indent=2) + "\n")
    for path in partial.iterdir():
        with path.open("rb") as file:
            os.fsync(file.fileno())
    partial.replace(folder)


async def _cut(cluster: Cluster, log: Log, counts: Mapping[str, int]) -> Ends:
    rest = sorted(set(topics.TOPICS) - {*_EFFECTS_FIRST}, key=lambda t: (t.is_inbox, t.name))
    order = [topic.name for topic in (*_EFFECTS_FIRST, *rest) if topic.name in counts]
    committed = AIOKafkaConsumer(**cluster.client_options(), isolation_level="read_committed")

    async def ends_of(topic: str) -> Ends:
        """Between transactions, and after all that has been written so far."""
        written = await log.ends(TopicPartition(topic, n) for n in range(counts[topic]))
        while True:
            stable: Ends = await committed.end_offsets(list(written))
            if all(stable[place] >= end for place, end in written.items()):
                return stable
            await asyncio.sleep(0.02)

    try:
        async with asyncio.timeout(2 * DEADLINE_SECONDS):
            await committed.start()
            while True:
                taken = {topic: await ends_of(topic) for topic in order}
                again = {topic: await ends_of(topic) for topic in _FOLLOWED_BACK if topic in taken}
                if taken | again == taken:
                    return {place: end for ends in taken.values() for place, end in ends.items()}
    finally:
        await committed.stop()
