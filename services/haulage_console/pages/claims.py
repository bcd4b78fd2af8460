"""Pass-through claims: the list, one claim's workings, and lodging a notice."""

import asyncio

from fastapi import APIRouter, HTTPException, Response

from haulage_console.pages.support.claim_form import cost_rows, typed_notice
from haulage_console.pages.support.commands import command
from haulage_console.pages.support.forms import checked
from haulage_console.pages.support.queries import backends, every, get, page
from haulage_console.pages.support.templates import HEADERS
from haulage_console.pages.support.visit import Operator, Staff, Visit
from haulage_contracts.api.passthrough import (
    ArrangementFile,
    ArrangementSummary,
    ClaimDeadline,
    ClaimDetail,
    ClaimNaming,
    ClaimSummary,
)
from haulage_contracts.claims import ClaimNotice, NotifyClaim
from haulage_runtime.faults import Refusal

router = APIRouter()


@router.get("/claims")
async def claims(visit: Staff) -> Response:
    found, arrangements = await asyncio.gather(
        page(visit, "passthrough/claims", ClaimSummary),
        every(visit, "passthrough/arrangements", ArrangementSummary),
    )
    return visit.show("claims", claims=found, arrangements=arrangements)


@router.get("/arrangements/{arrangement}/file")
async def arrangement_file(visit: Staff, arrangement: str) -> Response:
    found = await get(visit, f"passthrough/arrangements/{arrangement}", ArrangementFile)
    name = {"Content-Disposition": f'attachment; filename="{found.name}.yaml"'}
    return Response(found.text, headers=HEADERS | name, media_type="application/yaml")


@router.get("/lodge-claim")
async def lodging_form(visit: Operator) -> Response:
    return await _lodging_page(visit)


@router.post("/lodge-claim")
async def lodge(visit: Operator) -> Response:
    if "more" in visit.typed:
        return await _lodging_page(visit)
    try:
        notice = typed_notice(visit.typed)
        name = visit.typed.get("claim") or await _name_for(visit, notice)
        lodged = checked(NotifyClaim, {"claim": name, "notice": notice})
        return visit.go_to("claims", lodged.claim, done=await command(visit, "passthrough", lodged))
    except Refusal as refusal:
        return await _lodging_page(visit, str(refusal))


@router.get("/claims/{name}")
async def claim(visit: Staff, name: str) -> Response:
    return await claim_page(visit, name)


async def claim_page(visit: Visit, name: str, refusal: str | None = None) -> Response:
    found, deadlines = await asyncio.gather(
        get(visit, f"passthrough/claims/{name}", ClaimDetail),
        every(visit, "passthrough/deadlines", ClaimDeadline),
    )
    due = [each for each in deadlines if each.claim == found.claim]
    return visit.show("claim", claim=found, deadlines=due, refusal=refusal)


async def _name_for(visit: Visit, notice: ClaimNotice) -> str:
    body = notice.model_dump_json().encode()
    try:
        named = await backends(visit).post(
            visit.caller, "passthrough", "/claim-name", ClaimNaming, body
        )
    except HTTPException as error:
        if error.status_code != 422:
            raise
        raise Refusal(error.detail) from None
    return named.claim


async def _lodging_page(visit: Visit, refusal: str | None = None) -> Response:
    found = await every(visit, "passthrough/arrangements", ArrangementSummary)
    return visit.show(
        "lodge_claim", arrangements=found, rows=cost_rows(visit.typed), refusal=refusal
    )
