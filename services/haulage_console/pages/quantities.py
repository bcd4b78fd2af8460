"""Statements of a year's billed quantities, on which notices are tested."""

from decimal import Decimal

from fastapi import APIRouter, Response

from haulage_console.api.status import catch_up
from haulage_console.pages.support.commands import command
from haulage_console.pages.support.forms import checked
from haulage_console.pages.support.queries import backends, every
from haulage_console.pages.support.visit import Operator, Staff, Visit
from haulage_contracts.api.tariffs import ScheduleVersion
from haulage_contracts.api.variations import Quantities
from haulage_contracts.quantities import StateQuantities
from haulage_runtime.faults import Refusal

router = APIRouter()


@router.get("/quantities")
async def quantities(visit: Staff) -> Response:
    return await _page(visit)


@router.post("/quantities")
async def state(visit: Operator) -> Response:
    try:
        asked = checked(StateQuantities, visit.typed)
        await catch_up(backends(visit), lambda done, total: None)
        return visit.go_to("quantities", done=await command(visit, "billing", asked))
    except Refusal as refusal:
        return await _page(visit, str(refusal))


async def _page(visit: Visit, refusal: str | None = None) -> Response:
    versions = await every(visit, "tariffs/schedules", ScheduleVersion)
    return visit.show(
        "quantities",
        statements=await every(visit, "billing/quantities", Quantities),
        networks={each.network: each.network for each in versions},
        cent=Decimal("0.01"),
        refusal=refusal,
    )
