"""What `verify` checks of invoices: each against its rows, and each row against the ledger."""

from collections import Counter
from collections.abc import AsyncIterator, Sequence
from typing import TypeVar

from sqlalchemy import select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.statements.invoices.entries import Runs, load_runs
from haulage_billing.statements.invoices.ledger_rows import entries_of, fields_of
from haulage_billing.statements.invoices.rows import invoice_rows
from haulage_billing.tables import invoices
from haulage_contracts.invoices import Invoice, InvoiceRow
from haulage_contracts.values import dollars

T = TypeVar("T")


async def check_invoices(database: AsyncConnection) -> str | None:
    """The first thing that is wrong, if any."""
    runs = await load_runs(database)
    for run, body in (await database.execute(select(invoices.c.run, invoices.c.body))).all():
        invoice = Invoice.model_validate_json(body)
        if fault := await _check(database, runs, invoice, run):
            return f"invoice {invoice.number} {fault}"
    return None


async def _check(database: AsyncConnection, runs: Runs, invoice: Invoice, run: int) -> str | None:
    sums: Counter[str] = Counter()
    recorded, fault = _one_by_one(invoice_rows(database, invoice, run)), None
    parties = invoice.network, invoice.retailer
    async for entry in _one_by_one(entries_of(database, runs, runs.runs[run - 1], parties)):
        row, due = await anext(recorded, None), InvoiceRow(**fields_of(entry, runs), gst_cents=0)
        if row is None or _entry(row) != _entry(due):
            has = _in_words(row) if row else "no row"
            fault = fault or f"has {has} where the ledger gives {_in_words(due)}"
            continue
        sums.update({row.indicator: row.amount_cents, "GST": row.gst_cents})
        sums.update(entries=1, energy=row.energy_mj)
    async for extra in recorded:
        fault = fault or f"has {_in_words(extra)}, which is not in its cut of the ledger"
    return fault or _check_totals(invoice, sums)


def _check_totals(invoice: Invoice, sums: Counter[str]) -> str | None:
    if invoice.total_cents != (total := sums["N"] + sums["C"] + sums["R"]):
        return f"is for ${dollars(invoice.total_cents)}, but its entries come to ${dollars(total)}"
    for what, stated, found in (
        ("new charges", invoice.new_cents, sums["N"]),
        ("cancels", invoice.cancel_cents, sums["C"]),
        ("rebills", invoice.rebill_cents, sums["R"]),
        ("GST", invoice.gst_cents, sums["GST"]),
        ("classes", sum(each.amount_cents for each in invoice.classes), total),
    ):
        if stated != found:
            return f"gives ${dollars(stated)} for its {what}, but its rows give ${dollars(found)}"
    for what, stated, found in (
        ("entries", sum(each.entries for each in invoice.classes), sums["entries"]),
        ("MJ", sum(each.energy_mj for each in invoice.classes), sums["energy"]),
    ):
        if stated != found:
            return f"counts {stated:,} {what}, but its rows have {found:,}"
    return None


def _entry(row: InvoiceRow) -> tuple[object, ...]:
    """What the ledger says of a row. The rest is how the issuing release chose to show it."""
    cancels = row.indicator == "C"
    return row.charge, cancels, row.first_day, row.last_day, row.energy_mj, row.amount_cents


def _in_words(row: InvoiceRow) -> str:
    return f"charge {row.charge} ({row.first_day} to {row.last_day}, ${dollars(row.amount_cents)})"


async def _one_by_one(parts: AsyncIterator[Sequence[T]]) -> AsyncIterator[T]:
    async for rows in parts:
        for row in rows:
            yield row
