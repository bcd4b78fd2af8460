"""What is waiting: held reads, which an operator may release or refuse, and unpriced usage."""

import asyncio
from functools import partial
from typing import get_args

from fastapi import APIRouter, HTTPException, Response

from haulage_console.api.preview import preview
from haulage_console.pages.support.commands import SOURCE, command
from haulage_console.pages.support.confirmation import (
    STALE,
    amounts,
    check_current,
    digest,
    is_spent,
)
from haulage_console.pages.support.forms import checked
from haulage_console.pages.support.progress import Step, show_working
from haulage_console.pages.support.queries import backends, every, get, if_up, page
from haulage_console.pages.support.templates import fill
from haulage_console.pages.support.visit import Operator, Staff, Visit
from haulage_contracts.api.billing import Bill, LedgerSummary
from haulage_contracts.api.by_point import ByPoint
from haulage_contracts.api.metering import HeldRead, MeteringSummary, PointRecord
from haulage_contracts.api.preview import Preview
from haulage_contracts.envelope import enclose
from haulage_contracts.mirn import Mirn
from haulage_contracts.submissions import ReviewRead
from haulage_contracts.usage import HoldCause, HoldDetail
from haulage_runtime.faults import Refusal

router = APIRouter()


@router.get("/held")
async def held_reads(visit: Staff) -> Response:
    found = await page(visit, "metering/held", HeldRead, **held_filters(visit))
    causes = (*get_args(HoldCause), *get_args(HoldDetail))
    return visit.show("held", reads=found, causes=causes, **await _counts(visit))


@router.get("/held/usage")
async def held_usage(visit: Staff) -> Response:
    found = await page(visit, "billing/held", Bill)
    return visit.show("held_usage", bills=found, **await _counts(visit))


def held_filters(visit: Visit) -> dict[str, str]:
    return {name: visit.asked[name].lower() for name in ("cause", "import") if name in visit.asked}


async def _counts(visit: Visit) -> dict[str, object]:
    """The tabs' counts. One is left out if its service is away, so the other list still shows."""
    metering, ledger = await asyncio.gather(
        if_up(get(visit, "metering/summary", MeteringSummary)),
        if_up(get(visit, "billing/summary", LedgerSummary)),
    )
    return {"by_cause": metering and metering.holds, "unpriced": ledger and ledger.held}


@router.get("/held/{mirn}/{record}")
async def review_form(visit: Operator, mirn: Mirn, record: int) -> Response:
    return await _review_page(visit, mirn, record)


@router.post("/held/{mirn}/{record}")
async def review(visit: Operator, mirn: Mirn, record: int) -> Response:
    try:
        decision = checked(ReviewRead, visit.typed, mirn=mirn, record=record)
        previews = await _previews(visit, mirn, record, Step())
        if not is_spent(previews[decision.decision]):
            check_current(visit, digest(*map(amounts, previews.values())))
        return visit.go_to("accounts", mirn, done=await command(visit, "metering", decision))
    except Refusal as refusal:
        return await _review_page(visit, mirn, record, str(refusal))


async def _review_page(
    visit: Visit, mirn: str, record: int, refusal: str | None = None
) -> Response:
    holds, records, bills = await asyncio.gather(
        every(visit, "metering/held", HeldRead, mirn=mirn),
        every(visit, f"metering/points/{mirn}/records", PointRecord),
        every(visit, "billing/bills", Bill, account=mirn, with_reversed=True),
    )
    if not (holds := [hold for hold in holds if hold.record == record]):
        if refusal == STALE:
            refusal = f"record {record} of {mirn} is no longer held, so nothing was done"
        raise HTTPException(404, refusal or f"record {record} of {mirn} is not held")
    first_day, last_day = holds[0].first_day, holds[-1].last_day
    metered = [bill for bill in bills if bill.kind != "ancillary"]
    values = {
        "mirn": mirn,
        "holds": holds,
        "read": next(each for each in records if each.record == record),
        "same_days": [b for b in metered if b.first_day <= last_day and first_day <= b.last_day],
        "earlier": [b for b in metered if b.last_day < first_day and not b.reversed_at][-4:],
        "refusal": refusal,
    }
    if visit.as_at:
        return visit.show("review", **values)
    return show_working(visit, "review", partial(_choices, visit, mirn, record), **values)


async def _choices(visit: Visit, mirn: str, record: int, step: Step) -> str:
    """Shows what each decision would bill, followed by the form to choose one."""
    previews = await _previews(visit, mirn, record, step)
    shown = {"previews": previews, "figures": digest(*map(amounts, previews.values()))}
    return fill("confirm_review", visit=visit, mirn=mirn, record=record, **shown)


async def _previews(visit: Visit, mirn: str, record: int, step: Step) -> dict[str, Preview]:
    tell = step.begin("Working out what each decision would bill")
    previews: dict[str, Preview] = {}
    for decision in ("release", "refuse"):
        sent = enclose(ReviewRead(mirn=mirn, record=record, decision=decision), SOURCE, decision)
        previews[decision] = await preview(backends(visit), ByPoint([sent]), tell)
    return previews
