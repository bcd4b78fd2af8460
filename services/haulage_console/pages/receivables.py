"""Aged receivables, a statement, and exposure against credit support."""

from fastapi import APIRouter, Response

from haulage_console.pages.support.queries import every, get, newest_first
from haulage_console.pages.support.visit import Staff, StaffOrRetailer
from haulage_contracts.api.receivables import Exposure, Receivables, Statement

router = APIRouter()


@router.get("/receivables")
async def receivables(visit: Staff) -> Response:
    found = await get(visit, "billing/receivables", Receivables, on=visit.asked.get("on"))
    return visit.show("receivables", aged=found)


@router.get("/statement")
async def statement(visit: StaffOrRetailer) -> Response:
    if (retailer := visit.asked.get("retailer") or visit.caller.retailer) is None:
        return visit.go_to("receivables")
    query = {"retailer": retailer, "on": visit.asked.get("on")}
    found = await get(visit, "billing/statement", Statement, **query)
    unsettled = [i for i in found.invoices if {i.owing, i.disputed, i.interest} != {"0.00"}]
    lines = newest_first(visit, found.lines)
    return visit.show("statement", statement=found, unsettled=unsettled, lines=lines)


@router.get("/exposure")
async def exposure(visit: Staff) -> Response:
    found = await every(visit, "billing/exposure", Exposure, on=visit.asked.get("on"))
    return visit.show("exposure", exposures=found)
