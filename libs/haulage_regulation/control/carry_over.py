"""Efficiency gains, which a service provider keeps into the next period."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated

from pydantic import Field

from haulage_contracts.exact import Amount, Deflator, Measure, Rate
from haulage_contracts.notices import MAX_YEARS, Figure
from haulage_contracts.values import Name
from haulage_rating.schedule.sections import Section
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.control.forms.revenue_control import year_names
from haulage_regulation.control.rules import CarryOver, rules_of
from haulage_regulation.control.working import Label, Term, Working, total

_INPUTS = {
    "forecast_opex": Label("Forecast operating expenditure"),
    "actual_opex": Label("Actual operating expenditure"),
    "forecast_capex": Label("Forecast capital expenditure"),
    "actual_capex": Label("Actual capital expenditure"),
    "added_to_forecast": Label("Approved additions to the forecast"),
    "excluded_from_actual": Label("Actual costs that the mechanism excludes"),
    "deflator": Label("CPI over the base year's", "factor"),
}


class Spending(Section):
    forecast_opex: Measure | None = None
    actual_opex: Measure | None = None
    forecast_capex: Measure | None = None
    actual_capex: Measure | None = None
    added_to_forecast: Amount | None = None
    excluded_from_actual: Amount | None = None
    deflator: Deflator | None = None


class Efficiency(Section):
    wacc: Rate | None = None
    years: Annotated[dict[Name, Spending], Field(max_length=3 * MAX_YEARS)]


def efficiency_carry_over(arrangement: Arrangement, given: Efficiency) -> tuple[Figure, ...]:
    """Works out each year's gain, then `carry_over_YEAR` for each year of the next period."""
    if (rule := rules_of(arrangement).carry_over) is None:
        raise RegulationError(f"{arrangement.name} has no efficiency carry-over")
    for name in given.years:
        arrangement.year_named(name)
    books = _Books(f"the carry-over of {arrangement.name}", given.years, rule)
    # The last year's spending is not known at the review, so that year has no gain.
    *names, _ = year_names(arrangement)
    first_day, last_day = arrangement.period
    if rule.kind == "benefit-sharing":
        earlier = [arrangement.year_name(first_day, offset) for offset in (-2, -1)]
        before, *saved = (books.underspending(name) for name in (*earlier, *names))
        gains = [now - then for then, now in pairwise(saved)]
        # The last review could not see its own last year, so the first gain reaches back.
        gains[:1] = [gain + before for gain in gains[:1]]
    else:
        wacc = books.given("wacc", given.wacc, Label("The pre-tax WACC", "factor"))
        saved = [books.underspending(name) for name in names]
        on_opex = [*saved[:1], *(now - then for then, now in pairwise(saved))]
        gains = [
            gain + wacc * (books.of(name, "forecast_capex") - books.of(name, "actual_capex"))
            for name, gain in zip(names, on_opex, strict=True)
        ]
    gains = [
        books.derive("gain", gain, Label("The efficiency gain"), rule.clause, year=name)
        for name, gain in zip(names, gains, strict=True)
    ]
    for offset in range(1, rule.years_kept + 1):
        name = arrangement.year_name(last_day, offset)
        kept = gains[max(0, len(gains) + offset - rule.years_kept) :]
        amount = total(kept)
        if kept and rule.kind == "benefit-sharing":
            amount *= books.of(name, "deflator")
        books.derive("carry_over", amount, Label("The carry-over"), rule.clause, year=name)
    return books.figures()


class _Books(Working):
    def __init__(self, subject: str, years: Mapping[str, Spending], rule: CarryOver) -> None:
        super().__init__(subject)
        self._years, self._rule = years, rule

    def of(self, year: str, field: str) -> Term:
        value = getattr(self._years.get(year, Spending()), field)
        return self.given(field, value, _INPUTS[field], year=year)

    def underspending(self, year: str) -> Term:
        spending = self._years.get(year, Spending())
        saved = self.of(year, "forecast_opex") - self.of(year, "actual_opex")
        for field in ("added_to_forecast", "excluded_from_actual"):
            if getattr(spending, field) is not None:
                saved += self.of(year, field)
        if self._rule.kind == "benefit-sharing":
            saved /= self.of(year, "deflator")
        label = Label("Operating expenditure under its forecast")
        return self.derive("underspending", saved, label, self._rule.clause, year=year)
