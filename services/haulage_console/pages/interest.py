"""Interest on late payments: its working, the rates, and billing it."""

from fastapi import APIRouter, Response

from haulage_console.pages.support.commands import command
from haulage_console.pages.support.forms import checked
from haulage_console.pages.support.queries import every, get
from haulage_console.pages.support.visit import Operator, Staff
from haulage_contracts.api.receivables import InterestPreview, ReferenceRate
from haulage_contracts.receivables import BillInterest

router = APIRouter()


@router.get("/interest")
async def interest(visit: Staff) -> Response:
    query = {name: visit.asked.get(name) for name in ("on", "retailer")}
    found = await get(visit, "billing/interest", InterestPreview, **query)
    rates = await every(visit, "billing/rates", ReferenceRate)
    return visit.show("interest", interest=found, rates=rates)


@router.post("/interest")
async def bill(visit: Operator) -> Response:
    asked = checked(BillInterest, visit.typed)
    done = await command(visit, "billing", asked)
    return visit.go_to("interest", on=asked.up_to, retailer=asked.retailer, done=done)
