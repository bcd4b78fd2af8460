"""Pass-through claims: the list, one claim's workings, and lodging a notice."""

import asyncio
import re

from fastapi import APIRouter, Response

from haulage_console.pages.support.commands import command
from haulage_console.pages.support.forms import checked, typed_dollars
from haulage_console.pages.support.queries import every, get, page
from haulage_console.pages.support.visit import Operator, Staff, Visit
from haulage_contracts.api.passthrough import (
    ArrangementSummary,
    ClaimDeadline,
    ClaimDetail,
    ClaimSummary,
)
from haulage_contracts.claims import ClaimNotice, NotifyClaim
from haulage_runtime.faults import Refusal

router = APIRouter()

COST_ROWS = 5


@router.get("/claims")
async def claims(visit: Staff) -> Response:
    return visit.show("claims", claims=await page(visit, "passthrough/claims", ClaimSummary))


@router.get("/lodge-claim")
async def lodging_form(visit: Operator) -> Response:
    return await _lodging_page(visit)


@router.post("/lodge-claim")
async def lodge(visit: Operator) -> Response:
    try:
        notice = _notice(visit.typed)
        event = re.sub("[^a-z0-9]+", "-", notice.event).strip("-") or "claim"
        name = visit.typed.get("claim", f"{event}-{notice.occurred}")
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


async def _lodging_page(visit: Visit, refusal: str | None = None) -> Response:
    found = await every(visit, "passthrough/arrangements", ArrangementSummary)
    return visit.show("lodge_claim", arrangements=found, rows=COST_ROWS, refusal=refusal)


def _notice(typed: dict[str, str]) -> ClaimNotice:
    arrangement, _, event = typed.get("defined_event", "").partition("/")
    costs = [
        {
            "year": typed.get(f"year-{row}", ""),
            "forecast": f"forecast-{row}" in typed,
            **_amounts(typed, ("amount", "recovered", "smoothed_revenue"), f"-{row}"),
        }
        for row in range(1, COST_ROWS + 1)
        if any(name.endswith(f"-{row}") for name in typed)
    ]
    limits = _amounts(typed, ("at_event", "at_final_decision")) or None
    return checked(
        ClaimNotice, typed, arrangement=arrangement, event=event, costs=costs, policy_limits=limits
    )


def _amounts(typed: dict[str, str], names: tuple[str, ...], row: str = "") -> dict[str, object]:
    return {name: typed_dollars(typed, name + row) for name in names if name + row in typed}
