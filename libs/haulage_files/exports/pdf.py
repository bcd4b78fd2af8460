"""An invoice as an Australian tax invoice or adjustment note, on A4."""

from collections.abc import Iterable
from itertools import chain, islice
from typing import BinaryIO

from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import KeepTogether, PageBreak, SimpleDocTemplate

from haulage_contracts.invoices import Invoice, InvoiceRow
from haulage_files.exports.page_style import (
    FRAME_PADDING,
    GREY,
    MARGIN,
    WIDTH,
)
from haulage_files.exports.pdf_face import face
from haulage_files.exports.pdf_first_release import first_release_face
from haulage_files.exports.pdf_parts import MAX_ITEMISED_ROWS, entries
from haulage_files.exports.typeface import FONT, in_one_font, register_fonts

_FEW_ROWS = 10


def write_pdf(invoice: Invoice, rows: Iterable[InvoiceRow], target: BinaryIO) -> None:
    register_fonts()
    title, rows = invoice.title, iter(rows)
    listed = list(islice(rows, MAX_ITEMISED_ROWS + 1))
    is_itemised = len(listed) <= MAX_ITEMISED_ROWS
    if invoice.document is None:
        story = first_release_face(invoice, is_itemised)
    else:
        story = face(invoice, chain(listed, rows), is_itemised)
    if listed and is_itemised:
        table = entries(invoice, listed)
        story += [KeepTogether(table)] if len(listed) <= _FEW_ROWS else [PageBreak(), *table]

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
