"""The pass-through service's routes."""

from fastapi import APIRouter, HTTPException

from haulage_contracts.api.answers import Page
from haulage_contracts.api.passthrough import (
    Adjustment,
    ArrangementFile,
    ArrangementSummary,
    ClaimDeadline,
    ClaimDetail,
    ClaimNaming,
    ClaimSummary,
)
from haulage_contracts.claims import ClaimName, ClaimNotice, ClaimStatus, Dollars, Year
from haulage_contracts.indices import AdjustmentFixed, FixAdjustment
from haulage_contracts.periods import market_day
from haulage_contracts.values import LowerCode
from haulage_passthrough import claim_preview, index_routes, queries, views
from haulage_passthrough.claim_decisions import open_on_claim
from haulage_passthrough.state import Register
from haulage_regulation.arrangement import RegulationError, exported
from haulage_regulation.claims.deadlines import deadlines
from haulage_regulation.claims.notices import name_for
from haulage_regulation.claims.rules import claim_rules
from haulage_runtime.faults import Refusal
from haulage_runtime.http.access import STAFF, Asker, allow
from haulage_runtime.http.dependencies import AsAt, Snapshot
from haulage_runtime.http.paging import Paging, page_of

router = APIRouter(dependencies=[allow(*STAFF)])
router.include_router(index_routes.router)
router.include_router(claim_preview.router)


@router.get("/claims")
async def list_claims(
    database: Snapshot,
    paging: Paging,
    arrangement: LowerCode | None = None,
    status: ClaimStatus | None = None,
    as_at: AsAt = None,
) -> Page[ClaimSummary]:
    """Claims, in the order in which they were entered."""
    register = await queries.load_register(database, as_at)
    found = [
        views.summary(claim)
        for claim in register.claims.values()
        if arrangement in (None, claim.notice.arrangement) and status in (None, claim.status)
    ]
    return page_of(found, paging)


@router.get("/claims/{claim}")
async def show_claim(
    database: Snapshot, caller: Asker, claim: ClaimName, as_at: AsAt = None
) -> ClaimDetail:
    """One claim, with its findings, its amounts by year and its history."""
    register = Register(added=await queries.load_added(database, as_at))
    steps = await queries.claim_steps(database, claim, as_at)
    if not steps:
        raise HTTPException(404, f"no claim is called {claim}")
    for step in steps:
        register.apply(step.event, step.by)
    found = register.claim(claim)
    return views.detail(found, steps, open_on_claim(register, found, caller, market_day(as_at)))


@router.post("/claim-name")
async def name_claim(database: Snapshot, notice: ClaimNotice) -> ClaimNaming:
    """The name to lodge a notice under, if its sender gives none. It changes nothing."""
    try:
        return ClaimNaming(claim=name_for(notice, (await queries.load_register(database)).claims))
    except RegulationError as error:
        raise Refusal(str(error)) from None


@router.get("/deadlines")
async def list_claim_deadlines(
    database: Snapshot, paging: Paging, as_at: AsAt = None
) -> Page[ClaimDeadline]:
    """What claims are waiting for, soonest first."""
    register = await queries.load_register(database, as_at)
    today = market_day(as_at)
    found = [
        ClaimDeadline(claim=claim.name, **dict(due.shown(claim.notice.arrangement, today)))
        for claim in register.claims.values()
        for due in deadlines(register.arrangement(claim.notice.arrangement), claim)
    ]
    return page_of(sorted(found, key=lambda each: each.due), paging)


@router.get("/adjustments")
async def list_adjustments(
    database: Snapshot, paging: Paging, as_at: AsAt = None
) -> Page[Adjustment]:
    """The tariff years whose adjustments are fixed."""
    return page_of(await queries.fixed_adjustments(database, as_at), paging)


@router.get("/adjustments/{arrangement}/{year}")
async def show_adjustment(
    database: Snapshot, arrangement: LowerCode, year: Year, as_at: AsAt = None
) -> Adjustment:
    """One year's inputs, where each came from, the claims that it recovers, and its workings."""
    for each in await queries.fixed_adjustments(database, as_at):
        if (each.adjustment.arrangement, each.adjustment.year) == (arrangement, year):
            return each
    raise HTTPException(404, f"no adjustment is fixed under {arrangement} for {year}")


@router.get("/adjustments/{arrangement}/{year}/preview")
async def preview_adjustment(
    database: Snapshot,
    arrangement: LowerCode,
    year: Year,
    current_revenue: Dollars | None = None,
    as_at: AsAt = None,
    with_claims: bool = False,
) -> AdjustmentFixed:
    """What fixing the adjustment would give. It changes nothing."""
    if current_revenue is not None and current_revenue <= 0:
        raise Refusal("current_revenue must be above 0")
    command = FixAdjustment(
        arrangement=arrangement, year=year, current_revenue=current_revenue, with_claims=with_claims
    )
    register = await queries.load_register(database, as_at)
    register.indices = await queries.load_indices(database, queries.weather_years(command), as_at)
    try:
        return register.adjust(command)
    except RegulationError as error:
        raise Refusal(str(error)) from None


@router.get("/arrangements")
async def list_arrangements(
    database: Snapshot, paging: Paging, as_at: AsAt = None
) -> Page[ArrangementSummary]:
    """The bundled arrangements and users' own, with their defined events."""
    register = Register(added=await queries.load_added(database, as_at))
    found = [
        ArrangementSummary(
            name=each.name,
            version=each.version,
            network=each.network,
            title=each.title,
            first_day=each.period.first_day,
            last_day=each.period.last_day,
            bundled=each.name not in register.added,
            events=list(claim_rules(each).events),
        )
        for each in map(register.arrangement, register.arrangement_names)
    ]
    return page_of(found, paging)


@router.get("/arrangements/{arrangement}")
async def export_arrangement(
    database: Snapshot, arrangement: LowerCode, as_at: AsAt = None
) -> ArrangementFile:
    """An arrangement as one YAML text, to edit and add under another name."""
    register = Register(added=await queries.load_added(database, as_at))
    try:
        found = register.arrangement(arrangement)
    except Refusal as refusal:
        raise HTTPException(404, str(refusal)) from None
    return ArrangementFile(name=found.name, version=found.version, text=exported(found))
