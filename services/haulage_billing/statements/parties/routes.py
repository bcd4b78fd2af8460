"""The billing service's routes about parties."""

from fastapi import APIRouter

from haulage_billing.routes import FOR_STAFF
from haulage_billing.statements.parties.queries import load_market_codes, load_parties
from haulage_contracts.api.answers import Page
from haulage_contracts.api.billing import MarketCode, RegisteredParty
from haulage_runtime.http.dependencies import AsAt, Snapshot
from haulage_runtime.http.paging import Paging, page_of

router = APIRouter(dependencies=FOR_STAFF)


@router.get("/parties")
async def list_parties(
    database: Snapshot, paging: Paging, as_at: AsAt = None
) -> Page[RegisteredParty]:
    """Each party's details, from each day on which they change."""
    return page_of(list(await load_parties(database, as_at)), paging)


@router.get("/market-codes")
async def list_market_codes(
    database: Snapshot, paging: Paging, as_at: AsAt = None
) -> Page[MarketCode]:
    """The codes that market files use for each network's classes and services."""
    return page_of(await load_market_codes(database, as_at), paging)
