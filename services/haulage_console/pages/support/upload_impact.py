"""Finds whether a file would rebill anything, and so must be asked about before it is sent."""

import asyncio
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from fastapi import HTTPException

from haulage_console.api.preview import preview
from haulage_console.api.status import catch_up
from haulage_console.pages.support.progress import Step
from haulage_console.pages.support.queries import backends
from haulage_console.pages.support.visit import Visit
from haulage_contracts.api.answers import Page
from haulage_contracts.api.billing import Bill
from haulage_contracts.api.by_point import ByPoint
from haulage_contracts.api.preview import Preview
from haulage_contracts.envelope import Envelope, Message, enclose
from haulage_contracts.flows import (
    FLOWS_NETWORK,
    AssignmentSubmitted,
    FlowSubmitted,
    InjectionVolumeSubmitted,
)
from haulage_files.imports.rows import Import, Row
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
    failure: str | None = None


async def question_about(visit: Visit, kind: str, rows: Import, step: Step) -> Question | None:
    """None, if the file can reverse no charge."""
    if kind == "indices":
        return None
    check = _of_points if kind in ("points", "reads", "orders") else _of_shippers
    try:
        return await check(visit, rows, step)
    except (HTTPException, NotReady) as error:
        # The log takes rows while a service is away, so the visitor may still choose to send them.
        return Question(failure=problem_of(error).detail)


async def _of_points(visit: Visit, rows: Import, step: Step) -> Question | None:
    points = await asyncio.to_thread(ByPoint, _envelopes(rows))
    found = await preview(backends(visit), points, step.begin(_STEP))
    return Question(preview=found) if found.total.charges_reversed or found.left_out else None


def _envelopes(rows: Import) -> Iterator[Envelope[Message]]:
    return (enclose(r.message, "/preview", str(r.line)) for r in rows if isinstance(r, Row))


async def _of_shippers(visit: Visit, rows: Import, step: Step) -> Question | None:
    """Metering totals a shipper's usage from recorded flows, so it cannot be priced beforehand.

    One flow can move the peak days, and with them any shipper's later charges.
    """
    if (day := await asyncio.to_thread(min, _days(rows), default=None)) is None:
        return None
    await catch_up(backends(visit), step.begin(_STEP))
    query = {"network": FLOWS_NETWORK, "first_day": day, "limit": 1}
    billed = await backends(visit).get(ADMIN, "billing", "/bills", Page[Bill], **query)
    return Question(shippers_from=day) if billed.items else None


def _days(rows: Import) -> Iterator[date]:
    for row in rows:
        match row.message if isinstance(row, Row) else None:
            case FlowSubmitted(gas_day=day) | AssignmentSubmitted(gas_day=day):
                yield day
            case InjectionVolumeSubmitted(year=year):
                yield date(year, 1, 1)
