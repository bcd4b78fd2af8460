"""The parts that every invoice's PDF has, whichever release issued it."""

from collections.abc import Sequence
from typing import Any

from reportlab.platypus import Flowable, Spacer, Table

from haulage_contracts.invoices import Invoice, InvoiceRow
from haulage_files.exports.market_rows import has_mirn
from haulage_files.exports.page_style import (
    ACCENT,
    FIGURE,
    FLUSH,
    HEADING,
    SMALL_PRINT,
    TINT,
    day_text,
    fact,
    gj_text,
    money,
    paragraph,
    ruled,
    shares,
)

MAX_ITEMISED_ROWS = 1000


def letterhead(supplier: Sequence[Flowable], title: Flowable) -> Table:
    rule: list[Any] = [
        ("LINEBELOW", (0, 0), (-1, 0), 1.5, ACCENT),
        ("BOTTOMPADDING", (0, 0), (-1, 0), 12),
    ]
    return Table([[supplier, title]], shares(3, 2), style=[*FLUSH, *rule])


def banner(invoice: Invoice) -> Table:
    payable = invoice.total_cents + invoice.gst_cents
    label = "Credit to you, including GST" if payable < 0 else "Amount payable, including GST"
    is_due = invoice.due_on is not None and payable > 0
    due = fact("Due by", day_text(invoice.due_on), FIGURE) if invoice.due_on and is_due else ""
    padding = [(f"{side}PADDING", (0, 0), (-1, -1), 11) for side in ("LEFT", "TOP", "BOTTOM")]
    return Table(
        [[fact(label, f"${money(abs(payable))}", FIGURE), due]],
        shares(2, 1),
        style=[("BACKGROUND", (0, 0), (-1, -1), TINT), *padding],
    )


def by_class(invoice: Invoice) -> list[Flowable]:
    classes = sorted(invoice.classes, key=lambda total: total.tariff_class)
    totals = [(c.tariff_class or "Other", c.entries, c.energy_mj, c.amount_cents) for c in classes]
    entries, energy_mj = sum(c.entries for c in classes), sum(c.energy_mj for c in classes)
    totals.append(("Total excluding GST", entries, energy_mj, invoice.total_cents))
    return [
        paragraph("By tariff class", HEADING),
        ruled(
            ("Tariff class", "Entries", "Energy (GJ)", "Amount ($)"),
            [(name, f"{n:,}", gj_text(mj), money(cents)) for name, n, mj, cents in totals],
            figures=3,
        ),
    ]


def by_month(invoice: Invoice, heading: str, net_cents: int) -> list[Flowable]:
    months = [
        (f"{each.month:%B %Y}", each.tariff_class, money(each.amount_cents))
        for each in invoice.adjustments
    ]
    if not months:
        return []
    net = ("Net adjustment", "", money(net_cents))
    table = ruled(("Month", "Charge", "Amount ($)"), [*months, net], figures=1)
    return [paragraph(heading, HEADING), table]


def small_print(invoice: Invoice, sentences: list[str], is_itemised: bool) -> list[Flowable]:
    if not is_itemised:
        sentences.append(
            f"There are more than {MAX_ITEMISED_ROWS:,} entries, so they are not listed here. "
            f"The CSV file of {invoice.number} lists every one."
        )
    return [
        Spacer(0, 14),
        *(
            part
            for sentence in sentences
            for part in (paragraph(sentence, SMALL_PRINT), Spacer(0, 4))
        ),
    ]


def entries(invoice: Invoice, rows: Sequence[InvoiceRow]) -> list[Flowable]:
    header = ("Transaction", "MIRN or account", "Entry", "Class or service", "From", "To")
    body = [
        (
            *(row.transaction_id, _account(row), _entry(row), row.service or row.tariff_class),
            *(f"{row.first_day:%d/%m/%Y}", f"{row.last_day:%d/%m/%Y}"),
            "" if row.kind == "ancillary" else gj_text(row.energy_mj),
            *(money(row.amount_cents), money(row.gst_cents)),
        )
        for row in rows
    ]
    total = ("Total", *[""] * 6, money(invoice.total_cents), money(invoice.gst_cents))
    table = ruled((*header, "GJ", "Amount ($)", "GST ($)"), [*body, total], figures=3, size=8.5)
    return [paragraph("Entries", HEADING), table]


def _account(row: InvoiceRow) -> str:
    return row.account if row.kind == "transmission" or has_mirn(row) else ""


def _entry(row: InvoiceRow) -> str:
    name = {"N": "New", "C": "Cancel", "R": "Rebill"}[row.indicator]
    if row.indicator == "C" and row.old_invoice_number:
        return f"{name}\n{row.old_invoice_number}"
    if row.kind == "transmission" and row.read_type:
        return f"{name}\n{row.read_type} flows"
    return name if row.read_type in (None, "actual") else f"{name}\n{row.read_type} read"
