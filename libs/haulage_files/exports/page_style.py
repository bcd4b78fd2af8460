"""How the PDF looks: its page, colours, text styles and tables."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Flowable, Paragraph, Table

from haulage_files.exports.typeface import BOLD, FONT, in_one_font, marked_up

MARGIN = 18 * mm
WIDTH = A4[0] - 2 * MARGIN
FRAME_PADDING = 6
_INK, GREY, ACCENT = HexColor("#1c2530"), HexColor("#5d6874"), HexColor("#14476b")
_RULE, TINT = HexColor("#d5dbe1"), HexColor("#edf3f7")

BODY = ParagraphStyle("body", fontName=FONT, fontSize=10.5, leading=14, textColor=_INK)
SMALL_PRINT = ParagraphStyle("small print", BODY, fontSize=9, leading=12, textColor=GREY)
STRONG = ParagraphStyle("strong", BODY, fontName=BOLD, fontSize=12.5, leading=16)
FIGURE = ParagraphStyle("figure", STRONG, fontSize=20, leading=25, textColor=ACCENT)
TITLE = ParagraphStyle("title", FIGURE, fontSize=24, leading=28, alignment=2)
HEADING = ParagraphStyle("heading", STRONG, textColor=ACCENT, spaceBefore=18, spaceAfter=5)
_CELL = ParagraphStyle("cell", BODY, fontSize=10, leading=12.5)
_COLUMN_HEAD = ParagraphStyle("column head", SMALL_PRINT, fontName=BOLD)
FLUSH: list[Any] = [
    ("LEFTPADDING", (0, 0), (0, -1), 0),
    ("RIGHTPADDING", (-1, 0), (-1, -1), 0),
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
]


def ruled(
    header: Sequence[str], body: Sequence[Sequence[str]], *, figures: int, size: float = 10
) -> Table:
    """Makes a table with its last `figures` columns right-aligned, and a total as its last row."""
    rows = [[in_one_font(cell) for cell in row] for row in (header, *body)]
    ems = [
        max(stringWidth(line, BOLD, 1) for cell in column for line in cell.split("\n")) + 1.2
        for column in zip(*rows, strict=True)
    ]
    # The type shrinks before a figure or an identifier is cut or wrapped.
    size = min(size, WIDTH / sum(ems))
    style: list[Any] = [
        ("FONT", (0, 0), (-1, -1), FONT, size),
        ("FONT", (0, 0), (-1, 0), BOLD, size * 0.9),
        ("FONT", (0, -1), (-1, -1), BOLD, size),
        ("TEXTCOLOR", (0, 0), (-1, -1), _INK),
        ("TEXTCOLOR", (0, 0), (-1, 0), GREY),
        ("ALIGN", (-figures, 0), (-1, -1), "RIGHT"),
        *[(f"{side}PADDING", (0, 0), (-1, -1), size * 0.4) for side in ("TOP", "BOTTOM")],
        *[(f"{side}PADDING", (0, 0), (-1, -1), size * 0.4) for side in ("LEFT", "RIGHT")],
        ("LINEBELOW", (0, 1), (-1, -2), 0.4, _RULE),
        ("LINEBELOW", (0, 0), (-1, 0), 0.8, GREY),
        ("LINEABOVE", (0, -1), (-1, -1), 0.8, GREY),
        # The total never starts a page alone.
        ("NOSPLIT", (0, -2), (-1, -1)),
        *FLUSH,
    ]
    return Table(rows, shares(*ems), style=style, repeatRows=1)


def worded(
    header: Sequence[str], body: Sequence[Sequence[str]], weights: Sequence[float], *, figures: int
) -> Table:
    """Makes a table whose words wrap, with its last `figures` columns right-aligned."""

    def cells(row: Sequence[str], style: ParagraphStyle) -> list[Paragraph]:
        right = ParagraphStyle("right", style, alignment=2)
        return [paragraph(c, style if n < len(row) - figures else right) for n, c in enumerate(row)]

    style: list[Any] = [
        *[(f"{side}PADDING", (0, 0), (-1, -1), 4) for side in ("TOP", "BOTTOM", "LEFT", "RIGHT")],
        ("LINEBELOW", (0, 1), (-1, -1), 0.4, _RULE),
        ("LINEBELOW", (0, 0), (-1, 0), 0.8, GREY),
        *FLUSH,
    ]
    rows = [cells(header, _COLUMN_HEAD), *(cells(row, _CELL) for row in body)]
    return Table(rows, shares(*weights), style=style, repeatRows=1)


def fact(label: str, value: str, style: ParagraphStyle = BODY) -> list[Flowable]:
    return [paragraph(label, SMALL_PRINT), paragraph(value, style)]


def paragraph(text: str, style: ParagraphStyle) -> Paragraph:
    return Paragraph(marked_up(text), style)


def shares(*weights: float) -> list[float]:
    return [WIDTH * weight / sum(weights) for weight in weights]


def day_text(day: date) -> str:
    return f"{day.day} {day:%b %Y}"


def money(amount_cents: int) -> str:
    return f"{Decimal(amount_cents).scaleb(-2):,f}".replace("-", "−")


def gj_text(energy_mj: int) -> str:
    return f"{Decimal(energy_mj).scaleb(-3):,f}".replace("-", "−")
