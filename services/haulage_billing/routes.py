"""The billing service's routes about the ledger."""

from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Body, Depends, HTTPException, Query, Request, Response
from fastapi.responses import StreamingResponse

from haulage_billing.replay.results import site_lines, summary_of
from haulage_billing.replay.run import replay
from haulage_billing.views.class_review import review_classes
from haulage_billing.views.explain import explanation, story
from haulage_billing.views.preview import preview, preview_names
from haulage_billing.views.queries import Selection, list_bills
from haulage_billing.views.reassessment import out_of_line
from haulage_billing.views.reversed import reversed_by
from haulage_billing.views.summary import summarise
from haulage_billing.views.version_impact import LastImpact
from haulage_contracts.api.answers import Page
from haulage_contracts.api.billing import Bill, Explanation, LedgerEntry, LedgerSummary
from haulage_contracts.api.class_review import ClassReview
from haulage_contracts.api.outcomes import MAX_SUBMISSIONS
from haulage_contracts.api.preview import Impact, Reversed, StatedNames, UnknownNames
from haulage_contracts.api.reassessment import OutOfLine
from haulage_contracts.api.replay import Replay, ReplayRequest
from haulage_contracts.api.revision import NetRevision
from haulage_contracts.api.version_impact import VersionChange, VersionImpact
from haulage_contracts.envelope import Reference
from haulage_contracts.values import Name
from haulage_runtime.http.access import STAFF, Asker, allow
from haulage_runtime.http.dependencies import IN_TURN, AsAt, Projection, Snapshot
from haulage_runtime.http.paging import Paging, page_of
from haulage_runtime.http.progress import Tell, report

router = APIRouter()
_last_impact = LastImpact()

FOR_STAFF = [allow(*STAFF)]
FOR_RETAILERS_TOO = [allow(*STAFF, "retailer")]


def _scoped(caller: Asker, selection: Annotated[Selection, Depends()]) -> Selection:
    if caller.retailer and (selection.retailer or caller.retailer).upper() != caller.retailer:
        raise HTTPException(403, f"this token sees only the charges of {caller.retailer}")
    return replace(selection, retailer=caller.retailer or selection.retailer)


Selected = Annotated[Selection, Depends(_scoped)]


@router.get("/bills", dependencies=FOR_RETAILERS_TOO)
async def bills(
    database: Snapshot,
    selection: Selected,
    paging: Paging,
    with_reversed: Annotated[bool, Query(description="Also charges that no longer stand.")] = False,
    as_at: AsAt = None,
) -> Page[Bill]:
    """The charges that stand, by account and day."""
    return await list_bills(database, selection, paging, as_at, with_reversed=with_reversed)


@router.get("/held", dependencies=FOR_STAFF)
async def held(
    database: Snapshot, selection: Selected, paging: Paging, as_at: AsAt = None
) -> Page[Bill]:
    """Usage that cannot be priced yet, and why."""
    return await list_bills(database, selection, paging, as_at, held=True)


@router.get("/bills/{charge}", dependencies=FOR_RETAILERS_TOO)
async def explain(
    database: Snapshot, caller: Asker, charge: str, as_at: AsAt = None
) -> Explanation:
    """A charge's lines, with the read and the versions behind it."""
    if found := await explanation(database, charge, caller.retailer, as_at):
        return found
    raise HTTPException(404, f"there is no charge {charge}" + (" at that time" if as_at else ""))


@router.get("/accounts/{account}/entries", dependencies=FOR_RETAILERS_TOO)
async def entries(
    database: Snapshot, caller: Asker, account: str, paging: Paging, as_at: AsAt = None
) -> Page[LedgerEntry]:
    """Each charge, reversal and invoicing of one account, in the order in which they happened."""
    selection = Selection(account=account, retailer=caller.retailer)
    return page_of(await story(database, selection, as_at), paging)


@router.get("/summary", dependencies=FOR_STAFF)
async def summary(database: Snapshot, as_at: AsAt = None) -> LedgerSummary:
    """The ledger's total, and revenue by month and class."""
    return await summarise(database, as_at)


@router.get("/reversed", dependencies=FOR_STAFF)
async def reversed_charges(database: Snapshot, source: Reference, as_at: AsAt = None) -> Reversed:
    """The charges of delivery points that a source reversed, and the days that it left unbilled."""
    return await reversed_by(database, source, as_at)


@router.post("/preview", dependencies=[allow()])
async def preview_revisions(
    database: Snapshot, revisions: Annotated[list[NetRevision], Body(max_length=MAX_SUBMISSIONS)]
) -> Impact:
    """The second step of `/v1/preview`: what these revisions would post. Nothing is written."""
    return await preview(database, revisions)


@router.post("/preview/names", dependencies=[allow()])
async def preview_stated_names(
    database: Snapshot, stated: Annotated[list[StatedNames], Body(max_length=MAX_SUBMISSIONS)]
) -> UnknownNames:
    """The last step of `/v1/preview`: which networks and classes would draw a warning."""
    return await preview_names(database, stated)


@router.get("/class-review", dependencies=FOR_STAFF)
async def class_review(
    database: Snapshot, selection: Selected, paging: Paging, as_at: AsAt = None
) -> Page[ClassReview]:
    """Points whose own reads put them in another class. A page may be empty and have a `next`."""
    return await review_classes(database, selection, paging.after, as_at)


@router.get("/reassessment", dependencies=FOR_STAFF)
async def reassessment(
    database: Snapshot, account: Name | None = None, after: Name | None = None
) -> OutOfLine:
    """A step of `/v1/reassessment`: accounts that today's rules would price differently."""
    return await out_of_line(database, account, after or "")


@router.post("/impact", response_model=VersionImpact, dependencies=FOR_STAFF)
async def impact(request: Request, projection: Projection, change: VersionChange) -> Response:
    """What approving a version, or setting it aside, would rebill. Nothing is written."""

    async def work(tell: Tell) -> VersionImpact:
        async with projection.snapshot() as database:
            return await _last_impact.of(database, change, tell)

    return await report(request, work)


@router.post("/replay", response_model=Replay, dependencies=FOR_STAFF)
async def replay_summary(
    request: Request, projection: Projection, asked: ReplayRequest
) -> Response:
    """Price the ledger's usage again and compare. Nothing is written."""

    async def work(tell: Tell) -> Replay:
        return summary_of(await replay(projection, asked, tell))

    return await report(request, work)


@router.post(
    "/replay/sites",
    response_class=StreamingResponse,
    responses={200: {"content": {"text/csv": {}}}},
    dependencies=[*FOR_STAFF, IN_TURN],
)
async def replay_sites(
    projection: Projection, asked: ReplayRequest, apart: bool = False
) -> Response:
    """The same replay, as a CSV with a row for each site.

    With `apart`, held and unrated amounts have columns of their own.
    """
    replayed = await replay(projection, asked, lambda done, total: None)
    name = {"Content-Disposition": 'attachment; filename="replay-sites.csv"'}
    return StreamingResponse(site_lines(replayed, apart=apart), headers=name, media_type="text/csv")
