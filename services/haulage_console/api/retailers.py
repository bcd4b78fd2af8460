"""Binds what a retailer's token sends to that retailer. Billing then looks at its lines alone."""

from fastapi import HTTPException

from haulage_contracts.api.access import Caller
from haulage_contracts.disputes import FROM_RETAILERS, DisputeLine
from haulage_contracts.envelope import Envelope, Message
from haulage_contracts.imports import import_of


def as_its_own(caller: Caller, envelope: Envelope[Message]) -> Envelope[Message]:
    """Returns the message with the caller's retailer in it. Other roles' are left as they are."""
    if caller.role != "retailer":
        return envelope
    message = envelope.data
    if not (caller.retailer and isinstance(message, FROM_RETAILERS)):
        raise HTTPException(403, f"a retailer cannot send {message.TYPE}")
    if message.retailer not in (None, caller.retailer):
        raise HTTPException(403, f"this token acts only for {caller.retailer}")
    if isinstance(message, DisputeLine) and message.disputed_on:
        raise HTTPException(403, "a retailer's dispute is dated when it arrives: give no date")
    if import_of(envelope.source) is not None:
        raise HTTPException(403, "that source is an import's: use one of your own")
    own = message.model_copy(update={"retailer": caller.retailer})
    return envelope.model_copy(update={"data": own})
