"""The metering service's routes."""

from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, HTTPException, Query
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.api.answers import Page
from haulage_contracts.api.metering import (
    EnergyWorking,
    Gap,
    HeldRead,
    MeteringSummary,
    PointDetail,
    PointRecord,
    PointSummary,
)
from haulage_contracts.api.preview import Proposed, Revisions
from haulage_contracts.api.reassessment import OutOfLine
from haulage_contracts.flows import Shipper
from haulage_contracts.mirn import Mirn
from haulage_contracts.periods import Period
from haulage_contracts.usage import HoldCause, HoldDetail
from haulage_contracts.values import ONE_LINE, GasDay, Name
from haulage_metering.views.held import find_gaps, held_reads, summarise
from haulage_metering.views.preview import preview
from haulage_metering.views.queries import find_points, has_records, point_detail, story
from haulage_metering.views.reassessment import out_of_line
from haulage_metering.views.working import energy_working
from haulage_runtime.faults import Refusal
from haulage_runtime.http.access import STAFF, allow
from haulage_runtime.http.dependencies import AsAt, Snapshot
from haulage_runtime.http.paging import Paging

router = APIRouter()

FOR_STAFF = [allow(*STAFF)]

Search = Annotated[
    str,
    Query(
        max_length=100,
        pattern=ONE_LINE,
        description="The start of a MIRN, or a whole customer reference in any letter case.",
    ),
]


@router.get("/points", dependencies=FOR_STAFF)
async def list_points(
    database: Snapshot, paging: Paging, search: Search = "", as_at: AsAt = None
) -> Page[PointSummary]:
    """Delivery points, in order of MIRN."""
    return await find_points(database, search.strip(), paging, as_at)


@router.get("/points/{mirn}", dependencies=FOR_STAFF)
async def show_point(database: Snapshot, mirn: Mirn, as_at: AsAt = None) -> PointDetail:
    """A point's dated standing data."""
    await _check_known(database, mirn, as_at)
    return await point_detail(database, mirn, as_at)


@router.get("/points/{mirn}/records", dependencies=FOR_STAFF)
async def list_records(
    database: Snapshot, mirn: Mirn, paging: Paging, as_at: AsAt = None
) -> Page[PointRecord]:
    """A point's whole story: each submission, and the usage that it added and withdrew."""
    await _check_known(database, mirn, as_at)
    return await story(database, mirn, paging, as_at)


@router.get("/points/{mirn}/working", dependencies=FOR_STAFF)
async def show_working(
    database: Snapshot,
    mirn: Mirn,
    record: Annotated[int, Query(ge=1)],
    first_day: GasDay,
    last_day: GasDay,
    as_at: AsAt = None,
) -> EnergyWorking:
    """The indexes, volume and factors behind the energy of one read."""
    days = Period(first_day, last_day)
    if found := await energy_working(database, mirn, record, days, as_at):
        return found
    raise HTTPException(404, f"record {record} of {mirn} is not a read of {days}")


@router.get("/held", dependencies=FOR_STAFF)
async def list_held(
    database: Snapshot,
    paging: Paging,
    mirn: Mirn | None = None,
    shipper: Shipper | None = None,
    cause: HoldCause | HoldDetail | None = None,
    import_id: Annotated[Name | None, Query(alias="import", description="An import's id.")] = None,
    as_at: AsAt = None,
) -> Page[HeldRead]:
    """Reads, orders and shippers' flows that cannot go to billing yet, and why."""
    return await held_reads(database, mirn or shipper, cause, import_id, paging, as_at)


@router.get("/gaps", dependencies=FOR_STAFF)
async def list_gaps(
    database: Snapshot, first_day: GasDay, last_day: GasDay, paging: Paging, as_at: AsAt = None
) -> Page[Gap]:
    """Days of connected points that no standing read covers, or that are held."""
    if last_day < first_day:
        raise Refusal(f"the last day, {last_day}, is before {first_day}")
    return await find_gaps(database, Period(first_day, last_day), paging, as_at)


@router.get("/summary", dependencies=FOR_STAFF)
async def show_summary(database: Snapshot, as_at: AsAt = None) -> MeteringSummary:
    """How many points there are, and how many holds of each cause."""
    return await summarise(database, as_at)


@router.get("/reassessment", dependencies=FOR_STAFF)
async def reassessment(
    database: Snapshot, account: Name | None = None, after: Name | None = None
) -> OutOfLine:
    """A step of `/v1/reassessment`: points that today's rules would give other usage or holds."""
    return await out_of_line(database, account, after or "")


@router.post("/preview", response_model_exclude_none=True, dependencies=[allow()])
async def preview_submissions(database: Snapshot, submissions: Proposed) -> Revisions:
    """The first step of `/v1/preview`: how these would revise usage. Nothing is written."""
    return await preview(database, submissions)


async def _check_known(database: AsyncConnection, mirn: str, as_at: datetime | None) -> None:
    if not await has_records(database, mirn, as_at):
        raise HTTPException(404, f"nothing has been recorded for {mirn}")
