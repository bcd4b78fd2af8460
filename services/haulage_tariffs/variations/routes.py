"""The routes that show notices and deadlines, and work out next year's prices."""

import asyncio

from fastapi import APIRouter, HTTPException, Response

from haulage_contracts.api.answers import Page
from haulage_contracts.api.variations import (
    DefaultPrices,
    NoticeDetail,
    NoticeSummary,
    Proposal,
    ProposalRequest,
    VariationDeadline,
)
from haulage_contracts.claims import Year
from haulage_contracts.notices import ControlInputs
from haulage_contracts.periods import market_day
from haulage_contracts.values import LowerCode
from haulage_contracts.variations import NoticeName, NoticeStatus
from haulage_runtime.http.access import Asker
from haulage_runtime.http.dependencies import AsAt, Snapshot
from haulage_runtime.http.paging import Paging, page_of
from haulage_tariffs.offers import open_on_notice
from haulage_tariffs.queries import load_records, variation_steps
from haulage_tariffs.state import Records
from haulage_tariffs.variations import preview, views
from haulage_tariffs.variations.assessment import Assessor, refusing
from haulage_tariffs.variations.default_prices import fallback
from haulage_tariffs.variations.notice import Notice
from haulage_tariffs.variations.timetable import everything_due

router = APIRouter()
router.include_router(preview.router)

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@router.get("/notices")
async def list_notices(
    database: Snapshot,
    paging: Paging,
    arrangement: LowerCode | None = None,
    status: NoticeStatus | None = None,
    as_at: AsAt = None,
) -> Page[NoticeSummary]:
    """Variation notices, in the order in which they were entered."""
    records = await load_records(database, as_at)
    found = [
        views.summary(records, notice)
        for notice in records.notices.values()
        if arrangement in (None, notice.latest.arrangement) and status in (None, notice.status)
    ]
    return page_of(found, paging)


@router.get("/notices/{notice}")
async def show_notice(
    database: Snapshot, caller: Asker, notice: NoticeName, as_at: AsAt = None
) -> NoticeDetail:
    """One notice, with its test, the source of each input, and its history."""
    records = await load_records(database, as_at)
    found = _find(records, notice)
    decisions = await asyncio.to_thread(open_on_notice, records, found, caller, market_day(as_at))
    return views.detail(records, found, await variation_steps(database, as_at), decisions)


@router.get("/notices/{notice}/workings", response_class=Response)
async def export_workings(database: Snapshot, notice: NoticeName, as_at: AsAt = None) -> Response:
    """The notice's test as an xlsx workbook, with live formulas."""
    from haulage_files.exports.workings import compliance_workbook

    found = _find(await load_records(database, as_at), notice)
    content = await asyncio.to_thread(compliance_workbook, found.latest.test)
    headers = {"content-disposition": f'attachment; filename="{found.name}-workings.xlsx"'}
    return Response(content, media_type=XLSX, headers=headers)


@router.get("/proposals/{arrangement}/{year}")
async def show_proposal(
    database: Snapshot, arrangement: LowerCode, year: Year, as_at: AsAt = None
) -> Proposal:
    """Prices that use the year's cap, from its adjustment and the stated quantities."""
    return await propose(database, arrangement, year, ProposalRequest(), as_at)


@router.post("/proposals/{arrangement}/{year}")
async def propose(
    database: Snapshot,
    arrangement: LowerCode,
    year: Year,
    asked: ProposalRequest,
    as_at: AsAt = None,
) -> Proposal:
    """The same, with tilts, other quantities or new tariffs. It changes nothing."""
    records = await load_records(database, as_at)
    with refusing():
        found = records.arrangement(arrangement)
        assessor = Assessor(records, found, found.year_named(year).first_day, asked.basis)
        return await asyncio.to_thread(assessor.propose, asked)


@router.post("/default-prices/{arrangement}/{year}")
async def preview_default_prices(
    database: Snapshot, arrangement: LowerCode, year: Year, inputs: ControlInputs
) -> DefaultPrices:
    """What setting the year's default prices would put in force. It changes nothing."""
    records, today = await load_records(database), market_day()
    with refusing():
        found = records.arrangement(arrangement)
        _, text, event = fallback(records, found, found.year_named(year).first_day, inputs, today)
    return DefaultPrices(version=event.version, reason=event.reason, text=text)


@router.get("/deadlines")
async def list_variation_deadlines(
    database: Snapshot, paging: Paging, as_at: AsAt = None
) -> Page[VariationDeadline]:
    """What notices and each network's next prices are waiting for, soonest first."""
    records, today = await load_records(database, as_at), market_day(as_at)
    with refusing():
        found = [views.deadline(due, today) for due in everything_due(records)]
    return page_of(sorted(found, key=lambda each: each.due), paging)


def _find(records: Records, name: str) -> Notice:
    if name not in records.notices:
        raise HTTPException(404, f"no notice is called {name}")
    return records.notices[name]
