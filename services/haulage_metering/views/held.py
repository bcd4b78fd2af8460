"""Reads the metering projection: what has not gone to billing."""

from datetime import date, datetime

from sqlalchemy import Subquery, func, literal, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.api.answers import Page
from haulage_contracts.api.metering import Gap, HeldRead, MeteringSummary
from haulage_contracts.flows import account_of
from haulage_contracts.periods import Period
from haulage_contracts.usage import HoldCause
from haulage_metering.state import load_records
from haulage_metering.tables import IS_HOLD, coverage
from haulage_metering.transmission.tables import shipper_coverage
from haulage_metering.views.gaps import gaps_of
from haulage_metering.views.queries import MIRN_TYPE, point_mirns
from haulage_runtime.http.paging import PageRequest, page, read_cursor, write_cursor
from haulage_runtime.store.tables import live

_POINTS_AT_ONCE = 500


async def held_reads(
    database: AsyncConnection,
    mirn: str | None,
    cause: HoldCause | None,
    paging: PageRequest,
    as_at: datetime | None,
) -> Page[HeldRead]:
    holds = _holds(as_at)
    query = select(holds)
    if mirn:
        query = query.where(holds.c.mirn.in_([mirn, account_of(mirn)]))
    if cause:
        query = query.where(holds.c.cause == cause)
    key = [holds.c.mirn, holds.c.first_day, holds.c.number]
    return await page(
        database, query, key, paging, lambda row: HeldRead.model_validate(row._mapping)
    )


def _holds(as_at: datetime | None) -> Subquery:
    """Points' and shippers' together. A shipper's account stands where a MIRN would."""
    shared = ("number", "first_day", "last_day", "cause", "reason", "recorded_at")
    p, s = coverage.c, shipper_coverage.c
    of_points = select(p.mirn, p.record, *p[shared]).where(IS_HOLD, live(coverage, as_at))
    of_shippers = select(s.account, literal(0), *s[shared])
    of_shippers = of_shippers.where(s.cause.is_not(None), live(shipper_coverage, as_at))
    return of_points.union_all(of_shippers).subquery()


async def find_gaps(
    database: AsyncConnection, period: Period, paging: PageRequest, as_at: datetime | None
) -> Page[Gap]:
    gaps: list[Gap] = []
    after = ""
    if paging.after:
        after, day = read_cursor(paging.after, MIRN_TYPE, date)
        if history := (await load_records(database, [after], as_at))[after]:
            gaps = [gap for gap in gaps_of(history, period) if gap.first_day > day]
    while len(gaps) <= paging.limit and (points := await _billed(database, after, period, as_at)):
        short = [mirn for mirn, days in points if days < period.days]
        for history in (await load_records(database, short, as_at)).values():
            if len(gaps) <= paging.limit:
                gaps += gaps_of(history, period)
        after = points[-1][0]
    shown = gaps[: paging.limit]
    more = len(gaps) > len(shown)
    return Page(
        items=shown, next=write_cursor(shown[-1].mirn, shown[-1].first_day) if more else None
    )


async def _billed(
    database: AsyncConnection, after: str, period: Period, as_at: datetime | None
) -> list[tuple[str, int]]:
    """The next points, each with how many of the period's days have usage."""
    points = point_mirns(after, as_at).limit(_POINTS_AT_ONCE).subquery()
    first_day = func.greatest(coverage.c.first_day, period.first_day)
    last_day = func.least(coverage.c.last_day, period.last_day)
    days = select(func.coalesce(func.sum(last_day - first_day + 1), 0)).where(
        coverage.c.mirn == points.c.mirn,
        live(coverage, as_at),
        coverage.c.cause.is_(None),
        coverage.c.service.is_(None),
        first_day <= last_day,
    )
    query = select(points.c.mirn, days.scalar_subquery()).order_by(points.c.mirn)
    return [(mirn, billed) for mirn, billed in await database.execute(query)]


async def summarise(database: AsyncConnection, as_at: datetime | None) -> MeteringSummary:
    points = select(func.count()).select_from(point_mirns("", as_at).subquery())
    cause = _holds(as_at).c.cause
    counted = await database.execute(select(cause, func.count()).group_by(cause).order_by(cause))
    return MeteringSummary(
        points=await database.scalar(points) or 0, holds=dict(counted.tuples().all())
    )
