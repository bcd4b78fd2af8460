"""A tariff year's adjustments and caps."""

from datetime import date
from fractions import Fraction

from haulage_contracts.notices import ControlInputs, Factors
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.control.forms.cpi_x import Revenues
from haulage_regulation.control.rules import rules_of
from haulage_regulation.control.working import Label
from haulage_regulation.control.year import Year

_CARRIED = ("v_prime", "a_prime", "pt_prime")


def adjustments(arrangement: Arrangement, day: date, inputs: ControlInputs) -> Factors:
    """The dollar adjustments for the tariff year that holds `day`. They need no quantities."""
    year = _varied_year(arrangement, day, inputs)
    rules_of(arrangement).form.adjustments(year)
    return year.factors()


def factors(
    arrangement: Arrangement,
    day: date,
    inputs: ControlInputs,
    current_revenue: Fraction,
    proposed_revenue: Fraction | None = None,
) -> Factors:
    """Works out `cap` and `side_cap`, with every step, for the tariff year that holds `day`."""
    year, rules = _varied_year(arrangement, day, inputs), rules_of(arrangement)
    form, side = rules.form, rules.side_constraint
    if current_revenue <= 0:
        raise RegulationError("the current prices earn nothing on these quantities")
    label = Label("R, the current prices times the quantities")
    current, proposed = year.given("current_revenue", current_revenue, label), None
    if proposed_revenue is not None:
        label = Label("The proposed prices times the quantities")
        proposed = year.given("proposed_revenue", proposed_revenue, label)
    label = Label("The most that a basket's revenue may be multiplied by", "factor")
    cap = year.derive("cap", form.cap(year, Revenues(current, proposed)), label, form.clause)
    base = form.side_base(year, cap)
    label = Label("The side constraint's margin", "factor")
    margin = year.given("side_margin", side.margin, label, side.clause)
    side_cap = base + margin if side.applied == "added" else base * (1 + margin)
    label = Label(f"The most that one {side.each} may be multiplied by", "factor")
    year.derive("side_cap", side_cap, label, side.clause)
    year.account_for_unused()
    return year.factors()


def carried_forward(last_year: Factors, inputs: ControlInputs) -> ControlInputs:
    """Fills in last year's factors and CPI wherever `inputs` does not state them."""
    values = {figure.name: figure.value for figure in last_year.figures}
    sources = {f"{name}_previous": name for name in (*_CARRIED, "cpi")}
    carried = {
        name: values[source]
        for name, source in sources.items()
        if source in values and getattr(inputs, name) is None
    }
    return inputs.model_copy(update=carried)


def _varied_year(arrangement: Arrangement, day: date, inputs: ControlInputs) -> Year:
    year = Year(arrangement, day, inputs)
    first_day, last_day = arrangement.period
    if year.number < 2 or arrangement.tariff_year(day).first_day > last_day:
        raise RegulationError(
            f"the price control of {arrangement.name} runs from "
            f"{arrangement.year_name(first_day, 1)} to {arrangement.year_name(last_day)}, "
            f"so it does not apply to {year.name}"
        )
    return year
