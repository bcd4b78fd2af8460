"""Sets default or held-over prices, after showing them and what they would bill."""

import asyncio
from functools import partial
from urllib.parse import quote

from fastapi import APIRouter, Response

from haulage_console.pages.schedule_publishing import compared_with
from haulage_console.pages.support.control_inputs import input_fields, typed_inputs
from haulage_console.pages.support.forms import FormReader
from haulage_console.pages.support.progress import Step
from haulage_console.pages.support.queries import every
from haulage_console.pages.support.two_steps import Plan, arrangement_titles, ask_then_send, post
from haulage_console.pages.support.version_impact import impact_of
from haulage_console.pages.support.visit import Regulator, Visit
from haulage_contracts.api.tariffs import ScheduleVersion
from haulage_contracts.api.variations import DefaultPrices
from haulage_contracts.api.version_impact import VersionChange
from haulage_contracts.notices import ControlInputs
from haulage_contracts.periods import ONE_DAY
from haulage_contracts.variations import SetDefaultPrices
from haulage_rating import load_version

router = APIRouter()


@router.get("/default-prices")
async def default_form(visit: Regulator) -> Response:
    return await _form(visit, None)


@router.post("/default-prices")
async def set_default(visit: Regulator) -> Response:
    return await ask_then_send(visit, partial(_form, visit), partial(_plan, visit))


async def _form(visit: Visit, refusal: str | None) -> Response:
    titles = await arrangement_titles(visit)
    return visit.show("default_prices", arrangements=titles, **input_fields(visit, refusal))


async def _plan(visit: Visit) -> Plan:
    reader = FormReader(visit.typed)
    inputs = typed_inputs(visit, reader, ControlInputs())
    asked = reader.finish(reader.part(SetDefaultPrices, inputs=inputs))
    route = f"tariffs/default-prices/{quote(asked.arrangement, '')}/{quote(asked.year, '')}"
    found = await post(visit, route, DefaultPrices, inputs)
    schedule = await asyncio.to_thread(load_version, found.text)
    eve = schedule.period.first_day - ONE_DAY
    before = [
        each.version
        for each in await every(visit, "tariffs/schedules", ScheduleVersion)
        if each.network == schedule.network
        and any(days.first_day <= eve <= days.last_day for days in each.in_force)
    ]
    shown: dict[str, object] = {
        "prices": found,
        "period": schedule.period,
        "comparison": await compared_with(visit, before[0], schedule) if before else None,
        "impact": await impact_of(visit, VersionChange(text=found.text), Step()),
    }
    message = asked.model_copy(update={"expected": found.version})
    return Plan("tariffs", message, "confirm_default_prices", shown, ("schedules", found.version))
