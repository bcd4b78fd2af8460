"""Each tariff year's adjustment: the list, one year's workings, and fixing or revising one."""

from functools import partial

from fastapi import APIRouter, Response

from haulage_console.pages.support.forms import FormReader
from haulage_console.pages.support.queries import every, get
from haulage_console.pages.support.two_steps import Plan, arrangement_titles, ask_then_send
from haulage_console.pages.support.visit import Operator, Staff, Visit
from haulage_contracts.api.passthrough import Adjustment
from haulage_contracts.api.variations import NoticeSummary
from haulage_contracts.indices import AdjustmentFixed, FixAdjustment
from haulage_runtime.faults import Refusal

router = APIRouter()


@router.get("/adjustments")
async def adjustments(visit: Staff) -> Response:
    found = await every(visit, "passthrough/adjustments", Adjustment)
    return visit.show("adjustments", adjustments=found)


@router.get("/adjustments/{arrangement}/{year}")
async def adjustment(visit: Staff, arrangement: str, year: str) -> Response:
    found = await get(visit, f"passthrough/adjustments/{arrangement}/{year}", Adjustment)
    return visit.show("adjustment", record=found, fixed=found.adjustment)


@router.get("/fix-adjustment")
async def fixing_form(visit: Operator) -> Response:
    return await _form(visit, None)


@router.post("/fix-adjustment")
async def fix(visit: Operator) -> Response:
    return await ask_then_send(visit, partial(_form, visit), partial(_plan, visit))


async def _form(visit: Visit, refusal: str | None) -> Response:
    titles = await arrangement_titles(visit)
    return visit.show("fix_adjustment", arrangements=titles, refusal=refusal)


async def _plan(visit: Visit) -> Plan:
    reader = FormReader(visit.typed)
    revenue = reader.dollars("current_revenue")
    asked = reader.finish(reader.part(FixAdjustment, current_revenue=revenue))
    name, year = asked.arrangement, asked.year
    years = {
        each.adjustment.year: each
        for each in await every(visit, "passthrough/adjustments", Adjustment)
        if each.adjustment.arrangement == name
    }
    notices = await every(visit, "tariffs/notices", NoticeSummary, arrangement=name)
    approved = [n.notice for n in notices if n.year == year and n.status in ("approved", "deemed")]
    if approved and asked.with_claims:
        raise Refusal(f"with_claims: The prices of {approved[0]} are approved, so its claims stay")
    query = {"current_revenue": asked.current_revenue, "with_claims": asked.with_claims}
    route = f"passthrough/adjustments/{name}/{year}/preview"
    fixed, earlier = await get(visit, route, AdjustmentFixed, **query), years.get(year)
    if earlier and earlier.adjustment == fixed:
        raise Refusal(f"year: {year} is already fixed, with the same figures")
    if later := sorted(each for each in years if each > year):
        raise Refusal(f"year: {year} cannot change, since the adjustment for {later[0]} follows it")
    message = asked.model_copy(update={"revise": earlier is not None})
    shown: dict[str, object] = {"fixed": fixed, "earlier": earlier, "approved": approved}
    return Plan("passthrough", message, "confirm_adjustment", shown, ("adjustments", name, year))
