"""Gives a claim's final notice, after showing how it would be assessed."""

from functools import partial

from fastapi import APIRouter, Response

from haulage_console.pages.support.claim_form import as_typed, cost_rows, typed_notice
from haulage_console.pages.support.queries import get
from haulage_console.pages.support.two_steps import Plan, ask_then_send, post
from haulage_console.pages.support.visit import Operator, Visit
from haulage_contracts.api.passthrough import ClaimDetail
from haulage_contracts.claims import ClaimNotified, NotifyClaim
from haulage_runtime.faults import Refusal

router = APIRouter()

_FIXED = ("defined_event", "occurred", "notified")


@router.get("/claims/{name}/final-notice")
async def final_notice_form(visit: Operator, name: str) -> Response:
    return await _form(visit, await get(visit, f"passthrough/claims/{name}", ClaimDetail), None)


@router.post("/claims/{name}/final-notice")
async def give(visit: Operator, name: str) -> Response:
    claim = await get(visit, f"passthrough/claims/{name}", ClaimDetail)
    return await ask_then_send(visit, partial(_form, visit, claim), partial(_plan, visit, claim))


async def _form(visit: Visit, claim: ClaimDetail, refusal: str | None) -> Response:
    given = visit.typed or as_typed(claim.notice) | {"final_notice": visit.today.isoformat()}
    return visit.show(
        "final_notice", claim=claim, given=given, rows=cost_rows(given), refusal=refusal
    )


async def _plan(visit: Visit, claim: ClaimDetail) -> Plan:
    first = as_typed(claim.notice)
    notice = typed_notice(visit.typed | {name: first[name] for name in _FIXED})
    if notice.final_notice is None:
        raise Refusal("final_notice: Fill this in")
    message = NotifyClaim(claim=claim.claim, notice=notice)
    found = await post(visit, "passthrough/claim-preview", ClaimNotified, message)
    shown: dict[str, object] = {"claim": claim, "assessment": found.assessment}
    return Plan("passthrough", message, "confirm_final_notice", shown, ("claims", claim.claim))
