"""The test of a variation notice."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from haulage_contracts.notices import Compliance, ControlInputs, Factors, Finding, Weight
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.control.caps import factors
from haulage_regulation.control.findings import (
    indexed_finding,
    price_finding,
    revenue_finding,
    revenues,
    with_npv,
)
from haulage_regulation.control.forms.revenue_control import RevenueControl
from haulage_regulation.control.prices.names import some_of, words
from haulage_regulation.control.prices.rows import PriceTable
from haulage_regulation.control.rules import ControlRules, rules_of


def check(
    arrangement: Arrangement, day: date, inputs: ControlInputs, table: PriceTable
) -> Compliance:
    """Tests prices for the tariff year that holds `day`. Landing exactly on a limit complies."""
    rules = rules_of(arrangement)
    weights = list(_weights(rules, table))
    inside = [weight for weight in weights if weight.basket]
    current, proposed = revenues(inside)
    limits = factors(arrangement, day, inputs, current, proposed)
    findings = list(_findings(rules, limits, weights))
    return Compliance(
        compliant=all(finding.complies for finding in findings),
        ratio=proposed / current,
        factors=limits,
        findings=tuple(findings),
        weights=tuple(weights),
        notes=(
            *limits.notes,
            *table.warnings,
            *_unweighed(rules, limits, inside),
            *_unseparated(rules, limits, inside),
        ),
    )


def _weights(rules: ControlRules, table: PriceTable) -> Iterator[Weight]:
    spellings: dict[tuple[str, ...], str] = {}
    for row in table.rows:
        if row.proposed is None:
            raise RegulationError(f"{row.tariff} {row.component} has no proposed price")
        yield Weight(
            tariff=spellings.setdefault(words(row.tariff), row.tariff),
            component=row.component,
            basket=rules.basket_of(row.family, row.component),
            current=row.current,
            proposed=row.proposed,
            quantity=row.quantity,
        )


def _findings(rules: ControlRules, limits: Factors, weights: list[Weight]) -> Iterator[Finding]:
    baskets: dict[str, list[Weight]] = {}
    tariffs: dict[str, list[Weight]] = {}
    for weight in weights:
        if weight.basket and weight.quantity:
            baskets.setdefault(weight.basket, []).append(weight)
            tariffs.setdefault(weight.tariff, []).append(weight)
    for basket in sorted(baskets):
        found = revenue_finding("basket", basket, baskets[basket], limits["cap"], rules.form.clause)
        yield with_npv(found, limits) if isinstance(rules.form, RevenueControl) else found
    side, side_cap = rules.side_constraint, limits["side_cap"]
    if side.each == "tariff":
        for tariff, members in tariffs.items():
            yield revenue_finding("side", tariff, members, side_cap, side.clause)
    seen = set()
    for weight in weights:
        if (price := (weight.tariff, weight.component, weight.proposed)) in seen:
            continue
        seen.add(price)
        if rules.indexed and not weight.basket and rules.is_indexed(*price[:2]):
            yield indexed_finding(rules.indexed, weight, limits["cpi"])
        elif side.each == "component":
            yield price_finding(weight, Fraction(weight.current) * side_cap, None, side.clause)


def _unweighed(rules: ControlRules, limits: Factors, inside: list[Weight]) -> Iterator[str]:
    """Warns of prices that sold nothing, since the formulas cannot test them."""
    side_cap = limits["side_cap"]
    steep = [
        f"{weight.tariff} {weight.component}"
        for weight in inside
        if not weight.quantity and weight.proposed > Fraction(weight.current) * side_cap
    ]
    if steep and rules.side_constraint.each == "tariff":
        yield f"Untested for want of a quantity, but rising past the side cap: {some_of(steep)}"


def _unseparated(rules: ControlRules, limits: Factors, inside: list[Weight]) -> Iterator[str]:
    form, names = rules.form, {figure.name for figure in limits.figures}
    if isinstance(form, RevenueControl) and form.incremental and "incremental_revenue" not in names:
        whole = sorted(
            {w.tariff for w in inside if w.quantity and form.has_incremental_part(w.tariff)}
        )
        if whole:
            yield (
                f"All of the price of {some_of(whole)} is counted. To leave out its incremental "
                f"part ({form.incremental.clause}), give incremental_volume and incremental_price "
                f"for {limits.year}"
            )
