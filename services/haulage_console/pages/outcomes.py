"""Rejected messages, or all that became of one sender's."""

from typing import Annotated

from fastapi import APIRouter, HTTPException, Response

from haulage_console.pages.overview import count_rejected
from haulage_console.pages.support.queries import backends, page
from haulage_console.pages.support.visit import Visit, admit
from haulage_contracts.api.outcomes import SubmissionOutcome
from haulage_runtime.http.access import STAFF

router = APIRouter()


@router.get("/outcomes")
async def outcomes(visit: Annotated[Visit, admit(*STAFF, "publisher")]) -> Response:
    source = visit.asked.get("source")
    counts = {} if source else await count_rejected(visit)
    fullest = max(counts, key=lambda name: counts[name]) if any(counts.values()) else "metering"
    if (service := visit.asked.get("service", fullest)) not in backends(visit).urls:
        raise HTTPException(404, "there is no such service")
    outcome = visit.asked.get("outcome") if source else "rejected"
    found = await page(
        visit, f"{service}/outcomes", SubmissionOutcome, source=source, outcome=outcome
    )
    return visit.show("outcomes", outcomes=found, counts=counts, service=service, source=source)
