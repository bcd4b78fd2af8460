"""The tariffs service's routes."""

from fastapi import APIRouter, HTTPException

from haulage_contracts.api.answers import Page
from haulage_contracts.api.tariffs import (
    Comparison,
    PublishedPrice,
    ScheduleDetail,
    ScheduleVersion,
)
from haulage_rating.schedule.comparison import compare
from haulage_runtime.faults import Refusal
from haulage_runtime.http.access import STAFF, Asker, allow
from haulage_runtime.http.dependencies import AsAt, Snapshot
from haulage_runtime.http.paging import Paging, page_of
from haulage_tariffs.offers import open_on_version
from haulage_tariffs.queries import load_records, load_register, status_history
from haulage_tariffs.schedules.register import Register, Registered
from haulage_tariffs.variations import routes as variation_routes

router = APIRouter(dependencies=[allow(*STAFF)])
router.include_router(variation_routes.router)


@router.get("/schedules")
async def list_schedules(
    database: Snapshot, paging: Paging, as_at: AsAt = None
) -> Page[ScheduleVersion]:
    """Every version, with its status and the days that it prices."""
    register = await load_register(database, as_at)
    ordered = sorted(register, key=lambda each: (each.network, each.period, each.since))
    return page_of([_summary(register, each) for each in ordered], paging)


@router.get("/schedules/{version}")
async def show_schedule(
    database: Snapshot, caller: Asker, version: str, as_at: AsAt = None
) -> ScheduleDetail:
    """One version, by its name or its version: its prices, its history and its file."""
    records = await load_records(database, as_at)
    found = _find(register := records.register, version)
    proposers = (each.name for each in records.notices.values() if each.proposed(found.version))
    return ScheduleDetail(
        **dict(_summary(register, found)),
        source=found.schedule.source,
        history=await status_history(database, found.version, as_at),
        prices=[
            PublishedPrice(**{n: getattr(price, n) for n in _PRICE_FIELDS}, price=price.key)
            for price in found.schedule.prices()
        ],
        text=found.text,
        notice=next(proposers, None),
        decisions=open_on_version(records, found.version, caller),
    )


@router.get("/comparison")
async def compare_schedules(
    database: Snapshot, old: str, new: str, as_at: AsAt = None
) -> Comparison:
    """What changed between two versions, in dollars and per cent."""
    register = await load_register(database, as_at)
    return compare(_find(register, old).schedule, _find(register, new).schedule)


_PRICE_FIELDS = ("tariff_class", "block", "unit", "rate", "clause")


def _find(register: Register, version: str) -> Registered:
    try:
        return register.find(version)
    except Refusal as refusal:
        raise HTTPException(404, str(refusal)) from None


def _summary(register: Register, version: Registered) -> ScheduleVersion:
    return ScheduleVersion(
        version=version.version,
        name=version.name,
        network=version.network,
        title=version.title,
        first_day=version.period.first_day,
        last_day=version.period.last_day,
        standing=version.status,
        since=version.since,
        in_force=register.in_force(version),
    )
