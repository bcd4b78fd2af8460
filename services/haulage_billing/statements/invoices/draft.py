"""Works out what a run would issue. A preview and the run itself both do this."""

import hashlib
from collections import Counter
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

from sqlalchemy import func, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.versions import load_known_versions
from haulage_billing.statements.cut import ledger_cut
from haulage_billing.statements.invoices.entries import Run, load_runs
from haulage_billing.statements.invoices.heading import Heading, heading_of
from haulage_billing.statements.invoices.new_rows import draw_rows, load_invoice
from haulage_billing.statements.invoices.totals import Totals
from haulage_billing.statements.manual.projection import manual_charges
from haulage_billing.statements.parties.queries import load_parties
from haulage_billing.statements.parties.register import Parties, buyer_kind
from haulage_billing.tables import charges
from haulage_billing.views.queries import Selection, load_profiles
from haulage_contracts.invoices import (
    AdjustedInvoice,
    Invoice,
    InvoiceRowsRecorded,
    RunInvoices,
    pack_rows,
)
from haulage_contracts.periods import ONE_DAY, market_day
from haulage_contracts.values import dollars
from haulage_rating import gst_rate
from haulage_rating.spelling import closest, hint
from haulage_runtime.faults import Refusal
from haulage_runtime.store.tables import live


@dataclass
class Draft:
    run: Run
    invoices: list[Invoice] = field(default_factory=list)
    parts: list[InvoiceRowsRecorded] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        """It changes if any invoice or any row would."""
        whole = hashlib.sha256()
        for each in (*self.invoices, *self.parts):
            whole.update(each.model_dump_json().encode())
        return whole.hexdigest()[:12]


async def draft_run(database: AsyncConnection, asked: RunInvoices, now: datetime) -> Draft:
    """Raises `Refusal` for a date of issue that cannot be right."""
    today = market_day(now)
    if (issued_on := asked.issued_on or today) > today + ONE_DAY:
        raise Refusal(f"the date of issue, {issued_on}, is more than a day after today, {today}")
    runs = await load_runs(database)
    cut = await ledger_cut(database, runs.runs[-1].cut if runs.runs else ())
    draft = Draft(Run(len(runs.runs) + 1, asked.up_to, cut))
    parties, versions = await load_parties(database), await load_known_versions(database)
    numbers = Counter(network for _, network, _ in runs.issued)
    for network, retailer in await _buyers(database, asked, draft.warnings):
        number, totals = f"{network.upper()}-{numbers[network] + 1:06d}", Totals()
        parts: list[InvoiceRowsRecorded] = []
        async for drawn in draw_rows(database, runs, draft.run, (network, retailer), issued_on):
            for row, kind in drawn:
                totals.add(row, kind)
            rows = [row for row, _ in drawn]
            accounts = {"first_account": rows[0].account, "last_account": rows[-1].account}
            part, packed = len(parts) + 1, pack_rows(rows)
            parts.append(InvoiceRowsRecorded(number=number, part=part, packed=packed, **accounts))
        if not parts:
            continue
        if reason := _left_out(parties, network, retailer, issued_on, totals):
            draft.warnings.append(reason)
            continue
        _check_date(issued_on, totals, retailer)
        heading = heading_of(
            parties,
            versions,
            network=network,
            retailer=retailer,
            issued_on=issued_on,
            last_day=totals.last_day,
            with_gst_cents=totals.total_cents + totals.gst_cents,
        )
        about = {"number": number, "network": network, "retailer": retailer, "parts": len(parts)}
        dates = {"issued_on": issued_on, "up_to": asked.up_to, "gst_rate": gst_rate(issued_on)}
        invoice = _invoice(about | dates, heading, totals, await _adjusted(database, totals))
        if late := [each for each in invoice.adjusts if each.issued_on > issued_on]:
            raise Refusal(
                f"the date of issue, {issued_on}, is before that of {late[0].number}, which this "
                f"run adjusts: that was issued on {late[0].issued_on}"
            )
        numbers[network] += 1
        draft.invoices.append(invoice)
        draft.parts += parts
        draft.warnings += _what_it_lacks(invoice)
    draft.warnings += await _unpriced(database, asked)
    return draft


async def _buyers(
    database: AsyncConnection, asked: RunInvoices, warnings: list[str]
) -> list[tuple[str, str]]:
    """Each network and retailer that the ledger has, of those that the run is for."""
    manual = select(manual_charges.c.network, manual_charges.c.retailer).distinct()
    known = {(each.network, each.retailer) for each in (await load_profiles(database)).values()}
    known.update(await database.execute(manual))
    for place, wanted in enumerate((asked.network, asked.retailer)):
        if wanted and wanted not in (codes := sorted({each[place] for each in known})):
            warnings.append(f"The ledger has nothing for {wanted}; {hint(wanted, codes)}")
    return sorted(
        (network, retailer)
        for network, retailer in known
        if asked.network in (None, network) and asked.retailer in (None, retailer)
    )


def _left_out(
    parties: Parties, network: str, retailer: str, issued_on: date, totals: Totals
) -> str | None:
    """A mistyped retailer gets no invoice. It does get the credit for one that it had."""
    kind = buyer_kind(network)
    registered = parties.codes(kind)
    if not registered or parties.on(kind, retailer, issued_on) or set(totals.rows) == {"C"}:
        return None
    near = closest(retailer, set(registered) - {retailer})
    return (
        f"{retailer} is left out, with ${dollars(abs(totals.total_cents))} of {network}'s "
        f"{'credits' if totals.total_cents < 0 else 'charges'}, "
        f"since it is not a registered {kind} on {issued_on}."
        + (f" Is it {near}?" if near else "")
        + " Correct its points, or import it as a party."
    )


def _check_date(issued_on: date, totals: Totals, retailer: str) -> None:
    if issued_on < (last_day := totals.last_day_supplied):
        raise Refusal(
            f"the date of issue, {issued_on}, is before the last day billed to {retailer}, "
            f"{last_day}: give a later date of issue, or invoice up to an earlier day"
        )


async def _adjusted(database: AsyncConnection, totals: Totals) -> tuple[AdjustedInvoice, ...]:
    return tuple(
        [
            AdjustedInvoice(
                number=number,
                issued_on=(await load_invoice(database, number)).issued_on,
                amount_cents=cents,
                gst_cents=totals.adjusted_gst_cents[number],
                why=tuple(totals.reasons[number]),
            )
            for number, cents in sorted(totals.adjusted_cents.items())
        ]
    )


def _invoice(
    given: dict[str, Any], heading: Heading, totals: Totals, adjusts: tuple[AdjustedInvoice, ...]
) -> Invoice:
    return Invoice(
        **given,
        kind="adjustment-note" if totals.document == "adjustment" else "tax-invoice",
        document=totals.document,
        is_tax_document=not heading.needs,
        lacks=(*heading.needs, *heading.wants),
        supplier=heading.seller.legal_name or given["network"].upper(),
        supplier_abn=heading.seller.abn,
        seller=heading.seller,
        buyer=heading.buyer,
        due_on=heading.due_on,
        interest_margin_percent=heading.interest_margin_percent,
        first_day=totals.first_day,
        last_day=totals.last_day,
        new_cents=totals.cents["N"],
        cancel_cents=totals.cents["C"],
        rebill_cents=totals.cents["R"],
        total_cents=totals.total_cents,
        untaxed_cents=totals.untaxed_cents,
        gst_cents=totals.gst_cents,
        adjustment_cents=totals.adjustment_cents,
        adjustment_gst_cents=totals.adjustment_gst_cents,
        adjusts=adjusts,
        classes=totals.classes,
        adjustments=totals.months,
    )


def _what_it_lacks(invoice: Invoice) -> list[str]:
    if not invoice.lacks:
        return []
    *most, last = invoice.lacks
    lacks = f"{', '.join(most)} and {last}" if most else last
    title = "" if invoice.is_tax_document else ", so it does not call itself a tax invoice"
    return [
        f"{invoice.number} to {invoice.retailer} lacks {lacks}{title}. "
        "`haulage import parties` gives these."
    ]


async def _unpriced(database: AsyncConnection, asked: RunInvoices) -> list[str]:
    chosen = Selection(network=asked.network, retailer=asked.retailer).conditions()
    waiting = charges.c.held.is_not(None), live(charges), charges.c.last_day <= asked.up_to
    count = await database.scalar(select(func.count()).where(*waiting, *chosen))
    return (
        [f"Charges with no price are not invoiced: {count:,}. See `haulage held`."] if count else []
    )
