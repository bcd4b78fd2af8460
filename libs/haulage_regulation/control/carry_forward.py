"""Revenue under or over a period's target, which is carried into the next period."""

from typing import Annotated

from pydantic import Field

from haulage_contracts.exact import Amount, Deflator, Rate
from haulage_contracts.notices import MAX_YEARS, Figure, RevenueYear
from haulage_contracts.values import Name
from haulage_rating.schedule.sections import Section
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.control.forms.revenue_control import RevenueControl
from haulage_regulation.control.rules import rules_of
from haulage_regulation.control.working import Label, Working, total


class RevenueYearSection(RevenueYear, Section):
    """A `RevenueYear` as a file states it."""


class CarryForward(Section):
    wacc: Rate | None = None
    carried_forward: Amount | None = None
    fca: Amount | None = None
    """FCA as it was first determined. When it is given, the years hold actuals, and give SCA."""
    escalator: Deflator | None = None
    years: Annotated[dict[Name, RevenueYearSection], Field(max_length=MAX_YEARS)]


def carry_forward(arrangement: Arrangement, given: CarryForward) -> tuple[Figure, ...]:
    """Works out `fca`, or `sca` if FCA is given, in base-year dollars and then escalated."""
    if not isinstance(form := rules_of(arrangement).form, RevenueControl):
        raise RegulationError(f"{arrangement.name} has no revenue control to carry forward")
    working, carried = Working(f"the carry-forward of {arrangement.name}"), None
    if form.target.carried_forward_in:
        label = Label("CFA, carried from the last period, in base-year dollars")
        carried = working.given("carried_forward", given.carried_forward, label)
    wacc, clause = (
        working.given("wacc", given.wacc, Label("The real WACC", "factor")),
        form.first_carry_forward.clause,
    )
    targets = form.targets(working, arrangement, given.years, wacc, carried)
    earned = [(form.real_revenue(working, given.years, target), target) for target in targets]
    plain = total(target.real - revenue for revenue, target in earned)
    working.derive("undiscounted_shortfall", plain, Label("ATR - AR, undiscounted"), clause)
    npv = total(revenue / target.discount for revenue, target in earned)
    npv = working.derive("npv_revenue", npv, Label("NPV of AR"), form.clause)
    name, amount = "fca", form.npv_target(working, targets) - npv
    if given.fca is not None:
        amount = working.derive("recalculated_fca", amount, Label("FCA, on actuals"), clause)
        amount -= working.given("first_fca", given.fca, Label("FCA as first determined"))
        name, clause = "sca", form.second_carry_forward.clause
    amount = working.derive(name, amount, Label(f"{name.upper()}, in base-year dollars"), clause)
    year = arrangement.year_name(arrangement.period.last_day, 1 if name == "fca" else 2)
    label = Label(f"The CPI of December {year} over the base year's", "factor")
    escalated = amount * working.given("escalator", given.escalator, label)
    working.derive(f"{name}_escalated", escalated, Label(f"{name.upper()}, for {year}"), clause)
    return working.figures()
