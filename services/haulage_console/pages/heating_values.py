"""Each zone's daily heating values."""

from fastapi import APIRouter, Response

from haulage_console.pages.support.queries import page
from haulage_console.pages.support.visit import Staff
from haulage_contracts.api.tariffs import DailyHeatingValue

router = APIRouter()


@router.get("/heating-values")
async def heating_values(visit: Staff) -> Response:
    zone = visit.asked.get("zone")
    found = await page(visit, "tariffs/heating-values", DailyHeatingValue, zone=zone)
    return visit.show("heating_values", values=found, zone=zone)
