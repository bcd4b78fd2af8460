"""The route that says what submitting a notice would record."""

import asyncio

from fastapi import APIRouter

from haulage_contracts.periods import market_day
from haulage_contracts.variations import NoticeSubmitted, SubmitNotice
from haulage_runtime.faults import Refusal
from haulage_runtime.http.dependencies import Snapshot
from haulage_tariffs.queries import load_records
from haulage_tariffs.variations.assessment import refusing
from haulage_tariffs.variations.submit import submit

router = APIRouter()


@router.post("/notice-preview")
async def preview_notice(database: Snapshot, command: SubmitNotice) -> NoticeSubmitted:
    """The revision, test and deadline that submitting a notice would give. It changes nothing."""
    records = await load_records(database)
    with refusing():
        events = await asyncio.to_thread(submit, records, command, market_day())
    for event in events:
        if isinstance(event, NoticeSubmitted):
            return event
    raise Refusal(f"{command.notice} has already been submitted with these prices and figures")
