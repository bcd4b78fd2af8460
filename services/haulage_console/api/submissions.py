"""The routes that take submissions, and say what became of them."""

import asyncio
import operator
from functools import cache, reduce
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Request
from pydantic import Field, TypeAdapter, ValidationError

from haulage_console.api.inboxes import Inboxes
from haulage_console.api.senders import INBOXES
from haulage_console.backends import Services
from haulage_contracts.api.answers import Page
from haulage_contracts.api.outcomes import MAX_SUBMISSIONS, Receipt, SubmissionOutcome
from haulage_contracts.envelope import Envelope, Message, Reference
from haulage_contracts.mistakes import describe
from haulage_runtime.http.access import OUTSIDERS, STAFF, Asker, allow

router = APIRouter()


def _inboxes(request: Request) -> Inboxes:
    inboxes: Inboxes = request.app.state.inboxes
    return inboxes


Log = Annotated[Inboxes, Depends(_inboxes)]


@cache
def batch_adapter() -> TypeAdapter[list[Envelope[Message]]]:
    union: Any = reduce(operator.or_, (m for topic in INBOXES for m in topic.envelopes.values()))
    one: Any = Annotated[union, Field(discriminator="type")]
    return TypeAdapter(Annotated[list[one], Field(min_length=1, max_length=MAX_SUBMISSIONS)])


@router.post(
    "/submissions",
    status_code=202,
    dependencies=[allow("publisher", "operator", "regulator", "retailer")],
)
async def submit(request: Request, caller: Asker, inboxes: Log) -> Receipt:
    """Send one CloudEvent, or an array of them. If any is not valid or not allowed, none is taken.

    It answers once they are in the log, and is safe to send again. The `x-roles` of each
    message's schema says who may send it.
    """
    body = (await request.body()).strip()
    try:
        envelopes = batch_adapter().validate_json(b"[%s]" % body if body[:1] == b"{" else body)
    except ValidationError as error:
        raise HTTPException(422, describe(error.errors())) from None
    return await inboxes.submit(caller, envelopes)


@router.get("/outcomes", dependencies=[allow(*STAFF, *OUTSIDERS)])
async def outcomes(
    caller: Asker, backends: Services, source: Reference, id: Reference
) -> Page[SubmissionOutcome]:
    """What each service has made of one submission, oldest first. Empty until it is decided."""
    model = Page[SubmissionOutcome]
    pages = await asyncio.gather(
        *(backends.get(caller, s, "/outcomes", model, source=source, id=id) for s in backends.urls)
    )
    found = [item for page in pages for item in page.items]
    return Page(items=sorted(found, key=lambda item: item.recorded_at))
