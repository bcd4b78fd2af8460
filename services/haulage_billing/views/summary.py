"""Revenue by month and class. Running totals answer for now, and a scan for any other time."""

from datetime import date, datetime

from sqlalchemy import func, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.pricing import NO_VERSION
from haulage_billing.ledger.versions import load_known_versions
from haulage_billing.tables import IS_MANUAL, charges, counts, revenue, segments
from haulage_billing.views.queries import load_profiles
from haulage_contracts.api.billing import LedgerSummary, Revenue
from haulage_contracts.values import dollars, gigajoules
from haulage_runtime.store.tables import live


async def summarise(database: AsyncConnection, as_at: datetime | None) -> LedgerSummary:
    if as_at is None:
        tally = select(func.sum(counts.c.priced), func.sum(counts.c.held))
        months = await _revenue_now(database)
    else:
        held = charges.c.held.is_not(None)
        tally = select(func.count().filter(~held), func.count().filter(held))
        tally = tally.where(live(charges, as_at))
        months = await _revenue_as_at(database, as_at)
    priced, unpriced = (await database.execute(tally)).one()
    return LedgerSummary(
        charges=priced or 0,
        held=unpriced or 0,
        amount=dollars(sum(cents for _, cents in months.values())),
        revenue=[
            Revenue(month=m, network=n, tariff_class=t, gj=gigajoules(mj), amount=dollars(cents))
            for (m, n, t), (mj, cents) in sorted(months.items())
            if mj or cents
        ],
    )


_Months = dict[tuple[date, str, str], tuple[int, int]]


async def _revenue_now(database: AsyncConnection) -> _Months:
    known_versions = await load_known_versions(database)
    months: _Months = {}
    for row in await database.execute(select(revenue)):
        scope = known_versions.scopes.get(row.version)
        network = scope[0] if scope else row.version.removeprefix(NO_VERSION)
        key = row.month, network, row.tariff_class
        _add(months, key, row.energy_mj, row.amount_cents)
    return months


async def _revenue_as_at(database: AsyncConnection, as_at: datetime) -> _Months:
    s = segments.c
    query = select(s.profile, s.last_day, func.sum(s.energy_mj), func.sum(s.amount_cents))
    sums = await database.execute(
        query.where(live(segments, as_at)).group_by(s.profile, s.last_day)
    )
    described = await load_profiles(database)
    months: _Months = {}
    for number, day, energy_mj, cents in sums:
        if (profile := described[number]).version:
            month = date.fromordinal(day).replace(day=1)
            key = month, profile.network, profile.terms.tariff_class or ""
            _add(months, key, int(energy_mj), int(cents))
    c = charges.c
    manual = select(c.last_day, c.network, c.tariff_class, c.amount_cents).where(IS_MANUAL)
    for day, network, name, cents in await database.execute(manual.where(live(charges, as_at))):
        _add(months, (day.replace(day=1), network, name), 0, cents)
    return months


def _add(months: _Months, key: tuple[date, str, str], energy_mj: int, cents: int) -> None:
    before_mj, before_cents = months.get(key, (0, 0))
    months[key] = before_mj + energy_mj, before_cents + cents
