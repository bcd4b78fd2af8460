"""Prices shippers' charges again. They are few and large, so each is priced whole."""

import asyncio
from collections.abc import Iterable

import numpy as np
from sqlalchemy import literal, select, tuple_
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.projection import component_cents
from haulage_billing.ledger.state import stored_charge
from haulage_billing.replay.profiles import Profile, site_of
from haulage_billing.replay.rerate import Rerated, share_by_days
from haulage_billing.replay.scenario import Scenario
from haulage_billing.replay.tally import Tally
from haulage_billing.tables import IS_A_SHIPPERS, charges
from haulage_billing.views.queries import Selection
from haulage_contracts.flows import FLOWS_NETWORK, TransmissionUsage
from haulage_contracts.ledger import Charge
from haulage_contracts.lines import Segment
from haulage_contracts.standing import Terms
from haulage_rating import NotRated
from haulage_rating.plans.bulk import Integers
from haulage_rating.transmission import rate_transmission
from haulage_runtime.store.tables import live

CHARGES_AT_ONCE = 50

_KEY = charges.c.account, charges.c.usage, charges.c.edition


async def replay_shippers(database: AsyncConnection, tally: Tally) -> None:
    scenario, asked = tally.scenario, tally.scenario.asked
    chosen = Selection(asked.account, asked.retailer, scenario.network, asked.tariff_class)
    query = (
        select(*_KEY, charges.c.body)
        .where(IS_A_SHIPPERS, live(charges, asked.as_at), *chosen.conditions())
        .where(charges.c.last_day >= scenario.period.first_day)
        .order_by(*_KEY)
        .limit(CHARGES_AT_ONCE)
    )
    ahead = query
    while rows := (await database.execute(ahead)).all():
        await asyncio.to_thread(_take, tally, [(row.account, row.body) for row in rows])
        ahead = query.where(tuple_(*_KEY) > tuple_(*map(literal, rows[-1][: len(_KEY)])))


def _take(tally: Tally, bodies: list[tuple[str, str]]) -> None:
    scenario = tally.scenario
    for account, body in bodies:
        charge, site = stored_charge(body), site_of(account)
        if (month := charge.usage.transmission) is None:
            continue
        if scenario.period.overlaps(month.priced_over if scenario.whole_charges else month.period):
            tally.names[site] = account
            profile = Profile(
                network=FLOWS_NETWORK,
                retailer=month.shipper,
                terms=Terms(tariff_class=charge.usage.standing.tariff_class),
                version=charge.segments[-1].version if charge.segments else None,
                components=(),
                plain=False,
            )
            tally.add(profile, _rerate(scenario, site, charge, month))


def _rerate(scenario: Scenario, site: int, charge: Charge, month: TransmissionUsage) -> Rerated:
    result = Rerated(_one(site), _cents(charge.segments))
    try:
        if scenario.schedule:
            segments = rate_transmission([(month.priced_over, scenario.schedule)], month)
        else:
            versions = scenario.known_versions.calendar.spans(FLOWS_NETWORK, month.priced_over)
            segments = rate_transmission(versions, month)
        result.replayed = _cents(segments)
        result.versions = {segment.version for segment in segments}
    except NotRated as reason:
        result.refuse(0, str(reason))
    if not scenario.whole_charges:
        first, last = (_one(day.toordinal()) for day in month.period)
        start, end = (day.toordinal() for day in scenario.period)
        share_by_days(result, np.ones(1, bool), first, last, start, end)
    return result


def _cents(segments: Iterable[Segment]) -> dict[str, Integers]:
    return {name: _one(cents) for name, cents in component_cents(list(segments)).items()}


def _one(number: int) -> Integers:
    return np.array([number], np.int64)
