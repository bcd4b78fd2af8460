"""The ledger's charges, and how one was worked out."""

from fastapi import APIRouter, Response

from haulage_console.pages.accounts import account_named
from haulage_console.pages.support.queries import get, page
from haulage_console.pages.support.visit import StaffOrRetailer
from haulage_contracts.api.billing import Bill, Explanation
from haulage_contracts.values import gigajoules

router = APIRouter()

_FILTERS = (
    *("account", "retailer", "network", "tariff_class"),
    *("first_day", "last_day", "with_reversed"),
)


@router.get("/charges")
async def charges(visit: StaffOrRetailer) -> Response:
    chosen = {name: value for name, value in visit.asked.items() if name in _FILTERS}
    if "account" in chosen:
        chosen["account"] = account_named(chosen["account"])
    found = await page(visit, "billing/bills", Bill, **chosen)
    return visit.show("charges", bills=found, chosen=chosen)


@router.get("/charges/{name}")
async def charge(visit: StaffOrRetailer, name: str) -> Response:
    found = await get(visit, f"billing/bills/{name}", Explanation)
    return visit.show("charge", charge=found, gigajoules=gigajoules)
