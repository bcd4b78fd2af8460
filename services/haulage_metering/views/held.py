"""Reads the metering projection: what has not gone to billing."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime
from itertools import groupby

from sqlalchemy import Subquery, func, literal, null, or_, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.api.answers import Page
from haulage_contracts.api.metering import Gap, HeldRead, MeteringSummary
from haulage_contracts.flows import account_of
from haulage_contracts.periods import Period
from haulage_contracts.usage import HoldCause, HoldDetail
from haulage_metering.points.point import Point
from haulage_metering.state import load_points
from haulage_metering.tables import IS_HOLD, coverage, records
from haulage_metering.transmission.tables import shipper_coverage
from haulage_metering.views.gaps import Published, gaps_of, missing_days, with_missing_days
from haulage_metering.views.queries import MIRN_TYPE, point_mirns
from haulage_runtime.http.paging import PageRequest, page, read_cursor, write_cursor
from haulage_runtime.store.tables import live

_POINTS_AT_ONCE = 500


async def held_reads(
    database: AsyncConnection,
    mirn: str | None,
    cause: HoldCause | HoldDetail | None,
    import_id: str | None,
    paging: PageRequest,
    as_at: datetime | None,
) -> Page[HeldRead]:
    holds = _holds(as_at)
    made_it = records.c.mirn == holds.c.mirn, records.c.number == holds.c.record
    its_import = select(records.c.import_id).where(*made_it).scalar_subquery()
    query = select(holds, its_import.label("import_id"))
    if mirn:
        query = query.where(holds.c.mirn.in_([mirn, account_of(mirn)]))
    if cause:
        query = query.where(or_(holds.c.cause == cause, holds.c.detail == cause))
    if import_id:
        query = query.where(its_import == import_id.lower())
    key = [holds.c.mirn, holds.c.first_day, holds.c.number]
    found = await page(
        database, query, key, paging, lambda row: HeldRead.model_validate(row._mapping)
    )
    return Page(items=await _with_missing_days(database, found.items, as_at), next=found.next)


async def _with_missing_days(
    database: AsyncConnection, holds: Sequence[HeldRead], as_at: datetime | None
) -> list[HeldRead]:
    """The hold on a month does not record what it lacks, or each day's read would change it."""
    named = []
    for mirn, of_point in groupby(holds, lambda hold: hold.mirn):
        derivation = None
        for hold in of_point:
            if hold.cause == "incomplete-month":
                if derivation is None:
                    derivation = (await load_points(database, [mirn], as_at))[mirn].derivation
                reason = with_missing_days(hold.reason, missing_days(derivation, hold))
                hold = hold.model_copy(update={"reason": reason})
            named.append(hold)
    return named


def _holds(as_at: datetime | None) -> Subquery:
    """Points' and shippers' holds together. A shipper's account stands where a MIRN would."""
    shared = ("number", "first_day", "last_day", "cause", "reason", "recorded_at")
    p, s = coverage.c, shipper_coverage.c
    of_points = select(p.mirn, p.record, p.detail, *p[shared]).where(IS_HOLD, live(coverage, as_at))
    of_shippers = select(s.account, literal(0), null(), *s[shared])
    of_shippers = of_shippers.where(s.cause.is_not(None), live(shipper_coverage, as_at))
    return of_points.union_all(of_shippers).subquery()


async def find_gaps(
    database: AsyncConnection, period: Period, paging: PageRequest, as_at: datetime | None
) -> Page[Gap]:
    gaps: list[Gap] = []
    after = ""
    if paging.after:
        after, day = read_cursor(paging.after, MIRN_TYPE, date)
        for point, covers in await _load(database, [after], period, as_at):
            gaps = [gap for gap in gaps_of(point, covers, period) if gap.first_day > day]
    while len(gaps) <= paging.limit and (points := await _billed(database, after, period, as_at)):
        short = [mirn for mirn, days in points if days < period.days]
        for point, covers in await _load(database, short, period, as_at):
            if len(gaps) <= paging.limit:
                gaps += gaps_of(point, covers, period)
        after = points[-1][0]
    shown = gaps[: paging.limit]
    more = len(gaps) > len(shown)
    return Page(
        items=shown, next=write_cursor(shown[-1].mirn, shown[-1].first_day) if more else None
    )


async def _load(
    database: AsyncConnection, mirns: Sequence[str], period: Period, as_at: datetime | None
) -> list[tuple[Point, list[Published]]]:
    """Each point, with the usage and holds that it has in the period."""
    c, covers = coverage.c, defaultdict(list)
    query = select(c.mirn, c.first_day, c.last_day, c.cause, c.reason).where(
        c.mirn.in_(mirns),
        live(coverage, as_at),
        c.service.is_(None),
        c.first_day <= period.last_day,
        c.last_day >= period.first_day,
    )
    for mirn, *cover in await database.execute(query.order_by(c.mirn, c.number)):
        covers[mirn].append(Published._make(cover))
    points = await load_points(database, mirns, as_at)
    return [(point, covers[mirn]) for mirn, point in points.items() if point.records]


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
    return MeteringSummary(points=await database.scalar(points) or 0, holds=dict(counted.all()))
