"""Estimates for missed reads, which an operator may bill, and the accrual that uses them."""

import asyncio
from datetime import timedelta
from functools import partial
from typing import TypeVar

from fastapi import APIRouter, Response

from haulage_console.api.estimates import Estimator
from haulage_console.api.preview import preview
from haulage_console.api.status import catch_up
from haulage_console.pages.support.confirmation import amounts, asked_again, digest, is_current
from haulage_console.pages.support.forms import checked, typed_note
from haulage_console.pages.support.import_sending import send
from haulage_console.pages.support.progress import Step, show_working
from haulage_console.pages.support.queries import PAGE_ROWS, backends
from haulage_console.pages.support.templates import fill
from haulage_console.pages.support.visit import Operator, Staff, Visit
from haulage_contracts.api.by_point import ByPoint
from haulage_contracts.api.estimates import EstimateRequest, Estimates, JournalDays, UnreadDays
from haulage_contracts.api.preview import Preview
from haulage_files.imports.estimates import Estimating
from haulage_runtime.faults import Refusal

router = APIRouter()

D = TypeVar("D", bound=JournalDays)


@router.get("/estimates")
async def estimates(visit: Staff) -> Response:
    if "last_day" not in visit.asked:
        return visit.show("estimates", **_form(visit))
    asked = days_asked(visit, EstimateRequest)

    async def work(step: Step) -> str:
        return _question(visit, asked, *await _work_out(visit, asked, step))

    return show_working(visit, "estimates", work, **_form(visit))


@router.post("/estimates")
async def bill_estimates(visit: Operator) -> Response:
    asked, note = days_asked(visit, EstimateRequest), typed_note(visit.typed)
    if asked.last_day > visit.today:
        raise Refusal(f"last_day: {asked.last_day} is in the future, so no read has been missed")

    async def work(step: Step) -> str:
        found, impact = await _work_out(visit, asked, step)
        if not (found.items and is_current(visit, digest(found, amounts(impact)))):
            return asked_again(_question(visit, asked, found, impact))
        return await send(visit, Estimating(found.items, note), step)

    return show_working(visit, "estimates", work, **_form(visit))


@router.get("/accrual")
async def accrual(visit: Staff) -> Response:
    if "last_day" not in visit.asked:
        return visit.show("accrual", **_form(visit))
    work = partial(_accrued, visit, days_asked(visit, UnreadDays))
    return show_working(visit, "accrual", work, **_form(visit))


def days_asked(visit: Visit, model: type[D]) -> D:
    return checked(model, {"last_day": visit.today.isoformat()} | visit.asked, as_at=visit.as_at)


def _form(visit: Visit) -> dict[str, object]:
    return {"month_end": visit.today.replace(day=1) - timedelta(days=1)}


async def _accrued(visit: Visit, asked: UnreadDays, step: Step) -> str:
    await catch_up(backends(visit), step.begin("Estimating and pricing the unread gas"))
    found = await Estimator(backends(visit), visit.caller).accrual(asked)
    return fill("accrual_result", visit=visit, found=found)


async def _work_out(
    visit: Visit, asked: EstimateRequest, step: Step
) -> tuple[Estimates, Preview | None]:
    await catch_up(backends(visit), step.begin("Estimating"))
    found = await Estimator(backends(visit), visit.caller).estimates(asked)
    if visit.as_at or not found.items:
        return found, None
    points = await asyncio.to_thread(ByPoint, Estimating(found.items).envelopes())
    return found, await preview(backends(visit), points, step.begin("Working out the impact"))


def _question(
    visit: Visit, asked: EstimateRequest, found: Estimates, impact: Preview | None
) -> str:
    return fill(
        "confirm_estimates",
        visit=visit,
        found=found,
        listed=found.items[:PAGE_ROWS],
        preview=impact,
        may_bill=impact and visit.may("operator") and asked.last_day <= visit.today,
        figures=digest(found, amounts(impact)),
    )
