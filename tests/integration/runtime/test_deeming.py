"""Pass-through and tariffs on a real log, while days pass. Only the time of day is made up."""

from datetime import UTC, date, datetime

import pytest

from haulage_billing.service import SERVICE as BILLING
from haulage_contracts.claims import ExtendClaim, NotifyClaim
from haulage_contracts.envelope import enclose
from haulage_contracts.publisher import Publisher
from haulage_contracts.schedules import DecideSchedule, InstallSchedule
from haulage_contracts.variations import SubmitNotice
from haulage_passthrough.queries import load_register
from haulage_passthrough.service import SERVICE as PASSTHROUGH
from haulage_rating import load_version
from haulage_runtime import proof
from haulage_runtime.kafka.topics import create_topics
from haulage_tariffs.queries import load_records
from haulage_tariffs.service import SERVICE as TARIFFS
from tests.integration.runtime.rig import eventually, settle
from tests.unit.regulation.claims.notices import cost, notice
from tests.unit.tariffs.office import INPUTS, SOLD, fair

CLAIM = notice("jgn-2010", "general", "2011-02-01", "2011-03-01", cost("2010-11", "500"))
QUANTITIES = [{"tariff": t, "component": c, "quantity": q} for (t, c), q in SOLD.items()]


@pytest.fixture
def stores(empty_stores):
    """The real services' topics have fixed names, so these tests cannot share a broker."""
    return empty_stores


async def test_each_services_own_clock_deems_at_midnight_and_a_rebuild_agrees(rig, calendar):
    for service in (BILLING, PASSTHROUGH, TARIFFS):
        await create_topics(service, rig.settings())
    claims, tariffs = services = rig.start(PASSTHROUGH), rig.start(TARIFFS)

    async def known():
        for each in (*services, claims):
            await settle(each)
        async with claims.database.snapshot() as one, tariffs.database.snapshot() as other:
            return await load_register(one), await load_records(other)

    async def ticks():
        inboxes = [each.service.streams[0].places(0).popitem()[1] for each in services]
        return await rig.log.ends(inboxes)

    async def wake_at(moment):
        before, calendar.moment = await ticks(), datetime.fromisoformat(moment)

        async def both_have_ticked():
            return all(end > before[place] for place, end in (await ticks()).items())

        await eventually(both_have_ticked)
        return await known()

    basis = {"inputs": INPUTS, "quantities": QUANTITIES}
    sent = [
        InstallSchedule(name="jgn-2010-11"),
        DecideSchedule(version="jgn-2010-11", standing="approved"),
        SubmitNotice(
            notice="next", arrangement="jgn-2010", day="2011-03-01", text=fair(), basis=basis
        ),
        NotifyClaim(claim="storm", notice=CLAIM),
    ]

    async def both_have_begun():
        return all((await ticks()).values())

    await eventually(both_have_begun)
    async with Publisher("/network", rig.settings()) as publisher:
        await publisher.send([enclose(each, "/network", str(n)) for n, each in enumerate(sent)])
    await known()

    # Thirty business days from 1 March end on 12 April, in market time.
    register, records = await wake_at("2011-04-12T23:59:00+10:00")
    assert (register.claim("storm").status, records.notice("next").status) == (
        "assessed",
        "submitted",
    )

    register, records = await wake_at("2011-04-13T00:00:00+10:00")
    claim, approved = register.claim("storm"), records.notice("next")
    assert (claim.status, claim.decision.day, claim.approved[0].amount) == (
        "deemed",
        date(2011, 4, 13),
        500,
    )
    assert (approved.status, approved.decision.day) == ("deemed", date(2011, 4, 13))
    version = load_version(fair()).version
    assert records.register.on("jgn", date(2011, 7, 1)).version == version
    assert [each.version for each in register.priced["jgn", "2011-12"].prices] == [version]

    digests = [await proof.digest(each) for each in services]
    calendar.moment = datetime(2011, 5, 1, tzinfo=UTC)
    for each in services:
        await each.rebuild()
    await known()
    assert [await proof.digest(each) for each in services] == digests


async def test_a_deadline_that_passed_while_the_service_was_stopped_is_deemed_as_of_its_day(
    rig, calendar
):
    for service in (BILLING, PASSTHROUGH, TARIFFS):
        await create_topics(service, rig.settings())
    claims = rig.start(PASSTHROUGH)
    extension = {"day": "2011-03-01", "until": "2011-05-20", "reason": "Expert advice"}
    sent = [
        *(NotifyClaim(claim=n, notice=CLAIM.model_copy(update={"description": n})) for n in "ab"),
        ExtendClaim(claim="b", **extension),
    ]
    async with Publisher("/network", rig.settings()) as publisher:
        await publisher.send([enclose(each, "/network", str(n)) for n, each in enumerate(sent)])

    async def becomes(*expected):
        async def is_so():
            await settle(claims)
            async with claims.database.snapshot() as database:
                found = (await load_register(database)).claims.values()
            return tuple((c.status, c.decision and c.decision.day) for c in found) == expected

        await eventually(is_so)

    await becomes(("assessed", None), ("extended", None))
    await rig.stop(claims)
    calendar.moment = datetime(2011, 5, 2, tzinfo=UTC)
    claims = rig.start(PASSTHROUGH)
    await becomes(("deemed", date(2011, 4, 13)), ("extended", None))

    calendar.moment = datetime(2011, 5, 21, tzinfo=UTC)
    await becomes(("deemed", date(2011, 4, 13)), ("deemed", date(2011, 5, 21)))
