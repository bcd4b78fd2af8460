"""An import drops transaction markers, so it moves each offset that an event's headers name."""

import gzip

import pytest
from aiokafka import ConsumerRecord, TopicPartition

from haulage_runtime.backup.files import (
    MANIFEST,
    Manifest,
    PartitionFile,
    checksum,
    file_of,
    line_of,
)
from haulage_runtime.backup.restore import Export
from haulage_runtime.events import PASSED_HEADER, Place
from tests.unit.runtime.test_batch import NOW


def write(folder, topic, offsets, headers=()):
    path = file_of(folder, topic, 0)
    records = [
        ConsumerRecord(topic, 0, n, 0, 0, None, b"{}", None, -1, 2, headers) for n in offsets
    ]
    path.write_bytes(gzip.compress(b"".join(map(line_of, records))))
    return {topic: [PartitionFile(records=len(records), sha256=checksum(path))]}


@pytest.mark.parametrize(
    ("next_offset", "moved"), [(1, 0), (2, 0), (3, 1), (4, 2), (6, 2), (7, 2), (8, 3), (9, 3)]
)
def test_an_import_keeps_a_writers_place_among_the_records_that_it_follows(
    tmp_path, next_offset, moved
):
    def headers(offset, passed):
        followed = Place("passthrough.events", passed)
        return [Place("tariffs.inbox", offset).header(), followed.header(PASSED_HEADER)]

    topics = write(tmp_path, "passthrough.events", [2, 3, 7])
    topics |= write(tmp_path, "tariffs.inbox", [0, 5])
    topics |= write(tmp_path, "tariffs.events", [0], headers(5, next_offset))
    manifest = Manifest(format=1, exported_at=NOW, topics=topics)
    (tmp_path / MANIFEST).write_text(manifest.model_dump_json())

    [event] = Export(tmp_path, lambda *_: None).records(TopicPartition("tariffs.events", 0))

    assert event.headers == headers(1, moved)
