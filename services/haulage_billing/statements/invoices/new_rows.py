"""Draws up the rows of a new invoice."""

from collections import defaultdict
from collections.abc import AsyncIterator
from datetime import date
from typing import Any

from sqlalchemy import Row, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.kinds import OF_FAMILY, Kind
from haulage_billing.ledger.state import stored_charge
from haulage_billing.statements.invoices.entries import Run, Runs
from haulage_billing.statements.invoices.ledger_rows import entries_of, fields_of, transaction_id
from haulage_billing.statements.invoices.rows import find_rows
from haulage_billing.tables import invoices
from haulage_contracts.invoices import Invoice, InvoiceRow
from haulage_rating import gst_cents
from haulage_runtime.faults import LogFault

_DETAILS = """,
    CASE WHEN kind IN ('ancillary', 'demand') THEN body END AS body, peak_cents, highest_hour_mj,
    CASE indicator WHEN 'R' THEN why WHEN 'C' THEN (
        SELECT why FROM reversals r
        WHERE (r.account, r.usage, r.edition) = (e.account, e.usage, e.edition)
    ) END AS why,
    CASE WHEN highest_hour_mj IS NOT NULL THEN greatest(highest_hour_mj, (
        SELECT max(highest_hour_mj) FROM charges y
        WHERE y.account = e.account AND y.retailer = e.retailer AND y.ended_sequence IS NULL
          AND y.last_day >= date_trunc('year', e.last_day)::date AND y.last_day < e.first_day
    )) END AS highest_hour_of_year_mj
"""


async def draw_rows(
    database: AsyncConnection, runs: Runs, run: Run, parties: tuple[str, str], issued_on: date
) -> AsyncIterator[list[tuple[InvoiceRow, Kind]]]:
    """Each new row's GST is rounded by itself, and a cancel's is the negative of its row's."""
    cancelled = await _gst_of_cancelled(database, runs, run, parties)
    async for entries in entries_of(database, runs, run, parties, _DETAILS):
        rows = []
        for entry in entries:
            kind, fields = OF_FAMILY[entry.family], fields_of(entry, runs)
            if entry.sign < 0:
                gst = -cancelled[fields["old_transaction_id"]]
            else:
                gst = gst_cents(entry.amount_cents, issued_on) if kind.taxed else 0
            rows.append((InvoiceRow(**fields, **_details(entry), gst_cents=gst), kind))
        yield rows


def _details(entry: Row[Any]) -> dict[str, Any]:
    details = {
        "why": entry.why,
        "peak_cents": entry.peak_cents and entry.sign * entry.peak_cents,
        "highest_hour_mj": entry.highest_hour_mj,
        "highest_hour_of_year_mj": entry.highest_hour_of_year_mj,
    }
    if entry.kind == "demand":
        details["mhq_gj"] = stored_charge(entry.body).usage.standing.mhq_gj
    elif entry.body:
        charge = stored_charge(entry.body)
        line = charge.segments[0].lines[0]
        details |= {"quantity": line.quantity, "rate": line.rate}
        if order := charge.usage.order:
            details["order"] = order.order
        if manual := charge.usage.manual:
            details |= {"order": manual.reference, "description": manual.reason}
            details["interest_on"] = manual.interest_on
    return details


async def _gst_of_cancelled(
    database: AsyncConnection, runs: Runs, run: Run, parties: tuple[str, str]
) -> dict[str, int]:
    """The GST on each row that this invoice cancels, by transaction id."""
    wanted: dict[int, list[str]] = defaultdict(list)
    async for entries in entries_of(database, runs, run, parties, where="WHERE sign < 0"):
        for entry in entries:
            wanted[entry.old_run].append(transaction_id(entry.account, entry.usage, entry.edition))
    found: dict[str, int] = {}
    for old_run, ids in wanted.items():
        number = runs.issued[old_run, *parties].number
        old = await load_invoice(database, number)
        rows = await find_rows(database, old, old_run, ids)
        if missing := set(ids) - set(rows):
            raise LogFault(f"invoice {number} lacks the line {min(missing)}, which is cancelled")
        found |= {id: row.gst_cents for id, row in rows.items()}
    return found


async def load_invoice(database: AsyncConnection, number: str) -> Invoice:
    body = await database.execute(select(invoices.c.body).filter_by(number=number))
    return Invoice.model_validate_json(body.scalar_one())
