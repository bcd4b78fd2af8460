"""Invoices: the list, a run and its preview, an invoice's entries, and downloads."""

import asyncio
from decimal import Decimal
from functools import partial

from fastapi import APIRouter, Response

from haulage_console.api.status import catch_up
from haulage_console.pages.support.commands import command, has_caught_up
from haulage_console.pages.support.forms import checked
from haulage_console.pages.support.progress import Step, show_working
from haulage_console.pages.support.queries import (
    backends,
    download,
    every,
    first,
    get,
    newest_first,
    page,
)
from haulage_console.pages.support.templates import fill
from haulage_console.pages.support.visit import Operator, Staff, StaffOrRetailer, Visit
from haulage_contracts.api.billing import InvoicePreview, InvoiceSummary
from haulage_contracts.api.metering import Gap, HeldRead
from haulage_contracts.api.unbilled import LOOKED_AT, gaps_from, unbilled_warnings
from haulage_contracts.invoices import InvoiceRow, RunInvoices
from haulage_contracts.periods import ONE_DAY
from haulage_contracts.values import dollars, gigajoules
from haulage_runtime.faults import Refusal

router = APIRouter()


@router.get("/invoices")
async def invoices(visit: StaffOrRetailer) -> Response:
    found = newest_first(visit, await every(visit, "billing/invoices", InvoiceSummary))
    return visit.show("invoices", invoices=found, month_end=visit.today.replace(day=1) - ONE_DAY)


@router.get("/invoices/preview")
async def preview(visit: Staff) -> Response:
    if visit.as_at:  # A run can only be made now.
        return visit.go_to("invoices")
    return _ask(visit, checked(RunInvoices, visit.asked))


@router.post("/invoices")
async def run_invoices(visit: Operator) -> Response:
    """A run that is refused, as one is whose preview has gone stale, is previewed afresh."""
    run = checked(RunInvoices, visit.typed)
    try:
        if not run.preview:
            raise Refusal("the form named no preview, so check this one")
        if not await has_caught_up(visit):
            raise Refusal("charges were still being posted, so nothing was issued")
        return visit.go_to("invoices", done=await command(visit, "billing", run))
    except Refusal as refusal:
        return _ask(visit, run, str(refusal))


def _ask(visit: Visit, run: RunInvoices, refusal: str | None = None) -> Response:
    work = partial(_previewed, visit, run)
    return show_working(visit, "invoice_preview", work, run=run, refusal=refusal)


async def _previewed(visit: Visit, run: RunInvoices, step: Step) -> str:
    await catch_up(backends(visit), step.begin("Waiting for the services"))
    step.begin("Drawing up the invoices")
    scope = run.model_dump(exclude={"preview", "note"})
    since = gaps_from(run.up_to, await every(visit, "billing/invoices", InvoiceSummary))
    drawn, held, gaps = await asyncio.gather(
        get(visit, "billing/invoice-preview", InvoicePreview, **scope),
        first(visit, "metering/held", HeldRead, LOOKED_AT),
        first(visit, "metering/gaps", Gap, LOOKED_AT, first_day=since, last_day=run.up_to),
    )
    return fill(
        "confirm_run",
        visit=visit,
        run=run,
        drawn=drawn,
        total=sum((Decimal(each.total_with_gst) for each in drawn.items), Decimal("0.00")),
        unbilled=unbilled_warnings(held, gaps, run.up_to),
        since=since,
    )


@router.get("/invoices/{number}")
async def invoice(visit: StaffOrRetailer, number: str) -> Response:
    found = await get(visit, f"billing/invoices/{number}", InvoiceSummary)
    entries = await page(visit, f"billing/invoices/{found.number}/entries", InvoiceRow)
    units = {"dollars": dollars, "gigajoules": gigajoules}
    return visit.show("invoice", invoice=found, entries=entries, **units)


@router.get("/invoices/{number}/export")
async def export(visit: StaffOrRetailer, number: str, format: str = "csv") -> Response:
    return await download(visit, f"billing/invoices/{number}/export", format=format)
