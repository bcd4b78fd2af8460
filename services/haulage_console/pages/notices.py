"""Variation notices: the list, one notice's workings, and the regulator's decisions."""

import asyncio

from fastapi import APIRouter, Response

from haulage_console.pages.support.commands import command
from haulage_console.pages.support.forms import checked
from haulage_console.pages.support.progress import show_working
from haulage_console.pages.support.queries import download, every, get, page
from haulage_console.pages.support.replay_chart import before_confirming
from haulage_console.pages.support.visit import Regulator, Staff, Visit
from haulage_contracts import variations
from haulage_contracts.api.replay import ReplayRequest
from haulage_contracts.api.variations import NoticeDetail, NoticeSummary, VariationDeadline
from haulage_runtime.faults import Refusal

router = APIRouter()

_DECISIONS: dict[str, type[variations.NoticeDecision]] = {
    "approve": variations.ApproveNotice,
    "reject": variations.RejectNotice,
    "overrule": variations.RejectNotice,  # The confirmed rejection of a deemed approval.
    "extend": variations.ExtendNotice,
}


@router.get("/notices")
async def notices(visit: Staff) -> Response:
    return visit.show("notices", notices=await page(visit, "tariffs/notices", NoticeSummary))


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
    asked = ReplayRequest(if_approved=found.version, as_at=visit.as_at)
    work = before_confirming(visit, asked, "confirm_notice", notice=found)
    return show_working(visit, "approve_notice", work, notice=found)


@router.get("/notices/{name}/reject")
async def ask_before_overruling(visit: Regulator, name: str) -> Response:
    found = await get(visit, f"tariffs/notices/{name}", NoticeDetail)
    if found.status != "deemed":
        return visit.go_to("notices", name)
    asked = ReplayRequest(if_set_aside=found.version, as_at=visit.as_at)
    work = before_confirming(visit, asked, "confirm_rejection", notice=found)
    return show_working(visit, "reject_notice", work, notice=found)


@router.post("/notices/{name}")
async def decide(visit: Regulator, name: str) -> Response:
    try:
        if (decision := _DECISIONS.get(visit.typed.get("decision", ""))) is None:
            raise Refusal("choose a decision")
        message = checked(decision, visit.typed, notice=name)
        if visit.typed["decision"] == "reject":
            found = await get(visit, f"tariffs/notices/{name}", NoticeDetail)
            if found.status == "deemed":  # That happened after the form was shown, so this rebills.
                return visit.go_to("notices", name, "reject", day=message.day)
        done = await command(visit, "tariffs", message)
    except Refusal as refusal:
        return await _notice_page(visit, name, str(refusal))
    return visit.go_to("notices", name, done=done)


async def _notice_page(visit: Visit, name: str, refusal: str | None = None) -> Response:
    found, deadlines = await asyncio.gather(
        get(visit, f"tariffs/notices/{name}", NoticeDetail),
        every(visit, "tariffs/deadlines", VariationDeadline),
    )
    if refusal and visit.typed.get("decision") == "approve" and not found.decided_on:
        return visit.show("approve_notice", notice=found, refusal=refusal)
    if refusal and visit.typed.get("decision") == "overrule" and found.status == "deemed":
        return visit.show("reject_notice", notice=found, refusal=refusal)
    due = [each for each in deadlines if each.notice == found.notice]
    return visit.show("notice", notice=found, deadlines=due, refusal=refusal)
