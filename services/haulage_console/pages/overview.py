"""The overview. A service that is down takes only its own part of the page with it."""

import asyncio
from collections.abc import Awaitable
from typing import TypeVar

from fastapi import APIRouter, HTTPException, Response

from haulage_console.api.status import service_status
from haulage_console.pages.support.queries import backends, every, get
from haulage_console.pages.support.revenue_chart import revenue_table, totals
from haulage_console.pages.support.visit import Anyone, Visit
from haulage_contracts.api.billing import InvoiceDeadline, LedgerSummary
from haulage_contracts.api.metering import MeteringSummary
from haulage_contracts.api.outcomes import OutcomeCounts
from haulage_contracts.api.passthrough import ClaimDeadline
from haulage_contracts.api.proceedings import DueDate
from haulage_contracts.api.variations import VariationDeadline

T = TypeVar("T")

router = APIRouter()

WAIT_SECONDS = 20


@router.get("/")
async def overview(visit: Anyone) -> Response:
    if not visit.is_staff:
        return visit.go_to("charges" if visit.may("retailer") else "upload")
    services = backends(visit)
    ledger, metering, rejected, deadlines, statuses = await asyncio.gather(
        if_up(get(visit, "billing/summary", LedgerSummary)),
        if_up(get(visit, "metering/summary", MeteringSummary)),
        if_up(count_rejected(visit)),
        if_up(_nearest_deadlines(visit)),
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
    """By the service that rejected them."""
    services = backends(visit).urls
    counts = await asyncio.gather(
        *(get(visit, f"{s}/outcomes/counts", OutcomeCounts, outcome="rejected") for s in services)
    )
    return {service: each.rejected for service, each in zip(services, counts, strict=True)}


async def _nearest_deadlines(visit: Visit) -> list[DueDate]:
    """Nearest to today first, so that none that is years overdue hides next week's."""
    claims, notices, invoices = await asyncio.gather(
        every(visit, "passthrough/deadlines", ClaimDeadline),
        every(visit, "tariffs/deadlines", VariationDeadline),
        every(visit, "billing/deadlines", InvoiceDeadline),
    )
    found: list[DueDate] = [*claims, *notices, *invoices]
    return sorted(found, key=lambda each: abs(each.due - visit.today))


async def if_up(answer: Awaitable[T]) -> T | None:
    try:
        return await asyncio.wait_for(answer, WAIT_SECONDS)
    except TimeoutError:
        return None
    except HTTPException as error:
        if error.status_code != 503:
            raise
        return None
