"""CPI - X times a variation factor V, as in Jemena's 2010 arrangement, 3.5 A to G."""

from typing import Annotated, Literal

from pydantic import Field

from haulage_rating.schedule.sections import Number, Sentence
from haulage_regulation.control.forms.cpi_x import Cited, Form, Revenues, TargetRate
from haulage_regulation.control.prices.names import Patterns
from haulage_regulation.control.working import Label, Term, total
from haulage_regulation.control.year import Year


class Weather(Cited):
    gj_a_degree_day: Number
    forecast_hdd: Annotated[dict[Sentence, Number], Field(max_length=20)]
    volume_tariffs: Patterns
    throughput_components: Patterns


class VariationFactor(Form):
    kind: Literal["variation-factor"]
    factor: Cited
    uag: TargetRate
    weather: Weather
    licence_fees: Cited
    other_events: Cited

    def adjustments(self, year: Year) -> list[Term]:
        wacc, cpi = 1 + year.input("wacc"), 1 + year.input("cpi")
        rate = Label("The target rate of unaccounted-for gas", "factor")
        uag = (
            year.input("uag_receipts_gj")
            * year.input("uag_price")
            * year.given("uag_target_rate", self.uag.target_rate, rate, self.uag.clause)
        ) - year.input("uag_allowance")
        return [
            year.derive(
                "uag_adjustment", uag * wacc * cpi, Label("U, unaccounted-for gas"), self.uag.clause
            ),
            year.derive(
                "weather_adjustment",
                self._weather(year, wacc, cpi),
                Label("W, weather"),
                self.weather.clause,
            ),
            year.derive(
                "licence_adjustment",
                year.input("licence_fees") * wacc * cpi,
                Label("L, licence fees"),
                self.licence_fees.clause,
            ),
            year.derive(
                "events_adjustment",
                year.input("other_events") * wacc * cpi,
                Label("O, other events"),
                self.other_events.clause,
            ),
        ]

    def cap(self, year: Year, revenues: Revenues) -> Term:
        path, clause = self.price_path(year), self.factor.clause
        share = total(self.adjustments(year)) / (path * revenues.current)
        v_prime = year.derive(
            "v_prime", share, Label("V', the adjustments as a share of revenue", "factor"), clause
        )
        v = (1 + v_prime) / (1 + year.last_years("v_prime_previous", clause))
        return path * year.derive("v", v, Label("V, the variation factor", "factor"), clause)

    def _weather(self, year: Year, wacc: Term, cpi: Term) -> Term:
        if year.number <= 2:  # Year t-2 was before the arrangement began.
            return total([])
        weather = self.weather
        published = weather.forecast_hdd.get(year.name_of(-2))
        mildness = year.input("hdd_forecast", published, weather.clause) - year.input("hdd_actual")
        label = Label("The change in demand for each heating degree day, in GJ", "number")
        sensitivity = year.given("gj_a_degree_day", weather.gj_a_degree_day, label, weather.clause)
        impact = mildness * year.input("average_volume_price") * sensitivity
        return impact * wacc**2 * (1 + year.input("cpi_previous")) * cpi
