"""Invoices: the list, a run and its preview, and downloads."""

from decimal import Decimal

from fastapi import APIRouter, Response

from haulage_console.pages.support.commands import command
from haulage_console.pages.support.forms import checked
from haulage_console.pages.support.queries import download, every, get, newest_first
from haulage_console.pages.support.visit import Operator, Staff, StaffOrRetailer
from haulage_contracts.api.billing import InvoiceSummary
from haulage_contracts.invoices import RunInvoices
from haulage_contracts.periods import ONE_DAY

router = APIRouter()


@router.get("/invoices")
async def invoices(visit: StaffOrRetailer) -> Response:
    found = newest_first(visit, await every(visit, "billing/invoices", InvoiceSummary))
    return visit.show("invoices", invoices=found, month_end=visit.today.replace(day=1) - ONE_DAY)


@router.get("/invoices/preview")
async def preview(visit: Staff) -> Response:
    if visit.as_at:  # A run can only be made now.
        return visit.go_to("invoices")
    run = checked(RunInvoices, visit.asked)
    drawn = await every(visit, "billing/invoice-preview", InvoiceSummary, **dict(run))
    total = sum((Decimal(each.total_with_gst) for each in drawn), Decimal("0.00"))
    return visit.show("invoice_preview", run=run, invoices=drawn, total=total)


@router.post("/invoices")
async def run_invoices(visit: Operator) -> Response:
    done = await command(visit, "billing", checked(RunInvoices, visit.typed))
    return visit.go_to("invoices", done=done)


@router.get("/invoices/{number}")
async def invoice(visit: StaffOrRetailer, number: str) -> Response:
    found = await get(visit, f"billing/invoices/{number}", InvoiceSummary)
    return visit.show("invoice", invoice=found)


@router.get("/invoices/{number}/export")
async def export(visit: StaffOrRetailer, number: str, format: str = "csv") -> Response:
    return await download(visit, f"billing/invoices/{number}/export", format=format)
