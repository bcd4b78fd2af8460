"""Reads the metering projection: points, and their stories."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

from sqlalchemy import Row, RowMapping, Select, or_, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.api.answers import Page
from haulage_contracts.api.metering import (
    DatedConversion,
    DatedStanding,
    HoldPeriod,
    PointDetail,
    PointRecord,
    PointSummary,
    UsagePeriod,
)
from haulage_contracts.mirn import Mirn, parse_mirn
from haulage_contracts.periods import market_day
from haulage_contracts.standing import Standing
from haulage_contracts.submissions import PointSubmitted
from haulage_metering.points.amendments import Amended
from haulage_metering.points.point import Point
from haulage_metering.points.records import DECISIONS, Record
from haulage_metering.points.timeline import timeline_of
from haulage_metering.state import load_points, load_records
from haulage_metering.tables import IS_POINT, coverage, records
from haulage_metering.views.history_text import action_of, describe
from haulage_runtime.http.paging import PageRequest, page, read_cursor, write_cursor
from haulage_runtime.store.tables import recorded_by

MIRN_TYPE: Any = Mirn


def point_mirns(after: str, as_at: datetime | None) -> Select[Any]:
    """The MIRNs that have standing data, in order."""
    known = (IS_POINT, recorded_by(records, as_at), records.c.mirn > after)
    return select(records.c.mirn).where(*known).distinct().order_by(records.c.mirn)


async def find_points(
    database: AsyncConnection, search: str, paging: PageRequest, as_at: datetime | None
) -> Page[PointSummary]:
    (after,) = read_cursor(paging.after, MIRN_TYPE) if paging.after else ("",)
    known = point_mirns(after, as_at).limit(paging.limit + 1)
    prefix = _mirn_prefix(search)
    # "~" sorts after every character of a MIRN.
    begin_so = known.where(records.c.mirn >= prefix, records.c.mirn < f"{prefix}~")
    mirns = set(await database.scalars(begin_so))
    if search:
        mirns.update(await database.scalars(known.where(records.c.customer == search.casefold())))
    shown = sorted(mirns)[: paging.limit]
    histories = await load_records(database, shown, as_at)
    return Page(
        items=[_summary(histories[mirn], as_at) for mirn in shown],
        next=write_cursor(shown[-1]) if len(mirns) > len(shown) else None,
    )


def _mirn_prefix(search: str) -> str:
    try:
        return parse_mirn(search)
    except ValueError:
        return search.upper()


def _summary(history: Sequence[Record], as_at: datetime | None) -> PointSummary:
    """It gives the standing data of today, or of its first day if that is still to come."""
    timeline = timeline_of(Amended(history).records)
    latest = timeline.on(
        max(market_day(as_at), min(timeline.known_from, timeline.spans[-1].first_day))
    )
    first_day = min(r.parsed(PointSubmitted).first_day for r in history if r.kind == "point")
    return PointSummary.model_validate(
        dict(latest.standing, mirn=history[0].mirn, first_day=first_day, connected=latest.connected)
    )


async def has_records(database: AsyncConnection, mirn: str, as_at: datetime | None) -> bool:
    first = select(records.c.number).where(records.c.mirn == mirn, recorded_by(records, as_at))
    return await database.scalar(first.limit(1)) is not None


async def point_detail(database: AsyncConnection, mirn: str, as_at: datetime | None) -> PointDetail:
    timeline = timeline_of(Amended((await load_records(database, [mirn], as_at))[mirn]).records)
    dated = [
        DatedStanding.model_validate(
            span._asdict() | {"last_day": None if span.last_day == date.max else span.last_day}
        )
        for span in timeline.spans
        if span.standing != Standing()
    ]
    conversions = [DatedConversion(**each._asdict()) for each in timeline.conversions[1:]]
    return PointDetail(mirn=mirn, standing=dated, conversions=conversions)


async def story(
    database: AsyncConnection, mirn: str, paging: PageRequest, as_at: datetime | None
) -> Page[PointRecord]:
    query = select(records).where(records.c.mirn == mirn, recorded_by(records, as_at))
    found: Page[Any] = await page(database, query, [records.c.number], paging, lambda row: row)
    sequences = [row.sequence for row in found.items]
    touched = or_(coverage.c.sequence.in_(sequences), coverage.c.ended_sequence.in_(sequences))
    effects = select(coverage).where(coverage.c.mirn == mirn, touched).order_by(coverage.c.number)
    begun: dict[int, list[RowMapping]] = defaultdict(list)
    ended: dict[int, list[RowMapping]] = defaultdict(list)
    for cover in (await database.execute(effects)).mappings():
        begun[cover["sequence"]].append(cover)
        ended[cover["ended_sequence"]].append(cover)
    point = (await load_points(database, [mirn], as_at))[mirn]
    items = [_told(row, point, begun[row.sequence], ended[row.sequence]) for row in found.items]
    return Page(items=items, next=found.next)


def _told(
    row: Row[Any], point: Point, begun: list[RowMapping], ended: list[RowMapping]
) -> PointRecord:
    record = Record._make(getattr(row, name) for name in Record._fields)
    why = point.not_in_effect(record)
    return PointRecord(
        record=row.number,
        kind="review" if row.kind in DECISIONS else row.kind,
        action=action_of(record),
        state=why.state if why else "in-effect",
        cause=why.cause if why else None,
        import_id=row.import_id,
        line=row.line,
        description=describe(record),
        calculated_at=row.calculated_at,
        recorded_at=row.recorded_at,
        by=row.by,
        warning=row.warning,
        added=[UsagePeriod.model_validate(cover) for cover in begun if not cover["cause"]],
        withdrawn=[UsagePeriod.model_validate(cover) for cover in ended if not cover["cause"]],
        held=[HoldPeriod.model_validate(cover) for cover in begun if cover["cause"]],
        cleared=[HoldPeriod.model_validate(cover) for cover in ended if cover["cause"]],
    )
