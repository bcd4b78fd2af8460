"""The overview. A service that is down takes only its own part of the page with it."""

import asyncio
from datetime import timedelta

from fastapi import APIRouter, Response

from haulage_console.api.status import service_status
from haulage_console.pages.support.queries import backends, every, get, if_up
from haulage_console.pages.support.revenue_chart import revenue_table, totals
from haulage_console.pages.support.visit import Anyone, Visit
from haulage_contracts.api.billing import InvoiceDeadline, LedgerSummary
from haulage_contracts.api.metering import MeteringSummary
from haulage_contracts.api.outcomes import OutcomeCounts
from haulage_contracts.api.passthrough import ClaimDeadline
from haulage_contracts.api.proceedings import DueDate
from haulage_contracts.api.variations import VariationDeadline

router = APIRouter()

_LONG_AGO = timedelta(days=366)


@router.get("/")
async def overview(visit: Anyone) -> Response:
    if not visit.is_staff:
        return visit.go_to("charges" if visit.may("retailer") else "upload")
    services = backends(visit)
    ledger, metering, rejected, deadlines, statuses = await asyncio.gather(
        if_up(get(visit, "billing/summary", LedgerSummary)),
        if_up(get(visit, "metering/summary", MeteringSummary)),
        count_rejected(visit),
        _nearest_deadlines(visit),
        asyncio.gather(*(service_status(services, name) for name in services.urls)),
    )
    revenue = ledger.revenue if ledger else []
    networks = totals(revenue, "network")
    network = visit.asked.get("network")
    if network not in networks:
        network = next(iter(networks), None)
    return visit.show(
        "overview",
        ledger=ledger,
        metering=metering,
        rejected=rejected,
        deadlines=deadlines,
        statuses=statuses,
        networks=networks,
        network=network,
        revenue=revenue_table([r for r in revenue if r.network == network]) if revenue else None,
    )


async def count_rejected(visit: Visit) -> dict[str, int]:
    """By the service that rejected them. One that is away is left out."""
    services = backends(visit).urls
    routes = [f"{service}/outcomes/counts" for service in services]
    asked = (get(visit, route, OutcomeCounts, outcome="rejected") for route in routes)
    counts = await asyncio.gather(*map(if_up, asked))
    return {name: each.rejected for name, each in zip(services, counts, strict=True) if each}


async def _nearest_deadlines(visit: Visit) -> list[DueDate] | None:
    """Lists the nearest to today first, so that none that is years overdue hides next week's.

    It leaves out a year that began long ago with no notice. That is only where a network's history
    stops, and Notices lists it.
    """
    claims, notices, invoices = await asyncio.gather(
        if_up(every(visit, "passthrough/deadlines", ClaimDeadline)),
        if_up(every(visit, "tariffs/deadlines", VariationDeadline)),
        if_up(every(visit, "billing/deadlines", InvoiceDeadline)),
    )
    live = [each for each in notices or () if each.notice or visit.today - each.due <= _LONG_AGO]
    found: list[DueDate] = [*(claims or ()), *live, *(invoices or ())]
    if not found and None in (claims, notices, invoices):
        return None
    return sorted(found, key=lambda each: abs(each.due - visit.today))
