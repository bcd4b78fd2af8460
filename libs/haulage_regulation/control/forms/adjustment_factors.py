"""CPI - X times factors A and PT, as in the draft decision on Jemena 2015-20, 11.4.1 to 11.4.3."""

from typing import Literal

from haulage_rating.schedule.sections import Number, Section, Sentence
from haulage_regulation.arrangement import RegulationError
from haulage_regulation.control.forms.cpi_x import Cited, Form, Revenues, one_year_factor
from haulage_regulation.control.working import Label, Term
from haulage_regulation.control.year import Year


class Transition(Section):
    """A year t-2 that fell under the arrangement before, and has rules of its own."""

    year: Sentence
    uag_rate: Number


class Automatic(Cited):
    daily_metered_uag_rate: Number
    other_uag_rate: Number
    transition: Transition | None = None


class AdjustmentFactors(Form):
    kind: Literal["adjustment-factors"]
    automatic: Automatic
    pass_through: Cited

    def adjustments(self, year: Year) -> list[Term]:
        transition, clause = self.automatic.transition, self.automatic.clause
        wacc, licence = 1 + year.input("wacc"), year.input("licence_fees")
        receipts = year.input("uag_receipts_gj")
        if transition and transition.year == year.name_of(-2):
            # As printed, it is the later year's fees that are escalated.
            escalated = licence * wacc**2 * (1 + year.input("cpi_earlier"))
            both = year.input("licence_fees_earlier") + escalated
            licence = year.derive("licence_amount", both, Label("L, for two years"), clause)
            lost = receipts * self._rate(year, "uag_target_rate", transition.uag_rate, "all gas")
            carbon = year.nil("carbon", clause)
        else:
            lost, carbon = self._benchmark_gj(year, receipts), year.input("carbon")
        cost = year.input("uag_price") * lost - year.input("uag_allowance")
        uag = year.derive("uag_amount", cost, Label("U, unaccounted-for gas"), clause)
        costs = licence + uag + carbon + year.input("tax")
        amount = costs * wacc**2 * (1 + year.input("cpi_previous"))
        label = Label("L, U, carbon and tax, with their time value")
        return [
            year.derive("automatic_adjustment", amount, label, clause),
            year.input("pass_through"),
        ]

    def cap(self, year: Year, revenues: Revenues) -> Term:
        path = self.price_path(year)
        automatic, approved = self.adjustments(year)
        share = automatic / ((1 - self.x_factor(year)) * revenues.current)
        clause = self.automatic.clause
        a = 1 + one_year_factor(year, "a", share, "the automatic adjustment", clause)
        share = approved / (path * a * revenues.current)
        pt = 1 + one_year_factor(year, "pt", share, "the pass-through", self.pass_through.clause)
        return path * a * pt

    def _benchmark_gj(self, year: Year, receipts: Term) -> Term:
        daily, rates = year.input("uag_daily_metered_gj"), self.automatic
        if ((receipts - daily).value or 0) < 0:
            raise RegulationError("uag_daily_metered_gj is more than uag_receipts_gj")
        daily_rate = self._rate(
            year, "uag_daily_metered_rate", rates.daily_metered_uag_rate, "daily-metered gas"
        )
        other_rate = self._rate(year, "uag_other_rate", rates.other_uag_rate, "other gas")
        return daily_rate * daily + other_rate * (receipts - daily)

    def _rate(self, year: Year, name: str, rate: Number, gas: str) -> Term:
        label = Label(f"The target rate of unaccounted-for gas, on {gas}", "factor")
        return year.given(name, rate, label, self.automatic.clause)
