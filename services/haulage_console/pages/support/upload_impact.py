"""Finds whether a file would rebill anything, and so must be asked about before it is sent."""

import asyncio
from dataclasses import dataclass, replace
from datetime import date

from fastapi import HTTPException

from haulage_console.api.preview import preview
from haulage_console.api.status import catch_up
from haulage_console.pages.support.confirmation import amounts, digest
from haulage_console.pages.support.progress import Step
from haulage_console.pages.support.queries import backends, each_of
from haulage_console.pages.support.visit import Visit
from haulage_contracts.api.answers import Page
from haulage_contracts.api.billing import Bill, ManualCharge
from haulage_contracts.api.by_point import ByPoint
from haulage_contracts.api.preview import Preview
from haulage_contracts.api.tariffs import DailyHeatingValue
from haulage_contracts.flows import FLOWS_NETWORK
from haulage_files.imports.charges import ChargeTotals, total_charges
from haulage_files.imports.heating_values import revisions_among
from haulage_files.imports.pipeline import Pipeline
from haulage_runtime.faults import NotReady
from haulage_runtime.http.access import ADMIN
from haulage_runtime.http.problems import problem_of

_STEP = "Working out what it would rebill"


@dataclass(frozen=True)
class Question:
    """Why to ask first. It has one of these."""

    preview: Preview | None = None
    shippers_from: date | None = None
    """Shippers' charges stand for this day or later, and may be rebilled."""
    charges: ChargeTotals | None = None
    """The manual charges that would be posted."""
    revised_values: int = 0
    """How many heating values would be replaced."""
    failure: str | None = None

    def digest_for(self, visit: Visit) -> str:
        """Covers only what this visitor is shown, since a publisher may not learn any amount."""
        shown: list[object] = [replace(self, preview=None, failure=self.failure and "failed")]
        if found := self.preview:
            shown += found.total.charges_reversed, found.left_out, found.lost_days
            shown += found.outcomes.held, visit.is_staff and amounts(found)
        return digest(*shown)


async def question_about(visit: Visit, pipeline: Pipeline, step: Step) -> Question | None:
    """None, if the file can reverse no charge and makes none by hand."""
    if pipeline.kind == "charges":
        check = _of_charges
    elif pipeline.kind == "heating-values":
        check = _of_heating_values
    elif pipeline.treatment.accounts is None:
        return None
    else:
        check = _of_points if pipeline.treatment.accounts == "points" else _of_shippers
    try:
        return await check(visit, pipeline, step)
    except (HTTPException, NotReady) as error:
        # The log takes rows while a service is away, so the visitor may still choose to send them.
        return Question(failure=problem_of(error).detail)


async def _of_charges(visit: Visit, pipeline: Pipeline, step: Step) -> Question | None:
    await catch_up(backends(visit), step.begin("Adding up the charges"))
    recorded = [each async for each in each_of(visit, "billing/manual-charges", ManualCharge)]
    totals = await asyncio.to_thread(total_charges, pipeline.envelopes(), recorded)
    return Question(charges=totals) if totals.by_retailer else None


async def _of_heating_values(visit: Visit, pipeline: Pipeline, step: Step) -> Question | None:
    step.begin("Looking for values that it revises")
    known = [each async for each in each_of(visit, "tariffs/heating-values", DailyHeatingValue)]
    count = await asyncio.to_thread(revisions_among, pipeline.envelopes(), known)
    return Question(revised_values=count) if count else None


async def _of_points(visit: Visit, pipeline: Pipeline, step: Step) -> Question | None:
    points = await asyncio.to_thread(ByPoint, pipeline.envelopes())
    found = await preview(backends(visit), points, step.begin(_STEP))
    return Question(preview=found) if found.total.charges_reversed or found.left_out else None


async def _of_shippers(visit: Visit, pipeline: Pipeline, step: Step) -> Question | None:
    """Metering totals a shipper's usage from recorded flows, so it cannot be priced beforehand.

    One flow can move the peak days, and with them any shipper's later charges.
    """
    if (day := await asyncio.to_thread(pipeline.first_shipper_day)) is None:
        return None
    await catch_up(backends(visit), step.begin(_STEP))
    query = {"network": FLOWS_NETWORK, "first_day": day, "limit": 1}
    billed = await backends(visit).get(ADMIN, "billing", "/bills", Page[Bill], **query)
    return Question(shippers_from=day) if billed.items else None
