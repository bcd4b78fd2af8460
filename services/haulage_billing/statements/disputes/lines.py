"""Finds the invoice lines that disputes name, and the cancels that end them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from sqlalchemy import select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.statements.disputes.queries import among, load_disputes
from haulage_billing.statements.disputes.tables import disputes
from haulage_billing.statements.invoices.entries import load_runs
from haulage_billing.statements.invoices.rows import find_rows
from haulage_billing.tables import charges, invoices
from haulage_contracts.disputes import Cancel, DisputedLine, DisputedLineCancelled, DisputeLine
from haulage_contracts.envelope import Message
from haulage_contracts.invoices import (
    Invoice,
    InvoiceRow,
    InvoiceRowsRecorded,
    InvoicesIssued,
    unpack_rows,
)
from haulage_contracts.ledger import charge_id


@dataclass
class NamedInvoice:
    """An invoice, with those of its lines that were asked for. The keys are transaction ids."""

    retailer: str
    lines: dict[str, DisputedLine] = field(default_factory=dict)
    cancels: dict[str, Cancel] = field(default_factory=dict)


async def named_invoices(
    database: AsyncConnection, asked: Iterable[DisputeLine]
) -> dict[str, NamedInvoice]:
    """An invoice is not opened for a dispute that names another retailer."""
    by_invoice: defaultdict[str, list[DisputeLine]] = defaultdict(list)
    for each in asked:
        by_invoice[each.invoice].append(each)
    named, query = {}, select(invoices).where(among(invoices.c.number, by_invoice))
    for found in await database.execute(query):
        owners = None, found.retailer
        wanted = {d.transaction_id for d in by_invoice[found.number] if d.retailer in owners}
        if not wanted:
            continue
        invoice = Invoice.model_validate_json(found.body)
        rows = list((await find_rows(database, invoice, found.run, wanted)).values())
        lines = {row.transaction_id: _line(invoice, row) for row in rows}
        named[found.number] = NamedInvoice(invoice.retailer, lines, await _cancels(database, rows))
    return named


def _line(invoice: Invoice, row: InvoiceRow) -> DisputedLine:
    copied = row.model_dump(include=set(DisputedLine.model_fields))
    return DisputedLine(network=invoice.network, issued_on=invoice.issued_on, **copied)


async def _cancels(database: AsyncConnection, rows: Sequence[InvoiceRow]) -> dict[str, Cancel]:
    """The cancels that have already been issued for these rows."""
    ids = {row.charge: row.transaction_id for row in rows if row.indicator != "C"}
    accounts = among(charges.c.account, (row.account for row in rows))
    ended = select(charges).where(accounts, charges.c.ended_sequence.is_not(None))
    runs, numbers = await load_runs(database), {}
    for charge in await database.execute(ended):
        id = ids.get(charge_id(charge.account, charge.usage, charge.edition))
        if id and (cancelling := runs.invoices_of(charge)[1]):
            numbers[id] = cancelling.number
    bodies = select(invoices.c.body).where(invoices.c.number.in_(set(numbers.values())))
    cancels = _as_cancels(map(Invoice.model_validate_json, await database.scalars(bodies)))
    return {id: cancels[number] for id, number in numbers.items()}


def _as_cancels(issued: Iterable[Invoice]) -> dict[str, Cancel]:
    return {each.number: Cancel(invoice=each.number, issued_on=each.issued_on) for each in issued}


async def cancelled_by(database: AsyncConnection, run: Sequence[Message]) -> list[Message]:
    """An event for each dispute whose line is cancelled by the events of an invoice run."""
    issued = [each for e in run if isinstance(e, InvoicesIssued) for each in e.invoices]
    adjusted = {earlier.number for each in issued for earlier in each.adjusts}
    by_line = defaultdict(list)
    for dispute in await load_disputes(database, disputes.c.invoice.in_(adjusted)):
        if dispute.line and not dispute.cancel:
            by_line[dispute.invoice, dispute.transaction_id].append(dispute)
    cancels = _as_cancels(each for each in issued if each.adjusts)
    events: list[Message] = []
    for part in run:
        if by_line and isinstance(part, InvoiceRowsRecorded) and part.number in cancels:
            events += [
                DisputedLineCancelled(dispute=dispute.revised(cancel=cancels[part.number]))
                for row in unpack_rows(part.packed)
                if row.indicator == "C" and row.old_invoice_number and row.old_transaction_id
                for dispute in by_line.pop((row.old_invoice_number, row.old_transaction_id), ())
            ]
    return events
