"""Works out the interest that an operator could bill, so that none is billed twice."""

import hashlib
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from haulage_billing.statements.receivables.rules.book import Book
from haulage_billing.statements.receivables.rules.interest import (
    Accrual,
    Rates,
    accrue,
    missing_rate,
)
from haulage_contracts.api.receivables import InterestPreview, InterestSpan, InvoiceInterest
from haulage_contracts.values import dollars


def interest_preview(
    books: Sequence[Book], rates: Mapping[str, Rates], up_to: date, invoice: str | None = None
) -> InterestPreview:
    """Leaves out an invoice whose interest has been billed up to a later day."""
    items, missing = [], []
    for book in books:
        billed_later = {each.invoice for each in book.billed if each.day > up_to}
        accruals = {
            number: accrual
            for number, accrual in accrue(book, rates.get(book.network, ()), up_to).items()
            if invoice in (None, number) and number not in billed_later
        }
        if gap := missing_rate(book.network, accruals):
            missing.append(gap)
        items += [_item(book, n, each) for n, each in accruals.items() if each.unbilled_cents]
    shown = repr([up_to, *((each.invoice, each.billed, each.to_bill) for each in items)])
    return InterestPreview(
        up_to=up_to,
        items=items,
        to_bill=dollars(sum(cents_to_bill(each) for each in items)),
        missing_rates=missing,
        preview=hashlib.sha256(shown.encode()).hexdigest()[:16],
    )


def cents_to_bill(item: InvoiceInterest) -> int:
    return int(Decimal(item.to_bill).scaleb(2))


def _item(book: Book, number: str, accrual: Accrual) -> InvoiceInterest:
    return InvoiceInterest(
        invoice=number,
        network=book.network,
        retailer=book.retailer,
        accrued=dollars(accrual.accrued_cents),
        billed=dollars(accrual.billed_cents),
        to_bill=dollars(accrual.unbilled_cents),
        working=[
            InterestSpan(
                first_day=span.first_day,
                last_day=span.last_day,
                days=span.days,
                amount=dollars(span.amount_cents),
                percent=span.percent,
            )
            for span in accrual.spans
            if span.percent is not None
        ],
    )
