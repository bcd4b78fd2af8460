"""Makes the finding on one limit, with its figures put in words."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Literal

from haulage_contracts.exact import to_places
from haulage_contracts.notices import Factors, Finding, Weight
from haulage_regulation.control.prices.rows import indexed_price, places_of
from haulage_regulation.control.rules import Indexed


def revenues(weights: Iterable[Weight]) -> tuple[Fraction, Fraction]:
    current = proposed = Fraction(0)
    for weight in weights:
        current += Fraction(weight.current) * Fraction(weight.quantity)
        proposed += Fraction(weight.proposed) * Fraction(weight.quantity)
    return current, proposed


def revenue_finding(
    test: Literal["basket", "side"],
    subject: str,
    weights: list[Weight],
    limit: Fraction,
    clause: str,
) -> Finding:
    current, proposed = revenues(weights)
    allowed = current * limit
    name, cap = (
        (f"Basket {subject}", "cap") if test == "basket" else (f"Tariff {subject}", "side cap")
    )
    name = "The basket" if name == "Basket all" else name
    ratio = f"a ratio of {to_places(proposed / current, 6)}" if current else "up from nothing"
    gap = to_places(abs(proposed - allowed), 2)
    amount = "less than a cent" if proposed != allowed and not gap else f"${gap:,}"
    explanation = (
        f"{name} would earn ${to_places(proposed, 2):,}, {ratio}, which is {amount} "
        f"{'over' if proposed > allowed else 'under'} the {cap} of {to_places(limit, 6)}."
    )
    if proposed > allowed > 0:
        cut = to_places(100 * (1 - allowed / proposed) + Fraction(1, 20_000), 4)
        top = max(weights, key=lambda w: revenues([w])[1] - revenues([w])[0] * limit)
        explanation += (
            f" A cut of {cut}% in its prices would mend it. The largest excess is in "
            f"{top.tariff} {top.component}."
        )
    return Finding(
        test=test,
        subject=subject,
        complies=proposed <= allowed,
        current=current,
        proposed=proposed,
        allowed=allowed,
        clause=clause,
        explanation=explanation,
    )


def with_npv(finding: Finding, limits: Factors) -> Finding:
    earned, target = (to_places(limits[name], 2) for name in ("npv_revenue", "npv_target"))
    npv = f" The NPV of the period's revenue would be ${earned:,}, against a target of ${target:,}."
    return finding.model_copy(update={"explanation": finding.explanation + npv})


def indexed_finding(rule: Indexed, weight: Weight, cpi: Fraction) -> Finding:
    places = max(places_of(weight.current), places_of(weight.proposed))
    allowed = indexed_price(rule, weight.current, cpi, places)
    return price_finding(weight, Fraction(allowed), places_of(allowed), rule.clause)


def price_finding(weight: Weight, allowed: Fraction, places: int | None, clause: str) -> Finding:
    proposed, shown = Fraction(weight.proposed), max(places_of(weight.proposed), places or 0)
    shown += 3 if places is None else 0
    return Finding(
        test="component" if places is None else "indexed",
        subject=weight.tariff,
        component=weight.component,
        complies=proposed <= allowed,
        current=Fraction(weight.current),
        proposed=proposed,
        allowed=allowed,
        places=places,
        clause=clause,
        explanation=(
            f"{weight.tariff} {weight.component} would go from {weight.current:f} to "
            f"{weight.proposed:f}, which is {to_places(abs(proposed - allowed), shown):f} "
            f"{'over' if proposed > allowed else 'under'} its limit of "
            f"{to_places(allowed, shown):f}."
        ),
    )
