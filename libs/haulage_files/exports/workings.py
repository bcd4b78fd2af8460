"""Workings as a workbook whose formulas are live, with Haulage's own values beside them."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from io import BytesIO
from itertools import groupby
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from haulage_contracts.exact import to_places
from haulage_contracts.notices import Compliance, Figure, Finding, Weight

_FORMATS = {"dollars": "#,##0.00", "factor": "0.000000", "number": "#,##0.00####"}
_NAME = re.compile(r"[a-z][a-z0-9_]*")
_GIVEN = Font(color="0000FF")


class _Cell(NamedTuple):
    """Marks a formula of ours or a number. Anything unmarked is written as text, even `=1+1`."""

    content: str | Fraction | Decimal
    unit: str = "number"
    given: bool = False


def figures_workbook(figures: Sequence[Figure]) -> bytes:
    book = Workbook()
    _figures_sheet(book.worksheets[0], figures, {})
    return _saved(book)


def compliance_workbook(test: Compliance) -> bytes:
    book = Workbook()
    weights = sorted(test.weights, key=lambda w: (w.basket is None, w.basket or "", w.tariff))
    totals = {
        "current_revenue": _sum("G", weights, lambda weight: weight.basket is not None),
        "proposed_revenue": _sum("H", weights, lambda weight: weight.basket is not None),
    }
    cells = _figures_sheet(book.create_sheet(), test.factors.figures, totals)
    _prices_sheet(book.create_sheet(), weights)
    tests = book.worksheets[0]
    _head(tests, "Tests", _TEST_COLUMNS)
    for row, finding in enumerate(test.findings, start=2):
        _write(tests, row, _test_row(finding, row, weights, cells))
    last = len(test.findings) + 1
    current, proposed = (f"Figures!{cells[name]}" for name in totals)
    verdict = _Cell(f'IF(COUNTIF(H2:H{last},"no")=0,"yes","no")')
    title = f"{test.factors.arrangement}, {test.factors.year}"
    money = [_Cell(current, "dollars"), _Cell(proposed, "dollars")]
    whole: list[str | _Cell] = [
        "The notice",
        title,
        *money,
        _Cell(f"{proposed}/{current}", "factor"),
        "",
        "",
    ]
    _write(tests, last + 2, [*whole, verdict, "yes" if test.compliant else "no"])
    for row, warning in enumerate(test.notes, start=last + 4):
        _write(tests, row, ["Note", warning])
    return _saved(book)


_TEST_COLUMNS = {
    "Test": 12,
    "Of": 34,
    "At current prices": 19,
    "At proposed prices": 19,
    "Ratio": 11,
    "Allowed": 19,
    "Over (under)": 17,
    "Complies": 10,
    "Haulage's verdict": 17,
    "Clause": 20,
}


def _test_row(
    finding: Finding, row: int, weights: Sequence[Weight], cells: Mapping[str, str]
) -> list[str | _Cell]:
    if finding.component:
        wanted = finding.subject, finding.component, finding.current, finding.proposed
        keys = [(w.tariff, w.component, Fraction(w.current), Fraction(w.proposed)) for w in weights]
        at = keys.index(wanted) + 2
        current, proposed, unit = f"Prices!D{at}", f"Prices!E{at}", "number"
    else:

        def counts(weight: Weight) -> bool:
            subject = weight.basket if finding.test == "basket" else weight.tariff
            return weight.basket is not None and subject == finding.subject

        current, proposed, unit = _sum("G", weights, counts), _sum("H", weights, counts), "dollars"
    if finding.test == "indexed":
        allowed = f"ROUND(C{row}*(1+Figures!{cells['cpi']}),{finding.places})"
    else:
        allowed = f"C{row}*Figures!{cells['cap' if finding.test == 'basket' else 'side_cap']}"
    return [
        finding.test,
        f"{finding.subject} {finding.component or ''}".strip(),
        _Cell(current, unit),
        _Cell(proposed, unit),
        _Cell(f'IF(C{row}=0,"",D{row}/C{row})', "factor"),
        _Cell(allowed, unit),
        _Cell(f"D{row}-F{row}", unit),
        # A spreadsheet's arithmetic is binary, so a price exactly on its cap can seem to be over.
        _Cell(f'IF(G{row}<=F{row}*0.00000000000001,"yes","no")'),
        "yes" if finding.complies else "no",
        finding.clause,
    ]


def _figures_sheet(
    sheet: Worksheet, figures: Sequence[Figure], linked: Mapping[str, str]
) -> dict[str, str]:
    widths = {"Name": 26, "Meaning": 58, "Value": 19, "Haulage's value": 19, "Clause": 16}
    _head(sheet, "Figures", widths | {"Formula": 100})
    cells = {figure.name: f"C{row}" for row, figure in enumerate(figures, start=2)}
    for row, figure in enumerate(figures, start=2):
        live, said = _Cell(figure.value, figure.unit, given=True), figure.formula or "given"
        if figure.formula:
            live = _Cell(_NAME.sub(lambda name: cells[name[0]], figure.formula), figure.unit)
        elif figure.name in linked:
            live, said = _Cell(linked[figure.name], figure.unit), "from the Prices sheet"
        ours = _Cell(figure.value, figure.unit)
        _write(sheet, row, [figure.name, figure.meaning, live, ours, figure.clause, said])
    return cells


def _prices_sheet(sheet: Worksheet, weights: Sequence[Weight]) -> None:
    widths = {"Basket": 9, "Tariff": 22, "Component": 30, "Current": 15, "Proposed": 15}
    _head(sheet, "Prices", widths | {"Quantity": 19, "Current revenue": 19, "Proposed revenue": 19})
    for row, weight in enumerate(weights, start=2):
        given = [_Cell(n, given=True) for n in (weight.current, weight.proposed, weight.quantity)]
        earned = [_Cell(f"{column}{row}*F{row}", "dollars") for column in "DE"]
        names = [weight.basket or "none", weight.tariff, weight.component]
        _write(sheet, row, [*names, *given, *earned])


def _sum(column: str, weights: Sequence[Weight], counts: Callable[[Weight], bool]) -> str:
    """Writes a sum over ranges. SUMIF would read a * or > in a tariff's name as an instruction."""
    runs = groupby(enumerate(weights, start=2), key=lambda numbered: counts(numbered[1]))
    spans = ([row for row, _ in run] for counted, run in runs if counted)
    return f"SUM({','.join(f'Prices!{column}{rows[0]}:{column}{rows[-1]}' for rows in spans)})"


def _head(sheet: Worksheet, title: str, widths: Mapping[str, int]) -> None:
    sheet.title, sheet.freeze_panes = title, "A2"
    for column, (heading, width) in enumerate(widths.items(), start=1):
        cell = sheet.cell(1, column, heading)
        cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True)
        sheet.column_dimensions[get_column_letter(column)].width = width


def _write(sheet: Worksheet, row: int, contents: Iterable[str | _Cell]) -> None:
    for column, content in enumerate(contents, start=1):
        if isinstance(content, str):
            text = ILLEGAL_CHARACTERS_RE.sub("\ufffd", re.sub("[\ufffe\uffff]", "\ufffd", content))
            cell = sheet.cell(row, column, text or None)
            if text:
                cell.data_type, cell.quotePrefix = "s", text[0] in "=+-@"
            continue
        value = content.content
        number = f"={value}" if isinstance(value, str) else to_places(Fraction(value), 18)
        cell = sheet.cell(row, column, number)
        cell.number_format = _FORMATS[content.unit]
        if content.given:
            cell.font = _GIVEN


def _saved(book: Workbook) -> bytes:
    book.calculation.fullCalcOnLoad = True
    stream = BytesIO()
    book.save(stream)
    return stream.getvalue()
