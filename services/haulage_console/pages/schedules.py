"""Schedule versions: their timeline, their rates, a comparison, and changes of status."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from fastapi import APIRouter, Response

from haulage_console.pages.support.charts import Tick, thinned
from haulage_console.pages.support.commands import command
from haulage_console.pages.support.forms import checked
from haulage_console.pages.support.progress import show_working
from haulage_console.pages.support.queries import every, get
from haulage_console.pages.support.templates import HEADERS
from haulage_console.pages.support.version_impact import before_confirming, check_as_shown
from haulage_console.pages.support.visit import Regulator, Staff, Visit
from haulage_contracts.api.tariffs import (
    Comparison,
    PublishedPrice,
    ScheduleDetail,
    ScheduleVersion,
)
from haulage_contracts.api.version_impact import VersionChange
from haulage_contracts.schedules import DecideSchedule
from haulage_runtime.faults import Refusal

router = APIRouter()


@dataclass(frozen=True)
class Years:
    """The whole years that a timeline spans."""

    first: int
    last: int

    @classmethod
    def of(cls, versions: Sequence[ScheduleVersion]) -> "Years":
        return cls(min(v.first_day.year for v in versions), max(v.last_day.year for v in versions))

    def place(self, day: date) -> float:
        start, end = date(self.first, 1, 1), date(self.last, 12, 31)
        return round(100 * ((day - start) / (end - start)), 3)

    @property
    def ticks(self) -> Sequence[Tick]:
        years = range(self.first, self.last + 1)
        return thinned([Tick(self.place(date(year, 1, 1)), str(year)) for year in years], 8)


@router.get("/schedules")
async def schedules(visit: Staff) -> Response:
    versions = await every(visit, "tariffs/schedules", ScheduleVersion)
    return visit.show("schedules", versions=versions, years=versions and Years.of(versions))


@router.get("/schedules/compare")
async def compare(visit: Staff) -> Response:
    versions = await every(visit, "tariffs/schedules", ScheduleVersion)
    old, new = visit.asked.get("old"), visit.asked.get("new")
    found = old and new and await get(visit, "tariffs/comparison", Comparison, old=old, new=new)
    return visit.show("compare", versions=versions, comparison=found)


@router.get("/schedules/{version}")
async def schedule(visit: Staff, version: str) -> Response:
    found = await get(visit, f"tariffs/schedules/{version}", ScheduleDetail)
    tables: dict[str, list[PublishedPrice]] = {}
    for price in found.prices:
        tables.setdefault(price.tariff_class, []).append(price)
    return visit.show("schedule", schedule=found, tables=tables)


@router.get("/schedules/{version}/file")
async def schedule_file(visit: Staff, version: str) -> Response:
    found = await get(visit, f"tariffs/schedules/{version}", ScheduleDetail)
    name = {"Content-Disposition": f'attachment; filename="{found.name}.yaml"'}
    return Response(found.text, headers=HEADERS | name, media_type="application/yaml")


@router.get("/schedules/{version}/decide")
async def ask_first(visit: Regulator, version: str) -> Response:
    return await _question(visit, checked(DecideSchedule, visit.asked, version=version))


@router.post("/schedules/{version}/decide")
async def decide(visit: Regulator, version: str) -> Response:
    decision = checked(DecideSchedule, visit.typed, version=version)
    found = await get(visit, f"tariffs/schedules/{version}", ScheduleDetail)
    try:
        # In the other cases the service refuses it, or finds that it has been done.
        is_as_seen = decision.expected in (None, found.standing)
        if decision.standing != "rejected" and is_as_seen and decision.standing in found.decisions:
            await check_as_shown(visit, VersionChange(version=version, standing=decision.standing))
        done = await command(visit, "tariffs", decision)
    except Refusal as refusal:
        return await _question(visit, decision, str(refusal))
    return visit.go_to("schedules", version, done=done)


async def _question(visit: Visit, decision: DecideSchedule, refusal: str | None = None) -> Response:
    found = await get(visit, f"tariffs/schedules/{decision.version}", ScheduleDetail)
    values = {"schedule": found, "new_status": decision.standing}
    if decision.standing == "rejected" or decision.standing not in found.decisions:
        return visit.show("decide_schedule", refusal=refusal, **values)
    change = VersionChange(version=found.version, standing=decision.standing)
    work = before_confirming(visit, change, "confirm_schedule", **values)
    return show_working(visit, "decide_schedule", work, refusal=refusal, **values)
