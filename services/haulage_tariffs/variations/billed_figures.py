"""A revenue control's actual volumes and revenues, from billing's statements."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from fractions import Fraction

from haulage_contracts.notices import Sold
from haulage_contracts.quantities import QuantitiesStated
from haulage_regulation.arrangement import Arrangement
from haulage_regulation.control.forms.revenue_control import INCREMENTAL, RevenueControl, year_names
from haulage_regulation.control.rules import ControlRules, rules_of
from haulage_runtime.faults import Refusal
from haulage_tariffs.state import Records
from haulage_tariffs.variations.figures import Figure


def statement_name(stated: QuantitiesStated) -> str:
    return f"billing's statement {stated.statement} for {stated.year}"


def billed(
    records: Records,
    arrangement: Arrangement,
    day: date,
    sold: Sequence[Sold],
    known: Mapping[str, Fraction],
) -> Iterator[Figure]:
    """Gives the figures of each earlier year that is fully billed.

    `known` has the other inputs, by label.
    """
    rules, this_year = rules_of(arrangement), arrangement.year_name(day)
    if not isinstance(form := rules.form, RevenueControl):
        return
    earlier = (year for year in year_names(arrangement) if year < this_year)
    found = (records.quantities.get((arrangement.network, year)) for year in earlier)
    statements = [s for s in found if s and s.billed == s.period and not (s.gap_days or s.held)]
    needed = [stated.year for stated in statements if _incremental_gj(form, stated)]
    if any(each.quantity and form.has_incremental_part(each.tariff) for each in sold):
        needed.append(this_year)
    labels = (f"{name} {year}" for year in needed for name in INCREMENTAL)
    if form.incremental and (missing := [label for label in labels if label not in known]):
        raise Refusal(
            f"the incremental part of {', '.join(form.incremental.tariffs)} is outside the revenue "
            f"control ({form.incremental.clause}), so these are needed: {', '.join(missing)}. "
            "Record them as indices and fix the year's adjustment, or give them as inputs."
        )
    for stated in statements:
        yield from _inside(rules, form, stated, known)


def _inside(
    rules: ControlRules,
    form: RevenueControl,
    stated: QuantitiesStated,
    known: Mapping[str, Fraction],
) -> Iterator[Figure]:
    outside = [q for q in stated.quantities if not rules.basket_of(q.tariff, q.component)]
    revenue = Fraction(stated.revenue_cents - sum(each.revenue_cents for each in outside), 100)
    gj = Fraction(stated.energy_mj, 1000) - sum(Fraction(each.quantity) for each in outside)
    source = statement_name(stated)
    if incremental_gj := _incremental_gj(form, stated):
        # D.5(ii) takes out the forecast volume. The revenue that comes out is what was earned.
        forecast_gj, price = (known[f"{name} {stated.year}"] for name in INCREMENTAL)
        revenue, gj = revenue - incremental_gj * price, gj - forecast_gj
        source += ", less the incremental tariff"
    yield Figure("revenue", stated.year, revenue, source)
    yield Figure("withdrawals", stated.year, gj, f"{source}, in GJ")


def _incremental_gj(form: RevenueControl, stated: QuantitiesStated) -> Fraction:
    theirs = (each for each in stated.quantities if form.has_incremental_part(each.tariff))
    return sum((Fraction(each.quantity) for each in theirs), Fraction(0))
