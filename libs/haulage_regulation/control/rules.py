"""An arrangement's `control.yaml`."""

import json
import re
from calendar import monthrange
from datetime import date
from typing import Annotated, Literal, NamedTuple, get_args

from pydantic import BeforeValidator, Field

from haulage_contracts.values import Name
from haulage_rating.schedule.header import Month
from haulage_rating.schedule.sections import Faults, Number, Section
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.control.forms.adjustment_factors import AdjustmentFactors
from haulage_regulation.control.forms.cpi_x import Cited, CpiMinusX
from haulage_regulation.control.forms.revenue_control import RevenueControl
from haulage_regulation.control.forms.variation_factor import VariationFactor
from haulage_regulation.control.prices.names import Patterns, matches

Days = Annotated[int, Field(ge=1, le=366)]
Places = Annotated[int, Field(ge=0, le=9)]


class DayOfYear(NamedTuple):
    month: int
    day: int


def _day_of_year(text: object) -> DayOfYear:
    months, found = get_args(Month), re.fullmatch(r"([0-9]{1,2}) (\w+)", str(text))
    if found and found[2] in months:
        month = months.index(found[2]) + 1
        if 1 <= int(found[1]) <= monthrange(2001, month)[1]:
            return DayOfYear(month, int(found[1]))
    raise ValueError("expected a day that every year has, such as 15 April")


class SideConstraint(Cited):
    each: Literal["tariff", "component"] = "tariff"
    margin: Number
    applied: Literal["added", "multiplied"]


class Rounding(Section):
    below: Number | None = None
    places: Places


class Indexed(Cited):
    """Prices outside the baskets that follow CPI."""

    prices: Patterns
    rounding: Annotated[tuple[Rounding, ...], Field(max_length=10)] = ()


class Submission(Cited):
    by: Annotated[DayOfYear, BeforeValidator(_day_of_year)] | None = None
    or_next_business_day: bool = False
    business_days_ahead: Days | None = None
    days_ahead: Days | None = None
    within_year_business_days_ahead: Days | None = None

    def faults(self) -> Faults:
        if not (self.by or self.business_days_ahead or self.days_ahead):
            yield (), "give by, business_days_ahead or days_ahead"


class Decision(Cited):
    business_days: Days | None = None
    """This is left out if the regulator has until the variation takes effect."""
    extendable: bool = False
    deemed: bool = False


class Allowance(Cited):
    business_days: Days


class Fallback(Cited):
    prices: Literal["carry-on", "cpi", "cpi-x"]


class Timetable(Section):
    submit: Submission
    decide: Decision
    resubmit: Allowance | None = None
    hold_over: Allowance | None = None
    unapproved: Fallback
    after_period: Fallback


class CarryOver(Cited):
    kind: Literal["opex-and-capex", "benefit-sharing"]
    years_kept: Annotated[int, Field(ge=1, le=10)]


class ControlRules(Section):
    form: Annotated[
        CpiMinusX | VariationFactor | AdjustmentFactors | RevenueControl,
        Field(discriminator="kind"),
    ]
    baskets: Annotated[dict[Name, Patterns], Field(max_length=20)] = Field(default={})
    side_constraint: SideConstraint
    indexed: Indexed | None = None
    outside_revenue: Patterns = ()
    timetable: Timetable
    carry_over: CarryOver | None = None

    def faults(self) -> Faults:
        if self.baskets and not isinstance(self.form, CpiMinusX):
            yield ("baskets",), "only the cpi-x form can have several baskets"
        if self.timetable.hold_over and not isinstance(self.form, VariationFactor):
            yield ("timetable", "hold_over"), "only the variation-factor form has a V to hold over"

    def is_indexed(self, tariff: str, component: str) -> bool:
        patterns = self.indexed.prices if self.indexed else ()
        return matches(tariff, patterns) or matches(component, patterns)

    def basket_of(self, tariff: str, component: str) -> str | None:
        outside = any(matches(name, self.outside_revenue) for name in (tariff, component))
        if outside or self.is_indexed(tariff, component):
            return None
        if not self.baskets:
            return "all"
        for basket, tariffs in self.baskets.items():
            if matches(tariff, tariffs):
                return basket
        raise RegulationError(
            f"tariff {tariff} is in none of the baskets {', '.join(self.baskets)} "
            f"({self.form.clause}); a new tariff names its parent"
        )


def rules_of(arrangement: Arrangement) -> ControlRules:
    return arrangement.section("control", ControlRules)


def only_adds_pass_through(old: Arrangement, new: Arrangement) -> bool:
    """Says whether `new` is `old` with a pass-through factor added to its form."""
    content = json.loads(new.text)
    added = content["control"]["form"].pop("pass_through", None)
    return bool(added) and content == json.loads(old.text)


def fallback_on(arrangement: Arrangement, day: date) -> Fallback:
    timetable = rules_of(arrangement).timetable
    return timetable.after_period if day > arrangement.period.last_day else timetable.unapproved
