"""No message, however large or slow, wedges its partition."""

import asyncio
import json
import os

import pytest

from haulage_runtime.faults import LogFault
from haulage_runtime.kafka import log as reading
from haulage_runtime.kafka.topics import check_topics, create_topics
from tests.integration.runtime.rig import settle, shown
from tests.unit.runtime.toy import body


async def test_a_huge_event_is_carried_and_one_past_the_limit_is_refused_alone(rig):
    runtime = await rig.running(kafka_max_message_bytes=4 * 2**20)

    await rig.send(body(1, padding=2_500_000), body(10, padding=3_200_000), body(2), linger_ms=50)
    await settle(runtime)
    await runtime.rebuild()
    await settle(runtime)

    huge, refused, _ = await rig.logged()
    assert len(huge.padding) == 2_500_000
    assert "over 3 MiB to record; send it in parts" in refused.reason
    assert await shown(runtime) == [1, 3]


async def test_topics_are_made_for_the_size_that_is_set_and_refused_for_a_greater_one(rig):
    service, managed = rig.toy.service(), rig.settings(kafka_max_message_bytes=8 * 2**20)
    await create_topics(service, managed)

    assert await check_topics(service, managed)
    with pytest.raises(LogFault, match=r"bytes=8388608, .* HAULAGE_KAFKA_MAX_MESSAGE_BYTES"):
        await check_topics(service, rig.settings())


async def test_a_small_fetch_that_unpacks_to_a_great_size_is_taken_in_parts(rig, monkeypatch):
    monkeypatch.setattr(reading, "BATCH_BYTES", 400_000)
    await rig.stop(await rig.running())
    options = {"compression_type": "zstd", "max_batch_size": 10**7, "linger_ms": 50}
    await rig.send(*[body(1) + b" " * 10_000] * 200, **options)

    runtime = rig.start()
    await settle(runtime)

    assert (await shown(runtime))[-1] == 200
    assert rig.toy.largest_batch == 50


async def test_a_slow_batch_lets_other_work_through(rig):
    runtime = await rig.running()
    seen = set()

    await rig.send(*[body(1, seconds=0.06)] * 5, linger_ms=50)
    while rig.toy.decided < 5:
        seen.add(rig.toy.decided)
        await asyncio.sleep(0)

    assert seen >= {1, 2, 3, 4}
    await settle(runtime)


async def test_garbage_whose_sender_would_not_fit_in_an_index_is_rejected(rig):
    runtime = await rig.running()

    await rig.send(json.dumps({"source": [os.urandom(9000).hex()], "id": "1"}).encode(), body(1))

    await settle(runtime)
    assert [event.outcome[0] for event in await rig.logged()] == ["rejected", "accepted"]
