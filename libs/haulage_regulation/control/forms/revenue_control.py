"""A limit on a whole period's revenue, as in the Victorian Transmission System's Schedule D."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from haulage_contracts.notices import MAX_YEARS, RevenueYear
from haulage_rating.schedule.sections import Sentence
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.control.forms.cpi_x import Cited, Form, Revenues
from haulage_regulation.control.prices.names import Patterns, matches
from haulage_regulation.control.working import Label, Term, Working, total
from haulage_regulation.control.year import Year

_INPUTS = {
    "target_revenue": Label("Target revenue, in base-year dollars"),
    "target_volume": Label("Target volume", "number"),
    "withdrawals": Label("Gas withdrawn", "number"),
    "sensitivity": Label("The change in volume for each effective degree day", "number"),
    "target_edd": Label("Effective degree days in a standard year", "number"),
    "actual_edd": Label("Actual effective degree days", "number"),
    "pass_through": Label("Approved pass-through amounts"),
    "revenue": Label("Actual or forecast revenue"),
    "deflator": Label("December's CPI over the base year's", "factor"),
    "incremental_volume": Label("Forecast gas under the incremental tariff, in GJ", "number"),
    "incremental_price": Label("The incremental part of its price, for each GJ", "number"),
}
INCREMENTAL = ("incremental_volume", "incremental_price")


class Target(NamedTuple):
    """The revenue target for one year of the period."""

    name: str
    real: Term
    """ATR, in base-year dollars."""
    deflator: Term
    discount: Term


class TargetRules(Cited):
    carried_forward_in: Sentence | None = None


class Incremental(Cited):
    """Tariffs with a part that pays for their own pipeline, outside the control."""

    tariffs: Patterns


class RevenueControl(Form):
    kind: Literal["revenue"]
    weather: Cited
    volume: Cited
    target: TargetRules
    incremental: Incremental | None = None
    first_carry_forward: Cited
    second_carry_forward: Cited

    def cap(self, year: Year, revenues: Revenues) -> Term:
        """Solves the NPV test for the revenue of the year whose prices are being set."""
        wacc, years, clause = year.input("wacc"), year.inputs.years, self.clause
        carried = year.input("carried_forward") if self.target.carried_forward_in else None
        targets = self.targets(year, year.arrangement, years, wacc, carried)
        this = targets[year.number - 1]
        if year.name in years and years[year.name].revenue is not None:
            year.warnings.append(f"The revenue of {year.name} is not used: the prices give it")
        earned = (
            self.real_revenue(year, years, target) / target.discount
            for target in targets
            if target is not this
        )
        others = year.derive(
            "npv_other_years", total(earned), Label("NPV of the other years' revenue"), clause
        )
        room = (self.npv_target(year, targets) - others) * this.discount * this.deflator
        if outside := self._incremental_revenue(year):
            room += outside
        label = Label(f"The most that {year.name} may earn, in its own dollars")
        allowed = year.derive("allowed_revenue", room, label, clause)
        if revenues.proposed:
            inside = revenues.proposed - outside if outside else revenues.proposed
            npv = others + inside / this.deflator / this.discount
            year.derive("npv_revenue", npv, Label("NPV of AR, at the proposed prices"), clause)
        return allowed / revenues.current

    def has_incremental_part(self, tariff: str) -> bool:
        return bool(self.incremental and matches(tariff, self.incremental.tariffs))

    def _incremental_revenue(self, year: Year) -> Term | None:
        """What the year's prices earn outside the control, where they are given whole."""
        years = year.inputs.years
        given = years.get(year.name, RevenueYear())
        if not self.incremental or all(getattr(given, name) is None for name in INCREMENTAL):
            return None
        volume, price = (_given(year, years, year.name, name) for name in INCREMENTAL)
        label = Label("Revenue from the incremental tariff, which is outside the control")
        return year.derive("incremental_revenue", volume * price, label, self.incremental.clause)

    def side_base(self, year: Year, cap: Term) -> Term:
        return 1 + year.input("cpi") - self.x_factor(year)

    def npv_target(self, working: Working, targets: list[Target]) -> Term:
        npv = total(target.real / target.discount for target in targets)
        return working.derive("npv_target", npv, Label("NPV of ATR"), self.clause)

    def real_revenue(
        self, working: Working, years: Mapping[str, RevenueYear], target: Target
    ) -> Term:
        return _given(working, years, target.name, "revenue") / target.deflator

    def targets(
        self,
        working: Working,
        arrangement: Arrangement,
        years: Mapping[str, RevenueYear],
        wacc: Term,
        carried: Term | None,
    ) -> list[Target]:
        names = year_names(arrangement)
        if strays := [name for name in years if name not in names]:
            raise RegulationError(f"years: {strays[0]} is not one of {', '.join(names)}")
        return [
            Target(name, *self._target(working, years, name, carried), (1 + wacc) ** number)
            for number, name in enumerate(names, start=1)
        ]

    def _target(
        self, working: Working, years: Mapping[str, RevenueYear], name: str, carried: Term | None
    ) -> tuple[Term, Term]:
        def given(field: str) -> Term:
            return _given(working, years, name, field)

        def derive(stem: str, term: Term, label: Label, rule: Cited) -> Term:
            return working.derive(stem, term, label, rule.clause, year=name)

        weather = given("sensitivity") * (given("target_edd") - given("actual_edd"))
        label = Label("WAAV, the weather-adjusted volume", "number")
        waav = derive("waav", given("withdrawals") + weather, label, self.weather)
        scaled = given("target_revenue") / given("target_volume") * waav
        vatr = derive("vatr", scaled, Label("VATR, the volume-adjusted target"), self.volume)
        deflator = given("deflator")
        atr = vatr + given("pass_through") / deflator
        if carried and name == self.target.carried_forward_in:
            atr += carried
        return derive("atr", atr, Label("ATR, the adjusted target"), self.target), deflator


def year_names(arrangement: Arrangement) -> list[str]:
    first, last = (arrangement.tariff_year(day).first_day for day in arrangement.period)
    if (count := last.year - first.year + 1) > MAX_YEARS:
        raise RegulationError(f"{arrangement.name} runs for more than {MAX_YEARS} years")
    return [arrangement.year_name(first, offset) for offset in range(count)]


def _given(working: Working, years: Mapping[str, RevenueYear], name: str, field: str) -> Term:
    value = getattr(years[name], field) if name in years else None
    return working.given(field, value, _INPUTS[field], year=name)
