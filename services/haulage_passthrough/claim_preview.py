"""The route that says what a claim's notice, or its final notice, would record."""

from fastapi import APIRouter

from haulage_contracts.claims import ClaimNotified, NotifyClaim
from haulage_contracts.periods import market_day
from haulage_passthrough import queries
from haulage_passthrough.decisions import take_notice
from haulage_regulation.arrangement import RegulationError
from haulage_runtime.faults import Refusal
from haulage_runtime.http.dependencies import Snapshot

router = APIRouter()


@router.post("/claim-preview")
async def preview_claim(database: Snapshot, command: NotifyClaim) -> ClaimNotified:
    """The assessment that sending a notice would give. It changes nothing."""
    register = await queries.load_register(database)
    register.indices = await queries.load_indices(database, ())
    try:
        notified = take_notice(register, command, market_day())
    except RegulationError as error:
        raise Refusal(str(error)) from None
    if notified is None:
        raise Refusal(f"{command.claim} already has a notice with just these details")
    return notified
