"""The face of an invoice that the first release issued. It was sent, so it must never change."""

from reportlab.platypus import Flowable, Spacer, Table

from haulage_contracts.invoices import Invoice
from haulage_files.exports.page_style import (
    BODY,
    FLUSH,
    HEADING,
    STRONG,
    TITLE,
    day_text,
    fact,
    money,
    paragraph,
    ruled,
    shares,
)
from haulage_files.exports.pdf_parts import banner, by_class, by_month, letterhead, small_print


def first_release_face(invoice: Invoice, is_itemised: bool) -> list[Flowable]:
    net_cents = invoice.cancel_cents + invoice.rebill_cents
    return [
        *_masthead(invoice, invoice.title),
        *_summary(invoice),
        *by_month(invoice, "Adjustments to earlier invoices", net_cents),
        *_small_print(invoice, is_itemised),
    ]


def _masthead(invoice: Invoice, title: str) -> list[Flowable]:
    abn = f"ABN {invoice.supplier_abn}" if invoice.supplier_abn else "ABN not recorded"
    supplier = [paragraph(invoice.supplier, STRONG), paragraph(abn, BODY)]
    top = letterhead(supplier, paragraph(title, TITLE))
    facts = [
        fact("Issued to", invoice.retailer, STRONG),
        fact("Number", invoice.number),
        fact("Date of issue", day_text(invoice.issued_on)),
        fact("Gas days", f"{day_text(invoice.first_day)} to {day_text(invoice.last_day)}"),
    ]
    details = Table([facts], shares(7, 4, 3, 5), style=FLUSH)
    return [top, Spacer(0, 10), details, Spacer(0, 12), banner(invoice)]


def _summary(invoice: Invoice) -> list[Flowable]:
    totals = [
        ("New charges for gas network services", invoice.new_cents),
        ("Charges on earlier invoices, cancelled", invoice.cancel_cents),
        ("Charges rebilled", invoice.rebill_cents),
    ]
    gst = f"GST at {(invoice.gst_rate * 100).normalize():f}%"
    if invoice.untaxed_cents:
        gst += f" of {money(invoice.total_cents - invoice.untaxed_cents)}, as interest bears none"
    totals = [(name, cents) for name, cents in totals if cents] + [
        ("Total excluding GST", invoice.total_cents),
        (gst, invoice.gst_cents),
        ("Total including GST", invoice.total_cents + invoice.gst_cents),
    ]
    return [
        paragraph("Summary", HEADING),
        ruled(("Description", "Amount ($)"), [(n, money(c)) for n, c in totals], figures=1),
        *by_class(invoice),
    ]


def _small_print(invoice: Invoice, is_itemised: bool) -> list[Flowable]:
    sentences = [
        "This covers every entry not invoiced before whose last gas day is "
        f"{day_text(invoice.up_to)} or earlier. "
        "Amounts are in Australian dollars, and GST is worked out once, on the total."
    ]
    if invoice.cancel_cents or invoice.kind == "adjustment-note":
        inputs = "flows, volumes" if invoice.adjustments else "reads, standing data, orders"
        sentences.append(
            f"Reason for adjustments: {inputs} or prices were corrected after "
            "they were invoiced. Each cancel reverses a charge in full and cites its invoice."
        )
    return small_print(invoice, sentences, is_itemised)
