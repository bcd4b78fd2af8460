"""The log is the only record, so anything wrong with it stops the work and is named."""

import asyncio
from datetime import UTC, datetime

import pytest
from aiokafka.admin import NewPartitions
from aiokafka.admin.config_resource import ConfigResource, ConfigResourceType

from haulage_contracts.topics import Topic
from haulage_runtime import runtime as runtime_module
from haulage_runtime.events import LoggedEvent
from haulage_runtime.faults import LogFault
from haulage_runtime.kafka.topics import KEEP_FOR_EVER, Topics
from haulage_runtime.proof import verify
from haulage_runtime.stream import Service, Stream
from tests.integration.runtime.rig import problem, settle, shown
from tests.unit.runtime.toy import TABLES, Added, Toy, body


async def difference(runtime):
    return (await verify(runtime, lambda done, total: None)).difference


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("retention.ms", "604800000"),
        ("retention.bytes", "1000000"),
        ("cleanup.policy", "compact"),
        ("unclean.leader.election.enable", "true"),
        ("max.message.bytes", "1000000"),
    ],
)
async def test_a_service_refuses_a_topic_that_could_lose_a_record(rig, name, value):
    await rig.make_topic(rig.toy.events, KEEP_FOR_EVER | {name: value})

    with pytest.raises(LogFault, match=f"topic {rig.toy.events.name} has {name}={value}, so"):
        await asyncio.wait_for(rig.tasks[rig.start()], 60)


async def test_a_topic_that_is_later_set_to_delete_makes_the_service_unhealthy(rig, monkeypatch):
    monkeypatch.setattr(runtime_module, "WATCH_SECONDS", 0.1)
    runtime = await rig.running()
    unsafe = KEEP_FOR_EVER | {"retention.ms": "86400000"}

    async with rig.admin() as admin:
        await admin.alter_configs([ConfigResource(ConfigResourceType.TOPIC, rig.inbox[0], unsafe)])

    assert "set retention.ms=-1" in await problem(runtime, "has retention.ms=86400000")


async def test_a_service_names_the_topic_that_it_waits_for_and_does_not_make_it(rig):
    upstream = Toy()
    events = Topic(rig.toy.events.name, "", (Added,), partitioned=True)
    stream = Stream(events, upstream.events, rig.toy.open_decider, rig.toy.project)
    follower = rig.start(Service(rig.toy.name, (stream,), TABLES, None))

    await problem(follower, f"waiting for the {upstream.name} service to make {upstream.name}.ev")
    async with Topics(rig.settings()) as topics:
        assert await topics.partitions([upstream.events, events]) == {}
        await topics.create(upstream.events, 2, -1)

        await settle(follower)
        assert await topics.partitions([events]) == {events.name: 2}


async def test_a_gap_in_the_events_stops_the_fold_and_nothing_is_written_after_it(rig):
    runtime = await rig.running(1)
    stray = LoggedEvent(0, 3, datetime.now(UTC), Added(account="a", balance=99))

    await rig.send(stray.encode(rig.toy.events), to=rig.events)
    await rig.send(body(1))

    said = await problem(runtime, "has a gap")
    assert "event 2 should be at offset 2, but event 3 is there" in said
    assert await shown(runtime) == [1]
    assert [event.balance for event in await rig.logged()] == [1, 99]


async def test_a_log_that_has_lost_its_start_is_named_and_its_projection_is_kept(rig):
    runtime = await rig.running(1, 2)

    await rig.cut_start(rig.events)

    truncated = f"the log is truncated: {rig.events.topic} partition 0 starts at offset 1"
    assert truncated in await difference(runtime)
    with pytest.raises(LogFault, match=truncated):
        await runtime.rebuild()
    await rig.stop(runtime)
    runtime = rig.start()
    await problem(runtime, truncated)
    assert await shown(runtime) == [1, 3]


async def test_an_inbox_that_has_lost_its_end_is_named(rig):
    await rig.stop(await rig.running(1, 2))

    await rig.empty(rig.toy.inbox)

    said = await problem(rig.start(), "the log is truncated")
    assert f"{rig.inbox.topic} partition 0 ends at offset 0, but 2 of its offsets" in said


async def test_a_projection_ahead_of_its_log_is_named_and_nothing_is_built_on_it(rig):
    runtime = await rig.running(1, 2)

    await rig.empty(rig.toy.events)

    ahead = f"ahead of its log: it has folded event 2 of {rig.events.topic} partition 0"
    await problem(runtime, ahead)
    assert ahead in await difference(runtime)
    await rig.send(body(4))
    await problem(runtime, f"partition 0: the projection is {ahead}")
    assert await rig.logged() == []

    await runtime.rebuild()
    await settle(runtime)
    assert await shown(runtime) == [1, 3, 7]


async def test_an_inbox_that_gains_partitions_is_refused(rig):
    await rig.stop(await rig.running())

    async with rig.admin() as admin:
        await admin.create_partitions({rig.inbox.topic: NewPartitions(2)})

    with pytest.raises(LogFault, match="must have the same number of partitions"):
        await asyncio.wait_for(rig.tasks[rig.start()], 60)


async def test_verify_names_a_row_that_was_edited(rig):
    runtime = await rig.running(1, 2)
    assert await difference(runtime) is None

    await rig.sql("UPDATE balances SET balance = 4 WHERE balance = 3")

    said = await difference(runtime)
    assert "event 2 of partition 0: the row has balance 4, but the log gives 3" in said
