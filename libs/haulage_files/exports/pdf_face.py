"""The face of an invoice: who bills whom, for what, with how much GST, and how to pay."""

from collections.abc import Iterable, Sequence
from itertools import islice

from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import CondPageBreak, Flowable, KeepTogether, Spacer, Table

from haulage_contracts.invoices import Identity, Invoice, InvoiceRow
from haulage_files.exports.page_style import (
    BODY,
    FLUSH,
    HEADING,
    SMALL_PRINT,
    STRONG,
    TITLE,
    day_text,
    fact,
    money,
    paragraph,
    ruled,
    shares,
    worded,
)
from haulage_files.exports.pdf_parts import (
    MAX_ITEMISED_ROWS,
    banner,
    by_class,
    by_month,
    letterhead,
    small_print,
)

_LONG_TITLE = ParagraphStyle("long title", TITLE, fontSize=20, leading=23)
_ROOM_FOR_A_TABLE = 110
_MAX_REASON_LENGTH = 800


def face(invoice: Invoice, rows: Iterable[InvoiceRow], is_itemised: bool) -> list[Flowable]:
    sections = (
        _summary(invoice),
        _payment(invoice),
        _adjusted(invoice),
        by_month(invoice, "Adjustments by month", sum(a.amount_cents for a in invoice.adjustments)),
        _other_charges(rows),
        by_class(invoice),
    )
    story = _masthead(invoice)
    for section in filter(None, sections):
        story += [CondPageBreak(_ROOM_FOR_A_TABLE), *section]
    return story + small_print(invoice, _notes(invoice), is_itemised)


def _masthead(invoice: Invoice) -> list[Flowable]:
    seller, buyer = invoice.seller or Identity(), invoice.buyer or Identity()
    supplier = _party(invoice.supplier, invoice.supplier_abn, seller.address)
    title = paragraph(invoice.title, _LONG_TITLE if invoice.document == "both" else TITLE)
    issued_to = [
        paragraph("Issued to", SMALL_PRINT),
        *_party(buyer.legal_name or invoice.retailer, buyer.abn, buyer.address),
    ]
    days = f"{day_text(invoice.first_day)} to {day_text(invoice.last_day)}"
    gap = Spacer(0, 5)
    facts = [
        issued_to,
        [*fact("Number", invoice.number), gap, *fact("Account", invoice.retailer)],
        [*fact("Date of issue", day_text(invoice.issued_on)), gap, *fact("Days billed", days)],
    ]
    details = Table([facts], shares(9, 4.5, 5.5), style=FLUSH)
    story = [letterhead(supplier, title), Spacer(0, 10), details, Spacer(0, 12), banner(invoice)]
    if not invoice.is_tax_document:
        name = "an adjustment note" if invoice.document == "adjustment" else "a tax invoice"
        lacks = f" It lacks: {'; '.join(invoice.lacks)}." if invoice.lacks else ""
        story += [Spacer(0, 8), paragraph(f"This is not {name} for GST.{lacks}", BODY)]
    return story


def _party(name: str, abn: str | None, address: str | None) -> list[Flowable]:
    lines = filter(None, (abn and f"ABN {abn}", address))
    return [paragraph(name, STRONG), *(paragraph(line, BODY) for line in lines)]


def _summary(invoice: Invoice) -> list[Flowable]:
    """Shows the GST of new supplies and of adjustments apart, as each is claimed apart."""
    adjusted = invoice.adjustment_cents, invoice.adjustment_gst_cents
    new = invoice.total_cents - adjusted[0], invoice.gst_cents - adjusted[1]
    parts = [("New charges", *new), ("Adjustments to earlier charges", *adjusted)]
    if invoice.document == "invoice":
        parts = [
            ("Gas network services", new[0] - invoice.untaxed_cents, new[1]),
            ("Interest or other charges with no GST", invoice.untaxed_cents, 0),
        ]
    lines = [part for part in parts if any(part[1:])]
    lines.append(("Total", invoice.total_cents, invoice.gst_cents))
    rate = f"{(invoice.gst_rate * 100).normalize():f}"
    header = ("Description", "Excluding GST ($)", f"GST at {rate}% ($)", "Including GST ($)")
    body = [(name, money(cents), money(gst), money(cents + gst)) for name, cents, gst in lines]
    story = [paragraph("Summary", HEADING), ruled(header, body, figures=3)]
    if invoice.untaxed_cents and invoice.document != "invoice":
        untaxed = (
            f"{money(invoice.untaxed_cents)} of the total is interest or otherwise has no GST."
        )
        story.append(paragraph(untaxed, SMALL_PRINT))
    return story


def _payment(invoice: Invoice) -> list[Flowable]:
    seller = invoice.seller or Identity()
    if invoice.total_cents + invoice.gst_cents <= 0 or not (seller.bsb and seller.account_number):
        return []
    facts = [
        fact("Account name", invoice.supplier),
        fact("BSB", seller.bsb),
        fact("Account number", seller.account_number),
        fact("Reference", invoice.number),
    ]
    table = Table([facts], shares(7, 2, 4.5, 5.5), style=FLUSH)
    return [KeepTogether([paragraph("Pay by bank transfer", HEADING), table])]


def _adjusted(invoice: Invoice) -> list[Flowable]:
    body = [
        (
            *(each.number, day_text(each.issued_on), _reasons(each.why)),
            *map(money, (each.amount_cents, each.gst_cents)),
        )
        for each in invoice.adjusts
    ]
    if not body:
        return []
    header = ("Invoice", "Issued", "Reason", "Amount ($)", "GST ($)")
    table = worded(header, body, (4.2, 2.7, 7, 3.2, 2.8), figures=2)
    return [paragraph("Invoices adjusted", HEADING), table]


def _reasons(why: Sequence[str]) -> str:
    """Keeps them short, since a table's row cannot run over a page."""
    text = ": ".join(filter(None, ("Charges corrected", "; ".join(why))))
    return text[:_MAX_REASON_LENGTH] + "…" * (len(text) > _MAX_REASON_LENGTH)


def _other_charges(rows: Iterable[InvoiceRow]) -> list[Flowable]:
    """Gives the reason for each manual charge, which no schedule explains."""
    manual = list(islice((row for row in rows if row.description), MAX_ITEMISED_ROWS + 1))
    if not manual:
        return []
    body = [
        (
            *(row.order or "", day_text(row.first_day)),
            f"{'Cancelled: ' if row.indicator == 'C' else ''}{row.description}",
            money(row.amount_cents),
            money(row.gst_cents) if row.gst_cents else "No GST",
        )
        for row in manual[:MAX_ITEMISED_ROWS]
    ]
    header = ("Reference", "Date", "Reason", "Amount ($)", "GST ($)")
    table = worded(header, body, (4.2, 2.7, 7, 3.2, 2.8), figures=2)
    story = [paragraph("Interest, other charges and credits", HEADING), table]
    if len(manual) > MAX_ITEMISED_ROWS:
        story.append(paragraph(f"These are the first {MAX_ITEMISED_ROWS:,}.", SMALL_PRINT))
    return story


def _notes(invoice: Invoice) -> list[str]:
    notes = [
        f"This covers entries not invoiced before whose last gas day is {day_text(invoice.up_to)} "
        "or earlier. Amounts are in Australian dollars. The GST is the sum of the entries' GST."
    ]
    if invoice.cancel_cents:
        notes.append("Each cancel reverses a charge in full, with its GST, and cites its invoice.")
    payable = invoice.total_cents + invoice.gst_cents
    if payable < 0:
        notes.append("Nothing is payable on this document. The credit is set against your account.")
    elif payable and invoice.due_on and invoice.interest_margin_percent is not None:
        margin = f"{invoice.interest_margin_percent.normalize():f}"
        notes.append(
            f"An overdue amount may bear interest at the reference rate plus {margin}% a year."
        )
    return notes
