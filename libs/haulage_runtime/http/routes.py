"""The routes that every service has."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Query, Request, Response
from sqlalchemy import ColumnElement, Row, func, select

from haulage_contracts.api.access import Caller
from haulage_contracts.api.answers import Page
from haulage_contracts.api.outcomes import OutcomeCounts, SubmissionOutcome
from haulage_contracts.api.proof import Digest, Verification
from haulage_contracts.api.status import ServiceStatus
from haulage_contracts.envelope import Fate
from haulage_runtime import proof
from haulage_runtime.http.access import OUTSIDERS, STAFF, Asker, allow
from haulage_runtime.http.dependencies import AsAt, Projection, Snapshot
from haulage_runtime.http.paging import Paging, page
from haulage_runtime.http.progress import report
from haulage_runtime.runtime import Runtime
from haulage_runtime.store.tables import outcomes, recorded_by

router = APIRouter()


def _runtime(request: Request) -> Runtime:
    runtime: Runtime = request.app.state.runtime
    return runtime


Running = Annotated[Runtime, Depends(_runtime)]
Reference = Annotated[str | None, Query(max_length=300)]
WantedFate = Annotated[
    Literal[Fate, "none"] | None, Query(description="What became of it, beyond its outcome.")
]


@router.get("/status", dependencies=[allow(*STAFF)])
async def status(runtime: Running) -> ServiceStatus:
    """The service's health, and how far each partition has got."""
    return await runtime.status()


@router.post("/rebuild", status_code=202, dependencies=[allow("operator")])
async def rebuild(runtime: Running) -> ServiceStatus:
    """Drop the projection and fold the log again. Queries answer 503 until that is done."""
    await runtime.rebuild()
    return await runtime.status()


@router.get("/digest", dependencies=[allow(*STAFF)])
async def digest(runtime: Running) -> Digest:
    """A hash of the whole projection."""
    return await proof.digest(runtime)


@router.post("/verify", response_model=Verification, dependencies=[allow("operator", "regulator")])
async def verify(request: Request, runtime: Running) -> Response:
    """Check the log, and compare the projection with it."""
    return await report(request, lambda tell: proof.verify(runtime, tell))


@router.get("/outcomes", dependencies=[allow(*STAFF, *OUTSIDERS)])
async def list_outcomes(
    database: Snapshot,
    projection: Projection,
    caller: Asker,
    paging: Paging,
    source: Reference = None,
    id: Reference = None,
    authid: Reference = None,
    outcome: Literal["accepted", "duplicate", "held", "rejected"] | None = None,
    with_reason: bool = False,
    fate: WantedFate = None,
    as_at: AsAt = None,
) -> Page[SubmissionOutcome]:
    """What became of submissions, newest first. A publisher or a retailer sees only its own."""

    def build(row: Row[Any]) -> SubmissionOutcome:
        return SubmissionOutcome.model_validate({**row._mapping, "service": projection.schema})

    chosen = _chosen(caller, source=source, id=id, authid=authid, outcome=outcome, fate=fate)
    query = select(outcomes).where(*chosen, recorded_by(outcomes, as_at))
    if with_reason:
        query = query.where(outcomes.c.reason.is_not(None))
    key = (outcomes.c.recorded_at, outcomes.c.partition, outcomes.c.sequence)
    return await page(database, query, key, paging, build, descending=True)


@router.get("/outcomes/counts", dependencies=[allow(*STAFF, *OUTSIDERS)])
async def count_outcomes(
    database: Snapshot,
    caller: Asker,
    source: Reference = None,
    outcome: Literal["accepted", "duplicate", "held", "rejected"] | None = None,
    fate: WantedFate = None,
    as_at: AsAt = None,
) -> OutcomeCounts:
    """How many submissions met each outcome."""
    chosen = [
        *_chosen(caller, source=source, outcome=outcome, fate=fate),
        recorded_by(outcomes, as_at),
    ]
    query = select(outcomes.c.outcome, func.count()).where(*chosen).group_by(outcomes.c.outcome)
    return OutcomeCounts(**dict((await database.execute(query)).all()))


def _chosen(caller: Caller, fate: str | None, **wanted: str | None) -> list[ColumnElement[bool]]:
    chosen = [outcomes.c[name] == value for name, value in wanted.items() if value is not None]
    if fate:
        chosen.append(outcomes.c.fate.is_(None) if fate == "none" else outcomes.c.fate == fate)
    if caller.role in OUTSIDERS:
        chosen.append(outcomes.c.authid == caller.name)
    return chosen
