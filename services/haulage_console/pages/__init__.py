"""The console's web pages. They are rendered here, from the same routes that anyone may call."""

from fastapi import Depends, FastAPI
from fastapi.staticfiles import StaticFiles

from haulage_console.pages import (
    accounts,
    adjustments,
    bulk_review,
    charges,
    claim_decisions,
    claims,
    class_review,
    default_prices,
    disputes,
    estimates,
    final_notice,
    gaps,
    heating_values,
    held,
    imports,
    interest,
    invoices,
    journal,
    manual_charges,
    notice_submission,
    notices,
    outcomes,
    overview,
    parties,
    payments,
    quantities,
    reassess,
    receivables,
    records,
    replay,
    samples,
    schedule_publishing,
    schedules,
    sign_in,
    upload,
)
from haulage_console.pages.support.errors import answer_with_pages, mark_as_page
from haulage_console.pages.support.templates import STATIC

_PARTS = (
    *(samples, schedule_publishing, notice_submission, quantities),
    *(adjustments, default_prices, final_notice),
    *(sign_in, overview, accounts, charges, schedules, replay, reassess),
    *(parties, manual_charges, disputes),
    *(upload, imports, records, held, bulk_review, gaps, heating_values, class_review),
    *(outcomes, invoices, claims, claim_decisions, notices),
    *(receivables, payments, interest, journal, estimates),
)


def add_pages(app: FastAPI) -> None:
    """Serves the pages from `app`, beside its API."""
    for part in _PARTS:
        app.include_router(
            part.router, dependencies=[Depends(mark_as_page)], include_in_schema=False
        )
    app.mount("/static", StaticFiles(directory=STATIC))
    answer_with_pages(app)
