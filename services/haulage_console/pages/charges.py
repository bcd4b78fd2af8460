"""The ledger's charges, and how one was worked out."""

from fastapi import APIRouter, HTTPException, Response

from haulage_console.pages.accounts import account_named
from haulage_console.pages.support.queries import backends, get, page
from haulage_console.pages.support.shippers_working import month_totals, peak_days
from haulage_console.pages.support.visit import StaffOrRetailer, Visit
from haulage_contracts.api.billing import Bill, Explanation
from haulage_contracts.api.energy import energy_facts, working_query
from haulage_contracts.api.metering import EnergyWorking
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
    return visit.show("charge", **await explained(visit, name))


async def explained(visit: Visit, name: str) -> dict[str, object]:
    """What the template of a charge's working needs."""
    found = await get(visit, f"billing/bills/{name}", Explanation)
    energy = await _energy_behind(visit, found)
    layout = {"gigajoules": gigajoules, "month_totals": month_totals, "peak_days": peak_days}
    return {"charge": found, "energy": energy, **layout}


async def _energy_behind(visit: Visit, charge: Explanation) -> dict[str, str]:
    """A month of daily reads has no one working. The charge is shown while metering is away."""
    if not (visit.is_staff and (query := working_query(charge))):
        return {}
    path = f"/points/{charge.account}/working"
    try:
        found = await backends(visit).get(visit.caller, "metering", path, EnergyWorking, **query)
    except HTTPException as error:
        if error.status_code not in (404, 503):
            raise
        if error.status_code == 503:
            visit.away["metering"] = error.detail
        return {}
    return energy_facts(found)
