"""Variation notices: the list, one notice's workings, and the regulator's decisions."""

import asyncio
from decimal import Decimal

from fastapi import APIRouter, HTTPException, Response

from haulage_console.pages.support.commands import command
from haulage_console.pages.support.forms import checked
from haulage_console.pages.support.progress import show_working
from haulage_console.pages.support.queries import download, every, get, page
from haulage_console.pages.support.version_impact import before_confirming, check_as_shown
from haulage_console.pages.support.visit import Regulator, Staff, Visit
from haulage_contracts import variations
from haulage_contracts.api.passthrough import ClaimSummary
from haulage_contracts.api.variations import NoticeDetail, NoticeSummary, VariationDeadline
from haulage_contracts.api.version_impact import VersionChange
from haulage_runtime.faults import Refusal

router = APIRouter()

_DECISIONS: dict[str, type[variations.NoticeDecision]] = {
    "approve": variations.ApproveNotice,
    "reject": variations.RejectNotice,
    "overrule": variations.RejectNotice,  # The confirmed rejection of a deemed approval.
    "extend": variations.ExtendNotice,
}
_QUESTIONS = {
    "approve": ("approve_notice", "confirm_notice"),
    "overrule": ("reject_notice", "confirm_rejection"),
}


@router.get("/notices")
async def notices(visit: Staff) -> Response:
    found, deadlines = await asyncio.gather(
        page(visit, "tariffs/notices", NoticeSummary),
        every(visit, "tariffs/deadlines", VariationDeadline),
    )
    unpriced = [each for each in deadlines if each.step in ("start", "hold-over")]
    # Default prices are refused while a notice may still be submitted or decided in time.
    awaited = {
        (each.arrangement, each.year)
        for each in deadlines
        if each.step in ("submit", "decide", "hold-over") and not each.overdue
    } - {(each.arrangement, each.year) for each in unpriced if each.overdue}
    return visit.show("notices", notices=found, unpriced=unpriced, awaited=awaited)


@router.get("/notices/{name}")
async def notice(visit: Staff, name: str) -> Response:
    return await _notice_page(visit, name)


@router.get("/notices/{name}/workings")
async def workings(visit: Staff, name: str) -> Response:
    time = {"as_at": visit.as_at.isoformat()} if visit.as_at else {}
    return await download(visit, f"tariffs/notices/{name}/workings", None, **time)


@router.get("/notices/{name}/approve")
async def ask_first(visit: Regulator, name: str) -> Response:
    found = await get(visit, f"tariffs/notices/{name}", NoticeDetail)
    return _question(visit, found, "approve") or visit.go_to("notices", name)


@router.get("/notices/{name}/reject")
async def ask_before_overruling(visit: Regulator, name: str) -> Response:
    found = await get(visit, f"tariffs/notices/{name}", NoticeDetail)
    return _question(visit, found, "overrule") or visit.go_to("notices", name)


@router.post("/notices/{name}")
async def decide(visit: Regulator, name: str) -> Response:
    found = await get(visit, f"tariffs/notices/{name}", NoticeDetail)
    chosen = visit.typed.get("decision", "")
    try:
        if (decision := _DECISIONS.get(chosen)) is None:
            raise Refusal("choose a decision")
        message = checked(decision, visit.typed, notice=name)
        if chosen == "reject" and found.status == "deemed":
            # That happened after the form was shown, so this now rebills.
            return visit.go_to(
                "notices", name, "reject", day=message.day, reason=visit.typed.get("reason")
            )
        if message.revision == found.revision and (change := _change(found, chosen)):
            await check_as_shown(visit, change)
        done = await command(visit, "tariffs", message)
    except Refusal as refusal:
        return await _notice_page(visit, name, str(refusal))
    return visit.go_to("notices", name, done=done)


def _change(found: NoticeDetail, decision: str) -> VersionChange | None:
    """Returns what a decision would do to the notice's version, if it is open and may rebill."""
    if decision == "approve" and "approve" in found.decisions:
        return VersionChange(version=found.version)
    if decision == "overrule" and found.status == "deemed" and "reject" in found.decisions:
        return VersionChange(version=found.version, standing="set-aside")
    return None


def _question(
    visit: Visit, found: NoticeDetail, decision: str, refusal: str | None = None
) -> Response | None:
    if (change := _change(found, decision)) is None:
        return None
    page, form = _QUESTIONS[decision]
    work = before_confirming(visit, change, form, notice=found)
    return show_working(visit, page, work, notice=found, refusal=refusal)


async def _notice_page(visit: Visit, name: str, refusal: str | None = None) -> Response:
    found, deadlines = await asyncio.gather(
        get(visit, f"tariffs/notices/{name}", NoticeDetail),
        every(visit, "tariffs/deadlines", VariationDeadline),
    )
    if again := _question(visit, found, visit.typed.get("decision", ""), refusal):
        return again
    due = [each for each in deadlines if each.notice == found.notice]
    waiting = [] if found.decided_on else await _waiting_claims(visit, found)
    return visit.show("notice", notice=found, deadlines=due, waiting=waiting, refusal=refusal)


async def _waiting_claims(visit: Visit, notice: NoticeDetail) -> list[ClaimSummary] | None:
    """Lists the determined claims that are in no cap. It is None if their service is down."""
    try:
        claims = await every(visit, "passthrough/claims", ClaimSummary)
    except HTTPException:
        return None
    own = (each for each in claims if each.arrangement == notice.arrangement)
    return [each for each in own if Decimal(each.outstanding)]
