"""Previews interest, and bills it as manual charges when an operator says so."""

from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal

from sqlalchemy import select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.statements.answers import Answer
from haulage_billing.statements.manual.decisions import record_charges
from haulage_billing.statements.manual.projection import manual_charges
from haulage_billing.statements.receivables.books import Scope, load_books
from haulage_billing.statements.receivables.rates import load_rates
from haulage_billing.statements.receivables.rules.interest_bill import interest_preview
from haulage_contracts.api.receivables import InterestPreview, InvoiceInterest
from haulage_contracts.envelope import Message
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.manual_charges import RecordManualCharge
from haulage_contracts.periods import market_day
from haulage_contracts.receivables import BillInterest
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input


async def preview_interest(
    database: AsyncConnection, asked: BillInterest, as_at: datetime | None = None
) -> InterestPreview:
    books = await load_books(database, Scope(asked.retailer, asked.network, as_at))
    if asked.invoice and not any(d.number == asked.invoice for b in books for d in b.documents):
        raise Refusal(f"invoice: there is no invoice {asked.invoice}")
    if not books and (asked.retailer or asked.network):
        named = " and ".join(filter(None, (asked.network, asked.retailer)))
        raise Refusal(f"no invoice names {named}")
    return interest_preview(books, await load_rates(database, as_at), asked.up_to, asked.invoice)


async def decide_interest(database: AsyncConnection, inputs: Sequence[Input]) -> list[Answer]:
    return [
        await _bill(database, given.data, market_day(given.received_at))
        for given in inputs
        if isinstance(given.data, BillInterest)
    ]


async def _bill(database: AsyncConnection, asked: BillInterest, today: date) -> list[Message]:
    if asked.up_to > today:
        raise Refusal(f"up_to: {asked.up_to} has not come yet, so its interest has not accrued")
    found = await preview_interest(database, asked)
    if found.missing_rates:
        raise Refusal("; ".join(found.missing_rates))
    if not found.items:
        return [InputRepeated(reason=f"there is no interest to bill up to {asked.up_to}")]
    if asked.preview not in (None, found.preview):
        raise Refusal(f"the interest has changed since that preview, and is now ${found.to_bill}")
    used = set(await database.scalars(select(manual_charges.c.reference)))
    events: list[Message] = []
    for answer in await record_charges(database, [_charge(i, asked, used) for i in found.items]):
        if isinstance(answer, Refusal):
            raise answer
        events += answer
    return events


def _charge(item: InvoiceInterest, asked: BillInterest, used: set[str]) -> RecordManualCharge:
    references = (f"INT-{item.invoice}-{number}" for number in range(1, len(used) + 2))
    amount = Decimal(item.to_bill)
    what = "Interest on" if amount > 0 else "Interest returned on"
    note = f" ({' '.join(asked.note.split())})" if asked.note else ""
    reason = f"{what} {item.invoice} to {asked.up_to}{note}"
    return RecordManualCharge(
        reference=next(each for each in references if each.casefold() not in used),
        network=item.network,
        retailer=item.retailer,
        day=asked.up_to,
        amount=amount,
        reason="".join(filter(str.isprintable, reason))[:300],
        gst=False,
        interest_on=item.invoice,
    )
