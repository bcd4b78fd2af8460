"""Metering's steps of `/v1/estimates` and `/v1/accrual`. Neither writes anything."""

import asyncio

from fastapi import APIRouter, HTTPException
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.api.estimates import Estimates, UnreadGas, WithDegreeDays
from haulage_metering.estimates.answers import grouped, listed
from haulage_metering.estimates.packing import load_covers
from haulage_metering.estimates.spans import load_spans
from haulage_metering.estimates.unread import Unread, estimate_unread
from haulage_metering.views.queries import has_records
from haulage_runtime.http.access import STAFF, allow
from haulage_runtime.http.dependencies import Snapshot

router = APIRouter(dependencies=[allow(*STAFF)])


@router.post("/estimates")
async def list_estimates(database: Snapshot, question: WithDegreeDays) -> Estimates:
    """A step of `/v1/estimates`: an estimate for each gap that no held read is waiting to fill."""
    asked = question.asked
    if asked.mirn and not await has_records(database, asked.mirn, asked.as_at):
        raise HTTPException(404, f"nothing has been recorded for {asked.mirn}")
    unread = await _unread(database, question, with_held=False)
    return await asyncio.to_thread(listed, unread, asked.limit)


@router.post("/unread", response_model_exclude_none=True)
async def unread_gas(database: Snapshot, question: WithDegreeDays) -> UnreadGas:
    """A step of `/v1/accrual`: estimates for all the days that have no usage, by standing data."""
    return await asyncio.to_thread(grouped, await _unread(database, question, with_held=True))


async def _unread(database: AsyncConnection, question: WithDegreeDays, with_held: bool) -> Unread:
    as_at = question.asked.as_at
    spans, covers = await load_spans(database, as_at), await load_covers(database, as_at)
    return await asyncio.to_thread(estimate_unread, spans, covers, question, with_held=with_held)
