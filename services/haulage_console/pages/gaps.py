"""The days of connected points that have not been billed, and why."""

from datetime import timedelta

from fastapi import APIRouter, Response

from haulage_console.pages.support.queries import first, if_up, page
from haulage_console.pages.support.visit import Staff
from haulage_contracts.api.billing import Bill
from haulage_contracts.api.metering import Gap

router = APIRouter()


@router.get("/gaps")
async def gaps(visit: Staff) -> Response:
    """The form starts on last month. Nothing is searched until both days are given."""
    month_end = visit.today.replace(day=1) - timedelta(days=1)
    days = {name: visit.asked.get(name) for name in ("first_day", "last_day")}
    found, unpriced = None, False
    if all(days.values()):
        found = await page(visit, "metering/gaps", Gap, **days)
        held = await if_up(first(visit, "billing/held", Bill, 1, **days))
        unpriced = bool(held and held.items)
    return visit.show("gaps", gaps=found, unpriced=unpriced, month_end=month_end)
