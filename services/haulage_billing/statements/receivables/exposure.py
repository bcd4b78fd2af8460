"""Loads each buyer's debts and credit support."""

from collections import Counter
from datetime import date

from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.statements.parties.queries import load_parties
from haulage_billing.statements.parties.register import buyer_kind
from haulage_billing.statements.receivables.books import (
    Scope,
    load_books,
    load_invoices,
    transmission_margins,
)
from haulage_billing.statements.receivables.journal import charged_cents
from haulage_billing.statements.receivables.rules.book import Book
from haulage_billing.statements.receivables.rules.exposure import exposure
from haulage_contracts.api.receivables import Exposure
from haulage_contracts.parties import Party


async def list_exposures(database: AsyncConnection, scope: Scope, day: date) -> list[Exposure]:
    books = {(book.network, book.retailer): book for book in await load_books(database, scope)}
    uninvoiced: Counter[tuple[str, str]] = Counter()
    for (network, retailer, _), cents in (await charged_cents(database, scope, day)).items():
        uninvoiced[network, retailer] += cents
    for invoice in await load_invoices(database, scope):
        if invoice.issued_on <= day:
            uninvoiced[invoice.network, invoice.retailer] -= invoice.total_cents
    parties = await load_parties(database, scope.as_at)
    transmission = await transmission_margins(database, scope.as_at)
    found = []
    for network, code in sorted(uninvoiced):
        buyer = parties.on(buyer_kind(network), code, day) or Party()
        found.append(
            exposure(
                books.get((network, code)) or Book(network, code),
                day,
                uninvoiced_cents=uninvoiced[network, code],
                rating=buyer.credit_rating,
                guarantee_cents=None if buyer.guarantee is None else int(buyer.guarantee * 100),
                is_transmission=network in transmission,
            )
        )
    return found
