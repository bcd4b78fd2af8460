"""The route that writes an issued invoice as a file."""

import tempfile
from collections.abc import AsyncIterator, Iterator, Sequence
from contextlib import ExitStack, aclosing
from datetime import UTC, datetime
from functools import partial
from typing import Annotated, Literal

from anyio import from_thread, to_thread
from fastapi import APIRouter, HTTPException, Query, Response
from fastapi.responses import StreamingResponse
from sqlalchemy.ext.asyncio import AsyncConnection
from starlette.background import BackgroundTask

from haulage_billing.routes import FOR_RETAILERS_TOO
from haulage_billing.statements.invoices.routes import find_invoice
from haulage_billing.statements.invoices.rows import invoice_rows
from haulage_billing.statements.parties.queries import load_market_codes, load_parties
from haulage_billing.statements.parties.register import buyer_kind
from haulage_contracts.invoices import Invoice, InvoiceRow
from haulage_contracts.parties import Party, RecordMarketCode
from haulage_contracts.periods import market_day
from haulage_files import FileError
from haulage_files.exports.asexml import MarketFacts, write_messages
from haulage_files.exports.invoices import write_invoice
from haulage_files.market.codes import MarketCodes
from haulage_runtime.http.access import Asker
from haulage_runtime.http.dependencies import IN_TURN, Snapshot

router = APIRouter()

_ENDINGS = {"csv": ".csv", "pdf": ".pdf", "asexml": "-asexml.zip"}
_MEDIA_TYPES = {"pdf": "application/pdf", "asexml": "application/zip"}


@router.get(
    "/invoices/{number}/export",
    response_class=StreamingResponse,
    responses={200: {"content": {"text/csv": {}, "application/pdf": {}, "application/zip": {}}}},
    dependencies=[*FOR_RETAILERS_TOO, IN_TURN],
)
async def export_invoice(
    database: Snapshot,
    caller: Asker,
    number: str,
    format: Literal["csv", "aemo", "aemo-d", "asexml", "pdf"] = "csv",
    rest_as_csv: Annotated[
        bool, Query(description="With asexml, put rows that no message can carry in a CSV.")
    ] = False,
) -> Response:
    """An invoice with its rows: plain CSV, AEMO's layouts, a zip of aseXML messages, or a PDF."""
    found = await find_invoice(database, caller, number)
    invoice = Invoice.model_validate_json(found.body)
    # Written in full first, so that a failure is an error and never half an invoice.
    with ExitStack() as unless_written:
        file = unless_written.enter_context(tempfile.TemporaryFile())
        async with aclosing(invoice_rows(database, invoice, found.run)) as parts:
            rows = _in_thread(parts)
            if format == "asexml":
                facts = await _market_facts(database, invoice)
                write = partial(write_messages, invoice, rows, facts, file, rest_as_csv=rest_as_csv)
            else:
                write = partial(write_invoice, format, invoice, rows, file)
            try:
                await to_thread.run_sync(write)
            except FileError as error:
                raise HTTPException(422, str(error)) from None
        unless_written.pop_all()
    file.seek(0)
    name = invoice.number + _ENDINGS.get(format, f"-{format}.csv")
    return StreamingResponse(
        iter(partial(file.read, 2**18), b""),
        media_type=_MEDIA_TYPES.get(format, "text/csv"),
        headers={"Content-Disposition": f'attachment; filename="{name}"'},
        background=BackgroundTask(file.close),
    )


async def _market_facts(database: AsyncConnection, invoice: Invoice) -> MarketFacts:
    """Takes today's ids and codes, so that an invoice can be sent once they have been given."""
    now, parties = datetime.now(UTC), await load_parties(database)
    day = max(market_day(now), invoice.issued_on)
    codes = (RecordMarketCode(**dict(code)) for code in await load_market_codes(database))
    return MarketFacts(
        network=parties.on("network", invoice.network, day) or Party(),
        buyer=parties.on(buyer_kind(invoice.network), invoice.retailer, day) or Party(),
        codes=MarketCodes(codes),
        at=now,
    )


def _in_thread(batches: AsyncIterator[Sequence[InvoiceRow]]) -> Iterator[InvoiceRow]:
    async def fetch() -> Sequence[InvoiceRow]:
        return await anext(batches, [])

    while batch := from_thread.run(fetch):
        yield from batch
