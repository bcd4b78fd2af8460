"""A clock that jumps ahead records nothing where that can be known, and is named where not."""

import asyncio
from datetime import UTC, datetime, timedelta

from haulage_contracts.periods import market_day
from haulage_runtime.clock import clock
from haulage_runtime.kafka.topics import create_topics
from tests.integration.runtime.rig import eventually, problem, settle, shown
from tests.unit.runtime.toy import body

YEAR = timedelta(days=365)


async def times(rig):
    events = [rig.toy.events.decode(r.value) async for b in rig.log.scan(rig.events) for r in b]
    return [(e.time.year, e.receivedtime and e.receivedtime.year) for e in events]


async def test_nothing_is_recorded_during_a_jump_and_work_goes_on_once_it_is_put_right(
    rig, calendar
):
    runtime = await rig.running(1)

    calendar.error = YEAR
    await rig.send(body(2))
    said = await problem(runtime, "has jumped")
    await asyncio.sleep(0.5)
    assert "365 days ahead, to 2012-02-29T10:00:00+10:00" in said
    assert await shown(runtime) == [1]

    calendar.error = timedelta()
    await settle(runtime)
    assert await times(rig) == [(2011, None), (2011, None)]
    assert (await runtime.status()).warnings == []


async def test_no_day_is_told_during_a_jump(rig, calendar, monkeypatch):
    told = []

    class Listener:
        def __init__(self, *_): ...

        async def __aenter__(self):
            return self

        async def __aexit__(self, *_): ...

        async def publish(self, day):
            told.append(day)

    monkeypatch.setattr("haulage_runtime.clock.Publisher", Listener)
    await create_topics(rig.toy.service(), rig.settings())
    runtime = rig.start(rig.toy.service(background=(clock("toy", str),)))
    await eventually(lambda: told)

    calendar.error = YEAR
    await problem(runtime, "has jumped")
    await asyncio.sleep(0.2)
    calendar.error, calendar.moment = timedelta(), calendar.moment + timedelta(days=1)

    await eventually(lambda: str(market_day()) in told)
    assert told == ["2011-03-01", "2011-03-02"]


async def test_a_service_that_was_stopped_or_suspended_for_a_year_carries_on(rig, calendar):
    await rig.stop(await rig.running(1))
    calendar.moment += YEAR
    runtime = await rig.running(2)

    calendar.moment += YEAR
    await rig.send(body(3))
    await settle(runtime)

    assert await times(rig) == [(2011, None), (2012, None), (2013, None)]


async def test_a_clock_that_is_ahead_of_the_databases_records_nothing_unless_told_to(rig, calendar):
    calendar.moment = datetime.now(UTC) + YEAR
    await create_topics(rig.toy.service(), rig.settings())
    await rig.send(body(1))

    runtime = rig.start()
    await problem(runtime, "365 days ahead of PostgreSQL's")
    await asyncio.sleep(1)
    assert await rig.logged() == []

    await rig.stop(runtime)
    assert await shown(await rig.running(check_database_clock=False)) == [1]


async def test_a_jump_that_was_recorded_and_put_right_is_named_and_stops_nothing(rig, calendar):
    calendar.error = YEAR
    runtime = await rig.running(1)

    calendar.error = timedelta()
    await rig.send(body(2))
    await settle(runtime)
    await runtime.rebuild()
    await settle(runtime)

    [warning] = (await runtime.status()).warnings
    assert warning.startswith(f"{rig.toy.name} has recorded times up to 2012-02-29T10:00:00+10:00")
    assert "365 days ahead" in warning
    assert "--as-at" in warning
    assert await times(rig) == [(2012, None), (2012, 2011)]
