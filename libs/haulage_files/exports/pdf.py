"""An invoice as an Australian tax invoice or adjustment note, on A4."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from itertools import islice
from typing import Any, BinaryIO

from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, KeepTogether, PageBreak, SimpleDocTemplate, Spacer, Table

from haulage_contracts.invoices import Invoice, InvoiceRow
from haulage_files.exports.page_style import (
    ACCENT,
    BODY,
    FIGURE,
    FLUSH,
    FRAME_PADDING,
    GREY,
    HEADING,
    MARGIN,
    SMALL_PRINT,
    STRONG,
    TINT,
    TITLE,
    WIDTH,
    fact,
    paragraph,
    ruled,
    shares,
)
from haulage_files.exports.typeface import FONT, in_one_font, register_fonts

MAX_ITEMISED_ROWS = 1000
_FEW_ROWS = 10


def write_pdf(invoice: Invoice, rows: Iterable[InvoiceRow], target: BinaryIO) -> None:
    register_fonts()
    title = "Tax invoice" if invoice.kind == "tax-invoice" else "Adjustment note"
    listed = list(islice(rows, MAX_ITEMISED_ROWS + 1))
    is_itemised = len(listed) <= MAX_ITEMISED_ROWS
    story = [*_masthead(invoice, title), *_summary(invoice), *_adjustments(invoice)]
    story += _small_print(invoice, is_itemised)
    if listed and is_itemised:
        entries = _entries(invoice, listed)
        story += [KeepTogether(entries)] if len(listed) <= _FEW_ROWS else [PageBreak(), *entries]

    def footer(canvas: Canvas, _: object) -> None:
        canvas.setFont(FONT, 8)
        canvas.setFillColor(GREY)
        canvas.drawString(MARGIN, 11 * mm, in_one_font(f"{title} {invoice.number}"))
        canvas.drawRightString(MARGIN + WIDTH, 11 * mm, f"Page {canvas.getPageNumber()}")

    SimpleDocTemplate(
        target,
        pagesize=A4,
        leftMargin=MARGIN - FRAME_PADDING,
        rightMargin=MARGIN - FRAME_PADDING,
        topMargin=MARGIN,
        bottomMargin=MARGIN,
        title=f"{title} {invoice.number}",
        author=invoice.supplier,
        invariant=True,  # An issued invoice never changes, and neither do its bytes.
    ).build(story, onFirstPage=footer, onLaterPages=footer)


def _masthead(invoice: Invoice, title: str) -> list[Flowable]:
    abn = f"ABN {invoice.supplier_abn}" if invoice.supplier_abn else "ABN not recorded"
    supplier = [paragraph(invoice.supplier, STRONG), paragraph(abn, BODY)]
    rule: list[Any] = [
        ("LINEBELOW", (0, 0), (-1, 0), 1.5, ACCENT),
        ("BOTTOMPADDING", (0, 0), (-1, 0), 12),
    ]
    top = Table([[supplier, paragraph(title, TITLE)]], shares(3, 2), style=[*FLUSH, *rule])
    facts = [
        fact("Issued to", invoice.retailer, STRONG),
        fact("Number", invoice.number),
        fact("Date of issue", _day(invoice.issued_on)),
        fact("Gas days", f"{_day(invoice.first_day)} to {_day(invoice.last_day)}"),
    ]
    payable = invoice.total_cents + invoice.gst_cents
    label = "Credit to you, including GST" if payable < 0 else "Amount payable, including GST"
    is_due = invoice.due_on is not None and payable > 0
    due = fact("Due by", _day(invoice.due_on), FIGURE) if invoice.due_on and is_due else ""
    padding = [(f"{side}PADDING", (0, 0), (-1, -1), 11) for side in ("LEFT", "TOP", "BOTTOM")]
    banner = Table(
        [[fact(label, f"${_money(abs(payable))}", FIGURE), due]],
        shares(2, 1),
        style=[("BACKGROUND", (0, 0), (-1, -1), TINT), *padding],
    )
    details = Table([facts], shares(7, 4, 3, 5), style=FLUSH)
    return [top, Spacer(0, 10), details, Spacer(0, 12), banner]


def _summary(invoice: Invoice) -> list[Flowable]:
    totals = [
        ("New charges for gas network services", invoice.new_cents),
        ("Charges on earlier invoices, cancelled", invoice.cancel_cents),
        ("Charges rebilled", invoice.rebill_cents),
    ]
    gst = f"GST at {(invoice.gst_rate * 100).normalize():f}%"
    if invoice.untaxed_cents:
        gst += f" of {_money(invoice.total_cents - invoice.untaxed_cents)}, as interest bears none"
    totals = [(name, cents) for name, cents in totals if cents] + [
        ("Total excluding GST", invoice.total_cents),
        (gst, invoice.gst_cents),
        ("Total including GST", invoice.total_cents + invoice.gst_cents),
    ]
    classes = sorted(invoice.classes, key=lambda total: total.tariff_class)
    by_class = [
        (c.tariff_class or "Other", c.entries, c.energy_mj, c.amount_cents) for c in classes
    ]
    entries, energy_mj = sum(c.entries for c in classes), sum(c.energy_mj for c in classes)
    by_class.append(("Total excluding GST", entries, energy_mj, invoice.total_cents))
    return [
        paragraph("Summary", HEADING),
        ruled(("Description", "Amount ($)"), [(n, _money(c)) for n, c in totals], figures=1),
        paragraph("By tariff class", HEADING),
        ruled(
            ("Tariff class", "Entries", "Energy (GJ)", "Amount ($)"),
            [(name, f"{n:,}", _gj(mj), _money(cents)) for name, n, mj, cents in by_class],
            figures=3,
        ),
    ]


def _adjustments(invoice: Invoice) -> list[Flowable]:
    months = [
        (f"{each.month:%B %Y}", each.tariff_class, _money(each.amount_cents))
        for each in invoice.adjustments
    ]
    if not months:
        return []
    net = ("Net adjustment", "", _money(invoice.cancel_cents + invoice.rebill_cents))
    table = ruled(("Month", "Charge", "Amount ($)"), [*months, net], figures=1)
    return [paragraph("Adjustments to earlier invoices", HEADING), table]


def _small_print(invoice: Invoice, is_itemised: bool) -> list[Flowable]:
    sentences = [
        f"This covers every entry not invoiced before whose last gas day is {_day(invoice.up_to)} "
        "or earlier. Amounts are in Australian dollars, and GST is worked out once, on the total."
    ]
    if invoice.cancel_cents or invoice.kind == "adjustment-note":
        inputs = "flows, volumes" if invoice.adjustments else "reads, standing data, orders"
        sentences.append(
            f"Reason for adjustments: {inputs} or prices were corrected after "
            "they were invoiced. Each cancel reverses a charge in full and cites its invoice."
        )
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


def _entries(invoice: Invoice, rows: Sequence[InvoiceRow]) -> list[Flowable]:
    header = ("Transaction", "MIRN or account", "Entry", "Class or service", "From", "To")
    body = [
        (
            *(row.transaction_id, row.account, _entry(row), row.service or row.tariff_class),
            *(f"{row.first_day:%d/%m/%Y}", f"{row.last_day:%d/%m/%Y}"),
            "" if row.kind == "ancillary" else _gj(row.energy_mj),
            *(_money(row.amount_cents), _money(row.gst_cents)),
        )
        for row in rows
    ]
    total = ("Total", *[""] * 6, _money(invoice.total_cents), _money(invoice.gst_cents))
    table = ruled((*header, "GJ", "Amount ($)", "GST ($)"), [*body, total], figures=3, size=8.5)
    return [paragraph("Entries", HEADING), table]


def _entry(row: InvoiceRow) -> str:
    name = {"N": "New", "C": "Cancel", "R": "Rebill"}[row.indicator]
    if row.indicator == "C" and row.old_invoice_number:
        return f"{name}\n{row.old_invoice_number}"
    if row.kind == "transmission" and row.read_type:
        return f"{name}\n{row.read_type} flows"
    return name if row.read_type in (None, "actual") else f"{name}\n{row.read_type} read"


def _day(day: date) -> str:
    return f"{day.day} {day:%b %Y}"


def _money(amount_cents: int) -> str:
    return f"{Decimal(amount_cents).scaleb(-2):,f}".replace("-", "−")


def _gj(energy_mj: int) -> str:
    return f"{Decimal(energy_mj).scaleb(-3):,f}".replace("-", "−")
