"""Loads each buyer's book: its invoices, payments, disputes and billed interest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from sqlalchemy import func, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.kinds import INTEREST
from haulage_billing.ledger.versions import load_known_versions
from haulage_billing.statements.disputes.queries import disputed_spans
from haulage_billing.statements.manual.projection import manual_charges
from haulage_billing.statements.parties.queries import load_parties
from haulage_billing.statements.parties.register import buyer_kind
from haulage_billing.statements.receivables.rules.book import (
    BilledInterest,
    Book,
    Dispute,
    Document,
    Receipt,
)
from haulage_billing.statements.receivables.tables import among, payments, stands
from haulage_billing.tables import IS_A_SHIPPERS, charges, invoices
from haulage_contracts.flows import InterestUsage
from haulage_contracts.invoices import Invoice
from haulage_contracts.ledger import Charge
from haulage_contracts.manual_charges import RecordManualCharge
from haulage_contracts.periods import ONE_DAY
from haulage_rating import TransmissionSchedule
from haulage_runtime.store.tables import live, recorded_by


@dataclass(frozen=True)
class Scope:
    """Whose books are wanted, and as they were known when."""

    retailer: str | None = None
    network: str | None = None
    as_at: datetime | None = None

    def takes(self, network: str, retailer: str) -> bool:
        return self.network in (None, network) and self.retailer in (None, retailer)


async def load_books(database: AsyncConnection, scope: Scope) -> list[Book]:
    issued = await load_invoices(database, scope)
    margins = await _margins(database, issued, scope.as_at)
    books: dict[tuple[str, str], Book] = {}
    book_of: dict[str, Book] = {}
    for invoice in issued:
        parties = invoice.network, invoice.retailer
        book = book_of[invoice.number] = books.setdefault(parties, Book(*parties))
        book.documents.append(_document(invoice, margins[invoice.number]))
    for receipt in await load_receipts(database, scope.as_at, list(book_of)):
        book_of[receipt.invoice].receipts.append(receipt)
    for span in await disputed_spans(database, scope.as_at):
        if span.invoice in book_of:
            days = span.first_day, span.last_day and span.last_day + ONE_DAY
            dispute = Dispute(span.invoice, span.cents_with_gst, *days, span.outcome == "declined")
            book_of[span.invoice].disputes.append(dispute)
    for retailer, billed in await _billed_interest(database, scope.as_at):
        if billed.invoice in book_of and book_of[billed.invoice].retailer == retailer:
            book_of[billed.invoice].billed.append(billed)
    return [books[parties] for parties in sorted(books)]


async def load_invoices(database: AsyncConnection, scope: Scope) -> list[Invoice]:
    c = invoices.c
    query = select(c.network, c.retailer, c.body).where(recorded_by(invoices, scope.as_at))
    return [
        Invoice.model_validate_json(row.body)
        for row in await database.execute(query.order_by(c.run, c.number))
        if scope.takes(row.network, row.retailer)
    ]


async def load_receipts(
    database: AsyncConnection, as_at: datetime | None, numbers: Sequence[str] | None = None
) -> list[Receipt]:
    """Adds up each day's payments in SQL, so an advice of a million lines gives a few rows."""
    c = payments.c
    alike = c.invoice, c.day, c.value_day, c.kind
    query = select(*alike, func.sum(c.amount_cents), func.count(), func.min(c.reference))
    query = query.where(stands(payments, as_at)).group_by(*alike).order_by(func.min(c.sequence))
    if numbers is not None:
        query = query.where(among(c.invoice, numbers))
    return [
        Receipt(invoice, day, int(cents), value_day, kind, one if n == 1 else f"{n:,} {kind}s")
        for invoice, day, value_day, kind, cents, n, one in await database.execute(query)
    ]


async def unmatched_cents(database: AsyncConnection, day: date, as_at: datetime | None) -> int:
    issued = select(invoices.c.number).where(recorded_by(invoices, as_at))
    query = select(func.sum(payments.c.amount_cents)).where(
        stands(payments, as_at), payments.c.day <= day, payments.c.invoice.not_in(issued)
    )
    return int(await database.scalar(query) or 0)


async def transmission_margins(
    database: AsyncConnection, as_at: datetime | None
) -> dict[str, Decimal]:
    """Gives each transmission network's margin, by its latest approved schedule."""
    return {
        version.network: version.file.terms.interest_margin_percent
        for version in (await load_known_versions(database, as_at=as_at)).approved
        if isinstance(version, TransmissionSchedule)
    }


def _document(invoice: Invoice, margin_percent: Decimal) -> Document:
    adjusts = tuple((each.number, each.amount_cents + each.gst_cents) for each in invoice.adjusts)
    total_cents = invoice.total_cents + invoice.gst_cents
    days = invoice.issued_on, invoice.due_on
    return Document(invoice.number, *days, total_cents, margin_percent, adjusts)


async def _margins(
    database: AsyncConnection, issued: Sequence[Invoice], as_at: datetime | None
) -> dict[str, Decimal]:
    """An invoice that states no margin takes its parties' at its issue, or its schedule's."""
    parties = await load_parties(database, as_at)
    of_schedules = await transmission_margins(database, as_at)

    def stated(invoice: Invoice) -> Iterator[Decimal | None]:
        yield invoice.interest_margin_percent
        network, day = invoice.network, invoice.issued_on
        buyer = parties.on(buyer_kind(network), invoice.retailer, day)
        for party in filter(None, (buyer, parties.on("network", network, day))):
            yield party.interest_margin_percent
        yield of_schedules.get(network)

    return {i.number: next((m for m in stated(i) if m is not None), Decimal(0)) for i in issued}


async def _billed_interest(
    database: AsyncConnection, as_at: datetime | None
) -> list[tuple[str, BilledInterest]]:
    """Counts manual charges of interest, and shippers' interest whose reference is an invoice."""
    found = []
    for body in await database.scalars(
        select(manual_charges.c.body).where(live(manual_charges, as_at))
    ):
        charge = RecordManualCharge.model_validate_json(body)
        if charge.interest_on:
            billed = charge.interest_on.upper(), charge.day, int(charge.amount.scaleb(2))
            found.append((charge.retailer, BilledInterest(*billed)))
    shippers = select(charges).where(IS_A_SHIPPERS, charges.c.family == INTEREST.family)
    for row in await database.execute(shippers.where(live(charges, as_at))):
        usage = Charge.model_validate_json(row.body).usage.transmission
        if isinstance(usage, InterestUsage):
            billed = usage.reference.upper(), usage.basis.settled_on, row.amount_cents
            found.append((row.retailer, BilledInterest(*billed)))
    return found
