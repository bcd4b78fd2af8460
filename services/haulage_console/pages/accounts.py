"""Finding a delivery point, and an account's page: a point's, or a shipper's."""

import asyncio
from collections.abc import AsyncIterator
from datetime import date
from decimal import Decimal
from typing import Literal

from fastapi import APIRouter, HTTPException, Response

from haulage_console.pages.support.queries import each_of, every, get, if_up, newest_first, page
from haulage_console.pages.support.usage_chart import usage_chart
from haulage_console.pages.support.visit import Staff, StaffOrRetailer, Visit
from haulage_contracts.api.billing import Bill, LedgerEntry
from haulage_contracts.api.metering import (
    DatedStanding,
    HeldRead,
    PointDetail,
    PointRecord,
    PointSummary,
)
from haulage_contracts.mirn import parse_mirn

router = APIRouter()

CHARGES_SHOWN = 12


@router.get("/points")
async def points(visit: Staff) -> Response:
    found = await page(visit, "metering/points", PointSummary, search=visit.asked.get("search"))
    return visit.show("points", points=found)


@router.get("/accounts/{name}")
async def account(visit: StaffOrRetailer, name: str) -> Response:
    name = account_named(name)
    bills, entries = await if_up(_billing(visit, name)) or ([], [])
    # A shipper's name may look like a MIRN.
    is_shipper = not _is_mirn(name) or any(bill.kind == "transmission" for bill in bills)
    point, records, held = None, list[PointRecord](), list[HeldRead]()
    if visit.is_staff and not is_shipper:
        try:
            point, records, held = await if_up(_metering(visit, name)) or (None, [], [])
        except HTTPException as error:
            if error.status_code != 404 or not (entries or visit.away):
                raise
            is_shipper = True
    if visit.is_staff and is_shipper:
        records, held = await if_up(_shippers_metering(visit, name)) or ([], [])
    if not (entries or records or held):
        if visit.away:
            raise HTTPException(503, "; ".join(visit.away.values()))
        raise HTTPException(404, f"there are no charges for {name}")
    story: list[PointRecord | LedgerEntry] = [*records, *entries]
    story.sort(key=lambda each: each.recorded_at)
    return visit.show(
        "account",
        name=name,
        is_shipper=is_shipper,
        point=point,
        now=point and present_standing(point, visit.today),
        for_gas=[bill for bill in bills if bill.kind != "ancillary"],
        held=held,
        bills=bills,
        latest=sorted(bills, key=lambda bill: bill.last_day, reverse=True)[:CHARGES_SHOWN],
        total=sum((Decimal(bill.amount) for bill in bills), Decimal("0.00")),
        chart=usage_chart(bills),
        story=newest_first(visit, story),
    )


def present_standing(point: PointDetail, today: date) -> DatedStanding | None:
    """A point whose first day is still to come has none."""
    return next((span for span in reversed(point.standing) if span.first_day <= today), None)


async def records_of(
    visit: Visit, kind: Literal["points", "shippers"], name: str, day: str | None = None
) -> AsyncIterator[PointRecord]:
    if kind == "points" and not _is_mirn(name):
        return
    route = f"metering/{kind}/{name}/records"
    try:
        async for record in each_of(visit, route, PointRecord, first_day=day, last_day=day):
            yield record
    except HTTPException as error:
        if error.status_code != 404:
            raise


def account_named(name: str) -> str:
    """Reads a MIRN without its check digit, or takes any other text as a shipper's name."""
    return parse_mirn(name) if _is_mirn(name) else name.upper()


def _is_mirn(name: str) -> bool:
    try:
        return bool(parse_mirn(name))
    except ValueError:
        return False


async def _billing(visit: Visit, name: str) -> tuple[list[Bill], list[LedgerEntry]]:
    return await asyncio.gather(
        every(visit, "billing/bills", Bill, account=name),
        every(visit, f"billing/accounts/{name}/entries", LedgerEntry),
    )


async def _shippers_metering(visit: Visit, name: str) -> tuple[list[PointRecord], list[HeldRead]]:
    held = await every(visit, "metering/held", HeldRead, shipper=name)
    if day := visit.asked.get("on"):  # A shipper has too many records to show at once.
        return [each async for each in records_of(visit, "shippers", name, day)], held
    return [], held


async def _metering(
    visit: Visit, mirn: str
) -> tuple[PointDetail, list[PointRecord], list[HeldRead]]:
    return await asyncio.gather(
        get(visit, f"metering/points/{mirn}", PointDetail),
        every(visit, f"metering/points/{mirn}/records", PointRecord),
        every(visit, "metering/held", HeldRead, mirn=mirn),
    )
