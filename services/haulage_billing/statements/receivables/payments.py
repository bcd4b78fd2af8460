"""Decides payments, and lists them."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

from sqlalchemy import ColumnElement, Row, func, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.statements.answers import Answer
from haulage_billing.statements.receivables.rules.payments import Cashbook, Known
from haulage_billing.statements.receivables.tables import among, payments, reference_rates, stands
from haulage_billing.tables import invoices
from haulage_contracts.api.answers import Page
from haulage_contracts.api.receivables import Payment
from haulage_contracts.envelope import Message
from haulage_contracts.invoices import Invoice
from haulage_contracts.periods import market_day
from haulage_contracts.receivables import (
    PaymentRecorded,
    PaymentsUndone,
    RecordPayment,
    RestorePayment,
    WithdrawPayment,
)
from haulage_contracts.values import dollars
from haulage_runtime.faults import Refusal
from haulage_runtime.http.paging import PageRequest, page
from haulage_runtime.store.tables import recorded_by
from haulage_runtime.stream import Input


async def decide_payments(database: AsyncConnection, inputs: Sequence[Input]) -> list[Answer]:
    cashbook = await _load_cashbook(database, [given.data for given in inputs])
    answers: list[Answer] = []
    for given in inputs:
        try:
            answers.append([_decide(cashbook, given, market_day(given.received_at))])
        except Refusal as refusal:
            answers.append(refusal)
    return answers


def _decide(cashbook: Cashbook, given: Input, today: date) -> Message:
    match sent := given.data:
        case RecordPayment():
            return cashbook.record(sent, today)
        case WithdrawPayment():
            return cashbook.withdraw(sent.reference, sent.note)
        case RestorePayment():
            return cashbook.restore(sent.reference, today, sent.note)
    raise TypeError(f"{sent.TYPE} is not about a payment")


async def _load_cashbook(database: AsyncConnection, sent: Sequence[Message]) -> Cashbook:
    cashbook, c = Cashbook(), payments.c
    new = [each for each in sent if isinstance(each, RecordPayment)]
    named = {each.reference for each in sent if isinstance(each, WithdrawPayment | RestorePayment)}
    if named:  # A reversal that is restored needs the payment that it reverses.
        found = await database.scalars(select(c.reverses).where(among(c.reference, named)))
        named.update(filter(None, found))
    named.update(each.reverses for each in new if each.reverses)
    numbers = {each.invoice for each in new}
    references = named | {each.reference for each in new}
    query = select(payments, stands(payments).label("stands")).where(among(c.reference, references))
    for row in await database.execute(query.order_by(c.edition)):
        cashbook.editions.setdefault(row.reference, []).append(_known(row))
        numbers.add(row.invoice)
    reversals = select(c.reverses, c.reference).where(among(c.reverses, named), stands(payments))
    cashbook.reversed_by = {
        row.reverses: row.reference for row in await database.execute(reversals)
    }
    bodies = select(invoices.c.body).where(among(invoices.c.number, numbers))
    issued = map(Invoice.model_validate_json, await database.scalars(bodies))
    cashbook.issued_on = {each.number: each.issued_on for each in issued}
    return cashbook


def _known(row: Row[Any]) -> Known:
    names = "reference", "edition", "invoice", "day", "value_day", "amount_cents", "transaction_id"
    payment = PaymentRecorded(**{name: getattr(row, name) for name in (*names, "reverses")})
    return Known(payment, row.stands)


async def undo_payments(
    database: AsyncConnection, import_id: str, note: str | None
) -> list[Message]:
    """Takes back an import's payments and rates, unless a later reversal rests on one of them."""
    own = payments.alias("own")
    resting = (
        select(payments.c.reference, payments.c.reverses)
        .join(own, own.c.reference == payments.c.reverses)
        .where(own.c.import_id == import_id, stands(own), stands(payments))
        .where(payments.c.import_id.is_distinct_from(import_id))
    )
    if row := (await database.execute(resting.limit(1))).first():
        raise Refusal(
            f"{row.reference} reverses this import's payment {row.reverses}, so withdraw "
            f"{row.reference} first"
        )
    paid, rated = [
        await database.scalar(
            select(func.count()).where(table.c.import_id == import_id, stands(table))
        )
        or 0
        for table in (payments, reference_rates)
    ]
    undone = PaymentsUndone(import_id=import_id, payments=paid, rates=rated, note=note)
    return [undone] if paid or rated else []


async def list_payments(
    database: AsyncConnection,
    paging: PageRequest,
    as_at: datetime | None,
    *chosen: ColumnElement[bool],
) -> Page[Payment]:
    """Lists the newest first. `chosen` may test `payments`, and `invoices` as an outer join."""
    matched = (invoices.c.number == payments.c.invoice) & recorded_by(invoices, as_at)
    query = (
        select(payments, invoices.c.retailer, stands(payments, as_at).label("stands"))
        .join_from(payments, invoices, matched, isouter=True)
        .where(recorded_by(payments, as_at), *chosen)
    )
    return await page(database, query, [payments.c.sequence], paging, _payment, descending=True)


def _payment(row: Row[Any]) -> Payment:
    copied = set(Payment.model_fields) - {"amount", "state"}
    return Payment(
        **{name: getattr(row, name) for name in copied},
        amount=dollars(row.amount_cents),
        state="withdrawn" if not row.stands else "matched" if row.retailer else "unmatched",
    )
