"""The billing service's routes about money owed."""

from datetime import date
from difflib import get_close_matches
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Query
from sqlalchemy import select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.routes import FOR_RETAILERS_TOO, FOR_STAFF
from haulage_billing.statements.parties.queries import load_parties
from haulage_billing.statements.receivables.books import Scope, load_books, unmatched_cents
from haulage_billing.statements.receivables.exposure import list_exposures
from haulage_billing.statements.receivables.interest import preview_interest
from haulage_billing.statements.receivables.journal import draw_journal, list_accounts
from haulage_billing.statements.receivables.payments import list_payments
from haulage_billing.statements.receivables.rates import list_rates, load_rates
from haulage_billing.statements.receivables.rules.statement import receivables, statement
from haulage_billing.statements.receivables.tables import payments, stands
from haulage_billing.tables import invoices
from haulage_contracts.api import receivables as answers
from haulage_contracts.api.answers import Page
from haulage_contracts.periods import market_day
from haulage_contracts.receivables import BillInterest
from haulage_contracts.values import GasDay, LowerCode, UpperCode
from haulage_runtime.faults import Refusal
from haulage_runtime.http.access import Asker
from haulage_runtime.http.dependencies import AsAt, Snapshot
from haulage_runtime.http.paging import Paging, page_of
from haulage_runtime.store.tables import recorded_by

router = APIRouter()


def _day(
    on: Annotated[GasDay | None, Query(description="To the end of this day, or today.")] = None,
    as_at: AsAt = None,
) -> date:
    return on or market_day(as_at)


def _scope(
    caller: Asker,
    retailer: UpperCode | None = None,
    network: LowerCode | None = None,
    as_at: AsAt = None,
) -> Scope:
    if caller.retailer and retailer not in (None, caller.retailer):
        raise HTTPException(403, f"this token sees only the account of {caller.retailer}")
    return Scope(caller.retailer or retailer, network, as_at)


On = Annotated[date, Depends(_day)]
Scoped = Annotated[Scope, Depends(_scope)]


@router.get("/statement", dependencies=FOR_RETAILERS_TOO)
async def show_statement(
    database: Snapshot, caller: Asker, scope: Scoped, day: On
) -> answers.Statement:
    """What one retailer or shipper owes. A retailer's token need not name it."""
    if scope.retailer is None:
        raise Refusal("retailer: say whose statement is wanted")
    books = await load_books(database, scope)
    if not books and not caller.retailer:
        await _require_a_buyer(database, scope.retailer, scope, day)
    return statement(scope.retailer, books, await load_rates(database, scope.as_at), day)


@router.get("/receivables", dependencies=FOR_STAFF)
async def aged_receivables(database: Snapshot, scope: Scoped, day: On) -> answers.Receivables:
    """What each buyer owes each network, by how long it is overdue."""
    books, rates = await load_books(database, scope), await load_rates(database, scope.as_at)
    return receivables(books, rates, day, await unmatched_cents(database, day, scope.as_at))


@router.get("/payments", dependencies=FOR_RETAILERS_TOO)
async def show_payments(
    database: Snapshot,
    scope: Scoped,
    paging: Paging,
    invoice: UpperCode | None = None,
    reference: UpperCode | None = None,
    unmatched: Annotated[bool, Query(description="Only those for unknown invoices.")] = False,
    with_withdrawn: bool = False,
) -> Page[answers.Payment]:
    """Payments, refunds and reversals, newest first."""
    wanted = (
        (invoices.c.retailer, scope.retailer),
        (invoices.c.network, scope.network),
        (payments.c.invoice, invoice),
        (payments.c.reference, reference),
    )
    chosen = [column == value for column, value in wanted if value]
    if unmatched:
        chosen.append(invoices.c.number.is_(None))
    if not with_withdrawn:
        chosen.append(stands(payments, scope.as_at))
    return await list_payments(database, paging, scope.as_at, *chosen)


@router.get("/rates", dependencies=FOR_STAFF)
async def show_rates(
    database: Snapshot, paging: Paging, as_at: AsAt = None
) -> Page[answers.ReferenceRate]:
    """The reference rates for interest, by network and day."""
    return page_of(await list_rates(database, as_at), paging)


@router.get("/interest", dependencies=FOR_RETAILERS_TOO)
async def show_interest(
    database: Snapshot, scope: Scoped, day: On, invoice: UpperCode | None = None
) -> answers.InterestPreview:
    """The interest that could be billed, with its working. Nothing is billed."""
    asked = BillInterest(up_to=day, retailer=scope.retailer, network=scope.network, invoice=invoice)
    return await preview_interest(database, asked, scope.as_at)


@router.get("/exposure", dependencies=FOR_STAFF)
async def show_exposure(
    database: Snapshot, scope: Scoped, day: On, paging: Paging
) -> Page[answers.Exposure]:
    """Each buyer's debts against its credit support."""
    return page_of(await list_exposures(database, scope, day), paging)


@router.get("/journal", dependencies=FOR_STAFF)
async def show_journal(
    database: Snapshot,
    first_day: GasDay | None = None,
    last_day: GasDay | None = None,
    network: LowerCode | None = None,
    as_at: AsAt = None,
) -> answers.Journal:
    """Balanced entries for the general ledger. By default they run from the start to today."""
    last_day = last_day or market_day(as_at)
    if first_day and last_day < first_day:
        raise Refusal(f"first_day: {first_day} is after the last day, {last_day}")
    return await draw_journal(database, Scope(None, network, as_at), first_day, last_day)


@router.get("/journal/accounts", dependencies=FOR_STAFF)
async def show_journal_accounts(
    database: Snapshot, paging: Paging, as_at: AsAt = None
) -> Page[answers.JournalAccount]:
    """The journal's accounts, with the names that they have been given."""
    return page_of(await list_accounts(database, as_at), paging)


async def _require_a_buyer(database: AsyncConnection, code: str, scope: Scope, day: date) -> None:
    """A mistyped code would otherwise seem to owe nothing."""
    query = select(invoices.c.retailer).where(recorded_by(invoices, scope.as_at)).distinct()
    invoiced = set(await database.scalars(query))
    parties = await load_parties(database, scope.as_at)
    if code in invoiced or parties.on("retailer", code, day) or parties.on("shipper", code, day):
        return
    then = " at that time" if scope.as_at else ""
    hint = "".join(f". Did you mean {near}?" for near in get_close_matches(code, invoiced, 1))
    raise HTTPException(404, f"{code} has no invoice and is not a party{then}{hint}")
