"""Ways in which aiokafka loses records or work in silence, and which the runtime steps round."""

import asyncio
import os

import pytest
from aiokafka import AIOKafkaProducer, TopicPartition
from aiokafka.errors import KafkaError, MessageSizeTooLargeError, ProducerFenced

from haulage_runtime.faults import LogFault, NotReady, Outage
from haulage_runtime.kafka import log as reading
from haulage_runtime.kafka.topics import Topics, create_topics
from haulage_runtime.kafka.writer import Outgoing, open_writer
from tests.integration.runtime.rig import eventually, settle, shown
from tests.unit.runtime.toy import body


@pytest.fixture
async def place(rig):
    await create_topics(rig.toy.service(), rig.settings())
    return rig.inbox


def records(place, *values):
    return [Outgoing(place, None, value, []) for value in values]


async def values(rig, place):
    return [record.value async for batch in rig.log.scan(place) for record in batch]


async def test_a_transaction_with_a_failed_send_commits_nothing(rig, place):
    async with open_writer(rig.settings(), rig.writer_id) as writer:
        with pytest.raises(MessageSizeTooLargeError):
            await writer.commit(records(place, b"first", os.urandom(1_100_000), b"last"))

    async with open_writer(rig.settings(), rig.writer_id) as writer:
        await writer.commit(records(place, b"later"))

    assert await values(rig, place) == [b"later"]


async def test_an_old_writer_is_fenced(rig, place):
    async with open_writer(rig.settings(), rig.writer_id) as old:
        await old.commit(records(place, b"old, in time"))
        async with open_writer(rig.settings(), rig.writer_id) as new:
            with pytest.raises(ProducerFenced):
                await old.commit(records(place, b"old, too late"))
            await new.commit(records(place, b"new"))

    assert await values(rig, place) == [b"old, in time", b"new"]


async def test_a_record_that_overflows_a_batch_goes_in_the_next(rig, place):
    sent = [os.urandom(300_000) for _ in range(7)]

    async with open_writer(rig.settings(), rig.writer_id) as writer:
        assert await writer.commit(records(place, *sent)) == {place: 6}

    assert await values(rig, place) == sent


async def test_a_scan_waits_out_an_open_transaction_and_steps_over_its_marker(rig, place):
    other = AIOKafkaProducer(bootstrap_servers=rig.kafka.address, transactional_id=rig.writer_id)
    async with other:
        await other.begin_transaction()
        await other.send_and_wait(place.topic, b"aborted")
        await rig.send(b"behind it")

        assert await rig.log.ends([place]) == {place: 2}
        scanning = asyncio.create_task(values(rig, place))
        assert not (await asyncio.wait([scanning], timeout=0.3))[0]
        await other.abort_transaction()

    assert await scanning == [b"behind it"]


async def test_a_transaction_that_never_ends_is_named(rig, place, monkeypatch):
    other = AIOKafkaProducer(bootstrap_servers=rig.kafka.address, transactional_id=rig.writer_id)
    await rig.send(b"before it")
    async with other, other.transaction():
        await other.send_and_wait(place.topic, b"open")

        async with rig.log.reader({place: 0}) as reader:
            assert len(await reader.take_or_move(place)) == 1
            monkeypatch.setattr(reading, "DEADLINE_SECONDS", 0.2)
            with pytest.raises(Outage, match="a transaction that is still open at offset 1"):
                await reader.take_or_move(place)


async def test_a_reader_that_is_closed_unused_does_not_cancel_its_caller(rig, place):
    async def open_and_close():
        async with rig.log.reader({place: 0}):
            pass
        return "carried on"

    before = asyncio.all_tasks()
    assert await asyncio.create_task(open_and_close()) == "carried on"
    await eventually(lambda: asyncio.all_tasks() <= before)


async def test_a_missing_offset_is_a_fault_and_not_a_silent_jump(rig, place):
    await rig.send(b"lost", b"kept")
    await rig.cut_start(place)

    with pytest.raises(LogFault, match=f"truncated: {place.topic} partition 0 has no offset 0"):
        await values(rig, place)


async def test_a_topic_that_cannot_be_made_is_an_error_and_silence_is_not_safety(rig):
    async with Topics(rig.settings()) as topics:
        with pytest.raises(KafkaError, match=f"cannot create {rig.inbox.topic}"):
            await topics.create(rig.toy.inbox, 1, replication_factor=3)
        with pytest.raises(NotReady, match="Kafka has not yet said"):
            await topics.check_retention(rig.toy.inbox)


async def test_a_publisher_may_choose_any_codec_and_the_wrong_partition(rig):
    runtime = await rig.running(partitions=2)

    for number, codec in enumerate(["gzip", "snappy", "lz4", "zstd"]):
        place = TopicPartition(rig.inbox.topic, number % 2)
        await rig.send(body(1) + b" " * 500, to=place, compression_type=codec)

    await settle(runtime)
    assert await shown(runtime) == [1, 2, 3, 4]


async def test_offsets_are_committed_so_that_lag_tools_work(rig):
    async def committed():
        async with rig.admin() as admin:
            found = await admin.list_consumer_group_offsets(f"haulage.{rig.events.topic}")
        return found.get(rig.inbox, (None,))[0] == 2

    await rig.running(1, 2)

    await eventually(committed)


async def test_a_worker_whose_task_dies_is_replaced(rig):
    runtime = await rig.running(1)

    next(task for task in asyncio.all_tasks() if task.get_name() == rig.writer_id).cancel()
    await rig.send(body(2))

    await settle(runtime)
    assert await shown(runtime) == [1, 3]
