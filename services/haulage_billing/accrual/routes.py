"""Billing's steps of `/v1/accrual` and `/v1/journal`. None writes anything."""

import asyncio

from fastapi import APIRouter

from haulage_billing.accrual.pricing import price_unread
from haulage_billing.accrual.report import draw_accrual
from haulage_billing.ledger.versions import load_known_versions
from haulage_billing.routes import FOR_STAFF
from haulage_billing.statements.receivables.books import Scope
from haulage_billing.statements.receivables.journal import draw_journal
from haulage_contracts.api.estimates import Accrual, Earned, PricedGas, UnreadGroup, UnreadRevenue
from haulage_contracts.api.receivables import Journal
from haulage_contracts.values import GasDay, LowerCode, UpperCode
from haulage_runtime.faults import Refusal
from haulage_runtime.http.dependencies import AsAt, Snapshot

router = APIRouter(dependencies=FOR_STAFF)


@router.post("/accrual/prices")
async def price_gas(database: Snapshot, groups: list[UnreadGroup], as_at: AsAt = None) -> PricedGas:
    """A step of `/v1/accrual`: the price of estimated gas, under the versions in force."""
    versions = await load_known_versions(database, as_at=as_at)
    return await asyncio.to_thread(price_unread, groups, versions)


@router.post("/accrual")
async def show_accrual(
    database: Snapshot,
    unread: list[Earned],
    day: GasDay,
    network: LowerCode | None = None,
    retailer: UpperCode | None = None,
    as_at: AsAt = None,
) -> Accrual:
    """The last step of `/v1/accrual`: it adds the ledger's figures to those for unread gas."""
    return await draw_accrual(database, Scope(retailer, network, as_at), day, unread)


@router.post("/accrual/journal")
async def journal_with_unread(
    database: Snapshot,
    unread: UnreadRevenue,
    last_day: GasDay,
    first_day: GasDay | None = None,
    network: LowerCode | None = None,
    as_at: AsAt = None,
) -> Journal:
    """The last step of `/v1/journal`: entries whose accruals include unread gas."""
    if first_day and last_day < first_day:
        raise Refusal(f"first_day: {first_day} is after the last day, {last_day}")
    return await draw_journal(database, Scope(None, network, as_at), first_day, last_day, unread)
