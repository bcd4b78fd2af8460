"""A command is judged once, and an input that gave no events never gives any."""

import json
from dataclasses import replace

from aiokafka import TopicPartition

from haulage_contracts.topics import Topic
from haulage_runtime.events import LoggedEvent
from haulage_runtime.kafka.topics import Topics, create_topics
from haulage_runtime.stream import Needs
from tests.integration.runtime.rig import settle, shown
from tests.unit.runtime.test_batch import NOW
from tests.unit.runtime.toy import Added, body, command


async def test_a_command_is_judged_once_for_each_sender_even_after_a_rebuild(rig):
    runtime = await rig.running()
    mine, yours, unsigned = (command(10, "1", authid=each) for each in ("me", "you", None))

    await rig.send(mine, mine, unsigned, linger_ms=50)
    await settle(runtime)
    await runtime.rebuild()
    await settle(runtime)
    await rig.send(mine, yours, unsigned, command(10, "1", source="/other"))
    await settle(runtime)

    assert [each.outcome[0] for each in await rig.logged()] == [
        *("accepted", "duplicate", "accepted"),
        *("duplicate", "accepted", "duplicate", "accepted"),
    ]
    assert await shown(runtime) == [10, 20, 30, 40]


async def test_the_repeat_of_a_rejected_command_is_rejected_for_the_first_reason(rig):
    runtime = await rig.running()

    await rig.send(command(-1, "1"), command(-1, "1"), linger_ms=50)
    await settle(runtime)
    await rig.send(command(-1, "1"))
    await settle(runtime)

    _, soon, later = await rig.logged()
    assert soon.reason == later.reason
    assert soon.reason.endswith("give it a new id. The reason was: an amount cannot be negative")


async def test_a_different_command_under_a_used_id_is_judged(rig):
    runtime = await rig.running()

    await rig.send(command(1, "1"), command(2, "1"), command(1, "1"))
    await settle(runtime)

    assert await shown(runtime) == [1, 3]


async def following(rig, decide):
    """The toy, which now follows a topic too, and a way to write there."""
    other = Topic(f"other_{rig.toy.name}.events", "", (Added,))

    async def open_decider(*arguments):
        decider = await rig.toy.open_decider(*arguments)
        decider.decide = lambda given: decide(given.data, decider.balances)
        return decider

    service = rig.toy.service()
    changes = {"follows": (other,), "open_decider": open_decider, "needs": Needs((Added,))}
    service = replace(service, streams=(replace(service.streams[0], **changes),))
    async with Topics(rig.settings()) as topics:
        await topics.create(other, 1, 1)
    await create_topics(service, rig.settings())
    runtime = rig.start(service)

    async def publish(**changes):
        event = json.loads(LoggedEvent(0, 1, NOW, Added(account="a", balance=7)).encode(other))
        await rig.send(json.dumps(event | changes).encode(), to=TopicPartition(other.name, 0))
        await settle(runtime)

    return runtime, publish


async def test_an_input_that_gave_no_events_is_not_judged_by_what_came_after_it(rig):
    def decide(data, balances):
        if isinstance(data, Added):
            return [data]
        return [Added(account="a", balance=100)] if balances else []

    runtime, publish = await following(rig, decide)
    await rig.send(body(1))
    await settle(runtime)
    await publish()

    await runtime.rebuild()
    await settle(runtime)

    assert [each.balance for each in await rig.logged()] == [7]


async def test_a_follower_passes_over_a_type_from_a_later_release(rig):
    runtime, publish = await following(rig, lambda data, _: [data])

    await publish(type="toy.doubled.v1")
    await publish()

    assert await shown(runtime) == [7]
