"""Prints a price control's figures, the test of a notice, and proposed prices."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from haulage_cli.terminal.output import Column, Format, say, show_json, show_rows
from haulage_contracts.exact import to_places
from haulage_contracts.notices import Compliance, Figure, Finding, Weight

_FIGURES = [Column("name"), Column("meaning"), Column("value", numeric=True), Column("clause")]
_AMOUNTS = [
    Column(key, numeric=True) for key in ("current", "proposed", "ratio", "allowed", "over")
]
_FINDINGS = [
    Column("test"),
    Column("subject"),
    Column("component", optional=True),
    *_AMOUNTS,
    Column("complies"),
    Column("clause"),
]
_PRICES = [
    Column("tariff"),
    Column("component"),
    *(Column(key, numeric=True) for key in ("current", "proposed", "change", "quantity")),
]


def show_figures(figures: Iterable[Figure], format: Format, title: str) -> None:
    columns = _FIGURES if format == Format.table else [*_FIGURES, Column("formula")]
    show_rows(map(_figure, figures), columns, format, title=title)


def show_compliance(test: Compliance, format: Format) -> None:
    if format == Format.json:
        show_json(summary(test))
    elif format == Format.csv:
        show_rows(map(_finding, test.findings), [*_FINDINGS, Column("explanation")], format)
    else:
        worked = [figure for figure in test.factors.figures if figure.formula]
        show_figures(worked, format, f"{test.factors.arrangement}, {test.factors.year}")
        rows = (_finding(f) | {"complies": "yes" if f.complies else "NO"} for f in test.findings)
        show_rows(rows, _FINDINGS, format)
    conclude(test, format)


def show_proposal(test: Compliance, format: Format) -> None:
    prices = [_price(weight) for weight in test.weights]
    if format == Format.json:
        show_json(summary(test) | {"prices": prices})
    else:
        show_rows(prices, _PRICES, format)
    conclude(test, format)


def conclude(test: Compliance, format: Format) -> None:
    for warning in test.notes:
        say(f"Note: {warning}")
    if format != Format.json:
        lines = [
            f"{finding.explanation} ({finding.clause})"
            for finding in test.findings
            if finding.test == "basket" or not finding.complies
        ]
        lines.append(f"The prices {'comply' if test.compliant else 'do not comply'}.")
        say("\n".join(lines))


def summary(test: Compliance) -> dict[str, object]:
    def over(*tests: str) -> list[str]:
        return sorted({f.subject for f in test.findings if f.test in tests and not f.complies})

    return {
        "arrangement": test.factors.arrangement,
        "year": test.factors.year,
        "compliant": test.compliant,
        "cap": to_places(test.factors["cap"], 6),
        "side_cap": to_places(test.factors["side_cap"], 6),
        "ratio": to_places(test.ratio, 6),
        "baskets_over_cap": over("basket"),
        "tariffs_over_side_cap": over("side", "component"),
        "tariffs_over_cpi": over("indexed"),
        "findings": [_finding(finding) for finding in test.findings],
        "figures": [_figure(figure) for figure in test.factors.figures],
        "notes": test.notes,
    }


def _figure(figure: Figure) -> dict[str, object]:
    value = to_places(figure.value, 2 if figure.unit == "dollars" else 6)
    shown = _trimmed(figure.value) if figure.unit == "number" else value
    return figure.model_dump(exclude={"unit"}) | {"value": shown}


def _finding(finding: Finding) -> dict[str, object]:
    amounts = {
        "current": finding.current,
        "proposed": finding.proposed,
        "allowed": finding.allowed,
        "over": max(finding.proposed - finding.allowed, Fraction(0)),
    }
    return {
        **finding.model_dump(exclude={"places"}),
        **{key: to_places(value, 6 if finding.component else 2) for key, value in amounts.items()},
        "ratio": to_places(finding.proposed / finding.current, 6) if finding.current else None,
    }


def _price(weight: Weight) -> dict[str, object]:
    rise = Fraction(weight.proposed) / Fraction(weight.current) - 1 if weight.current else None
    change = None if rise is None else f"{to_places(100 * rise, 2)}%"
    return weight.model_dump(exclude={"basket"}) | {"change": change}


def _trimmed(value: Fraction) -> Decimal:
    return Decimal(f"{to_places(value, 6):f}".rstrip("0").rstrip("."))
