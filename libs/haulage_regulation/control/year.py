"""One tariff year's working, which draws on the inputs as a formula asks for them."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

from haulage_contracts.exact import to_places
from haulage_contracts.notices import ControlInputs, Factors
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.control.working import Label, Term, Working

OF_CLAIMS = ("other_events", "pass_through")
"""The inputs that hold determined claims."""

INPUT_LABELS = {
    "cpi": Label("The change in CPI for this year", "factor"),
    "cpi_previous": Label("The change in CPI that was used last year", "factor"),
    "cpi_earlier": Label("The change in CPI that was used two years ago", "factor"),
    "x": Label("The X factor", "factor"),
    "wacc": Label("The real WACC", "factor"),
    "uag_receipts_gj": Label("Gas received, in GJ", "number"),
    "uag_daily_metered_gj": Label("Gas withdrawn at daily-metered points, in GJ", "number"),
    "uag_price": Label("The cost of a GJ of unaccounted-for gas", "number"),
    "uag_allowance": Label("The allowance for unaccounted-for gas"),
    "hdd_forecast": Label("Forecast heating degree days in year t-2", "number"),
    "hdd_actual": Label("Actual heating degree days in year t-2", "number"),
    "average_volume_price": Label("The average volume throughput price in year t-2", "number"),
    "licence_fees": Label("Licence fees, actual less forecast"),
    "licence_fees_earlier": Label("Licence fees in year t-3, actual less forecast"),
    "carbon": Label("Carbon costs, actual less forecast"),
    "tax": Label("Relevant taxes, actual less forecast"),
    "other_events": Label("The approved cost of last year's pass-through events"),
    "pass_through": Label("Approved pass-through amounts, with their time value"),
    "carried_forward": Label("CFA, carried from the last period, in base-year dollars"),
    "v_prime_previous": Label("Last year's V'", "factor"),
    "a_prime_previous": Label("Last year's A'", "factor"),
    "pt_prime_previous": Label("Last year's PT'", "factor"),
}


class Year(Working):
    def __init__(self, arrangement: Arrangement, day: date, inputs: ControlInputs) -> None:
        self.arrangement, self.inputs, self._day = arrangement, inputs, day
        self.name = arrangement.year_name(day)
        first = arrangement.tariff_year(arrangement.period.first_day)
        self.number = arrangement.tariff_year(day).first_day.year - first.first_day.year + 1
        """The year's place in the arrangement, counting from 1."""
        super().__init__(f"{arrangement.name} for {self.name}")

    def name_of(self, offset: int) -> str:
        return self.arrangement.year_name(self._day, offset)

    def input(self, name: str, published: Decimal | None = None, clause: str = "") -> Term:
        """Takes an input, or else the figure that the arrangement publishes for it."""
        value: Fraction | None = getattr(self.inputs, name)
        if published is not None and value in (None, Fraction(published)):
            return self.given(name, published, INPUT_LABELS[name], clause)
        if published is not None and value is not None and name not in self:
            self.warnings.append(
                f"{name} is given as {to_places(value, 6).normalize():f}, which is used, "
                f"but the arrangement sets {published} ({clause})"
            )
        return self.given(name, value, INPUT_LABELS[name])

    def nil(self, name: str, clause: str) -> Term:
        """Takes zero for an input that the arrangement fixes at zero this year."""
        if getattr(self.inputs, name):
            self.warnings.append(f"{name} is not used: it is zero for {self.name} ({clause})")
        return self.given(name, Fraction(0), INPUT_LABELS[name], clause)

    def last_years(self, name: str, clause: str) -> Term:
        """Takes last year's adjustment. It is zero until year 3, since the first year has none."""
        return self.input(name) if self.number > 2 else self.nil(name, clause)

    def factors(self) -> Factors:
        return Factors(
            arrangement=self.arrangement.name,
            year=self.name,
            figures=self.figures(),
            notes=tuple(self.warnings),
        )

    def account_for_unused(self) -> None:
        """Warns of each input that no formula took, and refuses one that holds claims."""
        self.figures()  # A missing input is the first thing to mend.
        unused = [name for name in INPUT_LABELS if getattr(self.inputs, name) and name not in self]
        if lost := next((name for name in unused if name in OF_CLAIMS), None):
            taken = [name for name in OF_CLAIMS if name in self]
            advice = "add pass_through to its form, or leave the amount out"
            if taken or self.inputs.years:
                advice = f"give it as {taken[0] if taken else 'the pass_through of its year'}"
            raise RegulationError(
                f"the cap of {self.arrangement.name} has no term for {lost}, so "
                f"${to_places(getattr(self.inputs, lost), 2):,} would be left out: {advice}"
            )
        if unused:
            self.warnings.append(f"Not used in {self.name}: {', '.join(unused)}")
