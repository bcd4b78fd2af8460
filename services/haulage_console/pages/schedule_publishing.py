"""Publishes a schedule from its file, after showing how it differs from the version before."""

import asyncio
from functools import partial

from fastapi import APIRouter, Response

from haulage_console.pages.support.form_files import read_file, schedule_in
from haulage_console.pages.support.forms import FormReader
from haulage_console.pages.support.queries import every, get
from haulage_console.pages.support.two_steps import Plan, ask_then_send
from haulage_console.pages.support.visit import Operator, Visit
from haulage_contracts.api.tariffs import Comparison, ScheduleDetail, ScheduleVersion
from haulage_contracts.schedules import PublishSchedule
from haulage_rating import Version, load_version
from haulage_rating.schedule.comparison import compare
from haulage_runtime.faults import Refusal

router = APIRouter()


@router.get("/publish-schedule")
async def publishing_form(visit: Operator) -> Response:
    return await _form(visit, None)


@router.post("/publish-schedule")
async def publish(visit: Operator) -> Response:
    return await ask_then_send(visit, partial(_form, visit), partial(_plan, visit))


async def compared_with(visit: Visit, version: str, schedule: Version) -> Comparison:
    """Compares a published version with one that may not be published yet."""
    text = (await get(visit, f"tariffs/schedules/{version}", ScheduleDetail)).text
    return await asyncio.to_thread(lambda: compare(load_version(text), schedule))


async def _form(visit: Visit, refusal: str | None) -> Response:
    return visit.show("publish_schedule", refusal=refusal)


async def _plan(visit: Visit) -> Plan:
    reader = FormReader(visit.typed)
    if (file := await read_file(visit, reader, "schedule", schedule_in)) is None:
        reader.check()
        raise Refusal("schedule-file: Choose a file")
    text, schedule = file
    message = reader.finish(reader.part(PublishSchedule, text=text))
    versions = await every(visit, "tariffs/schedules", ScheduleVersion)
    versions = [each for each in versions if each.network == schedule.network]
    if any(each.version == schedule.version for each in versions):
        raise Refusal(f"schedule-file: It has already been published, as {schedule.version}")
    in_force = sorted((days, each.version) for each in versions for days in each.in_force)
    earlier = [version for days, version in in_force if days.first_day <= schedule.period.first_day]
    shown: dict[str, object] = {
        "schedule": {
            **{name: getattr(schedule, name) for name in ("version", "title", "network", "source")},
            **schedule.period._asdict(),
        },
        "status": message.standing,
        "is_new_network": not versions,
        "overlapped": sorted({name for days, name in in_force if days.overlaps(schedule.period)}),
        "comparison": await compared_with(visit, earlier[-1], schedule) if earlier else None,
    }
    return Plan("tariffs", message, "confirm_publishing", shown, ("schedules", schedule.version))
