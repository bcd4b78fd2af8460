"""The billing service's routes about invoices."""

from contextlib import aclosing
from datetime import UTC, datetime
from typing import Annotated, Any

from fastapi import APIRouter, HTTPException, Query
from sqlalchemy import Row, Select, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.routes import FOR_RETAILERS_TOO, FOR_STAFF
from haulage_billing.statements.invoices.draft import draft_run
from haulage_billing.statements.invoices.ledger_rows import ROWS_A_PART
from haulage_billing.statements.invoices.rows import invoice_rows
from haulage_billing.tables import invoices
from haulage_contracts.api.access import Caller
from haulage_contracts.api.answers import Page
from haulage_contracts.api.billing import Adjusted, AdjustedMonth, InvoicePreview, InvoiceSummary
from haulage_contracts.invoices import Invoice, InvoiceRow, RunInvoices
from haulage_contracts.values import GasDay, LowerCode, UpperCode, dollars
from haulage_runtime.http.access import Asker
from haulage_runtime.http.dependencies import AsAt, Snapshot
from haulage_runtime.http.paging import Paging, page, read_cursor, write_cursor
from haulage_runtime.store.tables import recorded_by

router = APIRouter()


@router.get("/invoices", dependencies=FOR_RETAILERS_TOO)
async def list_invoices(
    database: Snapshot,
    caller: Asker,
    paging: Paging,
    retailer: str | None = None,
    submission: Annotated[str | None, Query(description="The id of the run's request.")] = None,
    as_at: AsAt = None,
) -> Page[InvoiceSummary]:
    """Issued invoices, in the order of their runs."""
    query = _visible(caller).where(recorded_by(invoices, as_at))
    if retailer:
        query = query.where(invoices.c.retailer == retailer.upper())
    if submission:
        query = query.where(invoices.c.submission == submission)
    key = invoices.c.run, invoices.c.number
    return await page(database, query, key, paging, lambda row: _summary(_invoice(row)))


@router.get("/invoice-preview", dependencies=FOR_STAFF)
async def preview_invoices(
    database: Snapshot,
    up_to: GasDay,
    issued_on: GasDay | None = None,
    network: LowerCode | None = None,
    retailer: UpperCode | None = None,
) -> InvoicePreview:
    """What a run would issue now. Nothing is issued, and the answer is one page."""
    asked = RunInvoices(up_to=up_to, issued_on=issued_on, network=network, retailer=retailer)
    draft = await draft_run(database, asked, datetime.now(UTC))
    items = [_summary(invoice) for invoice in draft.invoices]
    return InvoicePreview(items=items, preview=draft.name, warnings=draft.warnings)


@router.get("/invoices/{number}/entries", dependencies=FOR_RETAILERS_TOO)
async def list_invoice_entries(
    database: Snapshot, caller: Asker, number: str, paging: Paging, as_at: AsAt = None
) -> Page[InvoiceRow]:
    """An invoice's rows, by account and day."""
    found = await find_invoice(database, caller, number, as_at)
    start = max(read_cursor(paging.after, int)[0], 0) if paging.after else 0
    passed, skip = divmod(start, ROWS_A_PART)
    rows: list[InvoiceRow] = []
    async with aclosing(invoice_rows(database, _invoice(found), found.run, passed + 1)) as parts:
        async for part in parts:
            rows += part
            if len(rows) > skip + paging.limit:
                break
    more = len(rows) > skip + paging.limit
    items = rows[skip : skip + paging.limit]
    return Page(items=items, next=write_cursor(start + paging.limit) if more else None)


@router.get("/invoices/{number}", dependencies=FOR_RETAILERS_TOO)
async def show_invoice(
    database: Snapshot, caller: Asker, number: str, as_at: AsAt = None
) -> InvoiceSummary:
    """One invoice's totals."""
    return _summary(_invoice(await find_invoice(database, caller, number, as_at)))


def _visible(caller: Caller) -> Select[Any]:
    query = select(invoices)
    return query.where(invoices.c.retailer == caller.retailer) if caller.retailer else query


async def find_invoice(
    database: AsyncConnection, caller: Caller, number: str, as_at: datetime | None = None
) -> Row[Any]:
    query = _visible(caller).where(
        invoices.c.number == number.upper(), recorded_by(invoices, as_at)
    )
    if row := (await database.execute(query)).first():
        return row
    raise HTTPException(404, f"there is no invoice {number}")


def _invoice(row: Row[Any]) -> Invoice:
    return Invoice.model_validate_json(row.body)


def _summary(invoice: Invoice) -> InvoiceSummary:
    copied = ("number", "kind", "network", "retailer", "issued_on", "due_on", "up_to")
    return InvoiceSummary(
        **{name: getattr(invoice, name) for name in copied},
        title=invoice.title,
        supplier=invoice.supplier,
        buyer=invoice.buyer.legal_name if invoice.buyer else None,
        lacks=list(invoice.lacks),
        adjusts=[
            Adjusted(
                number=each.number,
                issued_on=each.issued_on,
                amount=dollars(each.amount_cents),
                gst=dollars(each.gst_cents),
                why=list(each.why),
            )
            for each in invoice.adjusts
        ],
        entries=sum(each.entries for each in invoice.classes),
        new=dollars(invoice.new_cents),
        cancelled=dollars(invoice.cancel_cents),
        rebilled=dollars(invoice.rebill_cents),
        total=dollars(invoice.total_cents),
        gst=dollars(invoice.gst_cents),
        total_with_gst=dollars(invoice.total_cents + invoice.gst_cents),
        adjustments=[
            AdjustedMonth(
                month=a.month, tariff_class=a.tariff_class, amount=dollars(a.amount_cents)
            )
            for a in invoice.adjustments
        ],
    )
