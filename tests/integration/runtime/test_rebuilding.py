"""A projection can be dropped at any moment. Folding it again decides and publishes nothing."""

import asyncio

import pytest

from haulage_runtime import worker
from haulage_runtime.kafka.membership import Membership
from haulage_runtime.kafka.writer import open_writer
from haulage_runtime.proof import digest
from tests.integration.runtime.rig import eventually, problem, settle, shown
from tests.unit.runtime.toy import body


async def test_a_rebuild_decides_nothing_and_publishes_nothing(rig):
    runtime = await rig.running(1, -5, 2)
    before = await digest(runtime), await rig.end(), rig.toy.decided

    await runtime.rebuild()
    await settle(runtime)

    assert (await digest(runtime), await rig.end(), rig.toy.decided) == before


async def test_an_input_that_gave_no_event_changes_nothing_when_it_is_read_again(rig):
    runtime = await rig.running(1, 0, 0)
    before = await digest(runtime), await rig.end()

    await runtime.rebuild()
    await settle(runtime)

    assert (await digest(runtime), await rig.end()) == before
    assert rig.toy.decided == 5


async def test_a_query_during_rebuilds_gets_the_whole_answer_or_none(rig):
    first = await rig.running(*[1] * 60, batch_size=5)
    whole, answers = list(range(1, 61)), []

    async def ask():
        while True:
            answers.append(await shown(first))

    asking = asyncio.create_task(ask())
    await asyncio.gather(first.rebuild(), first.rebuild())
    await eventually(lambda: first.database.checkpoints())
    await first.rebuild()
    await settle(first)
    await eventually(lambda: answers[-1] == whole)
    asking.cancel()

    assert None in answers
    assert all(answer in (None, whole) for answer in answers)


async def test_a_rebuild_asked_for_in_the_middle_of_another_starts_it_again(rig, monkeypatch):
    runtime = await rig.running(*[1] * 20, batch_size=5)
    before, events_after, interruptions = await digest(runtime), worker.events_after, [2, 0]

    async def interrupted(*arguments):
        batches = interruptions.pop() if interruptions else -1
        async for batch in events_after(*arguments):
            if batches == 0:
                await runtime.rebuild()
            batches -= 1
            yield batch

    monkeypatch.setattr(worker, "events_after", interrupted)
    await runtime.rebuild()
    await settle(runtime)

    assert not interruptions
    assert await digest(runtime) == before


@pytest.mark.parametrize("damage", ["DROP SCHEMA {} CASCADE", "DROP TABLE balances"])
async def test_a_dropped_projection_is_rebuilt_before_anything_is_decided(rig, damage):
    runtime = await rig.running(1, 2)

    await rig.sql(damage.format(rig.toy.name))
    await rig.send(body(4))

    await settle(runtime)
    assert await shown(runtime) == [1, 3, 7]


async def test_a_projection_put_back_to_an_earlier_day_catches_up_before_deciding(rig):
    runtime = await rig.running(1)
    await rig.sql(f"CREATE TABLE public.{rig.toy.name} AS TABLE checkpoints")
    await rig.send(body(2))
    await settle(runtime)

    await rig.sql(
        "DELETE FROM checkpoints; DELETE FROM balances WHERE sequence > 1;"
        "DELETE FROM outcomes WHERE sequence > 1;"
        f"INSERT INTO checkpoints TABLE public.{rig.toy.name}"
    )
    await rig.send(body(4))

    await settle(runtime)
    assert await shown(runtime) == [1, 3, 7]
    assert len(await rig.logged()) == 3


async def test_a_changed_projection_rebuilds_and_the_older_release_gives_way(rig):
    older = await rig.running(1, 2)
    await rig.sql("UPDATE balances SET balance = 0")

    newer = rig.start(rig.toy.service(projection_version=2))
    await problem(older, "the projection is now that of another release")
    assert await shown(older) is None
    await rig.stop(older)

    await settle(newer)
    assert await shown(newer) == [1, 3]


async def test_a_worker_that_is_fenced_recovers_and_doubles_nothing(rig):
    runtime = await rig.running(1)

    async with open_writer(rig.settings(), rig.writer_id):
        await rig.send(body(2))
        await settle(runtime)

    assert [event.balance for event in await rig.logged()] == [1, 3]


async def test_an_older_release_says_so_even_when_it_has_no_partition(rig, monkeypatch):
    monkeypatch.setattr(Membership, "take_up", lambda self, _: self.attempts.succeeded())
    older = rig.start()
    await problem(older, "is rebuilding from the log")

    rig.start(rig.toy.service(projection_version=2))

    await problem(older, "the projection is now that of another release")
