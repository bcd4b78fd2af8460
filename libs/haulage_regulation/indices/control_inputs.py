"""Finds each input of a year's price control among the indices, and says where it came from."""

from datetime import date
from fractions import Fraction
from typing import NamedTuple

from haulage_contracts.indices import OBSERVATORY_HILL
from haulage_contracts.notices import Factors
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.control.forms.adjustment_factors import AdjustmentFactors
from haulage_regulation.control.forms.revenue_control import RevenueControl
from haulage_regulation.control.rules import rules_of
from haulage_regulation.indices.cpi import cpi_change, quarter_of, years_cpi
from haulage_regulation.indices.values import Indices, Key
from haulage_regulation.indices.weather import days_in_brief, heating_degree_days

_CPI_OFFSETS = {"cpi": 0, "cpi_previous": -1, "cpi_earlier": -2}


class Found(NamedTuple):
    value: Fraction
    source: str


class InPrices(NamedTuple):
    """The year whose V', or A' and PT', last year's prices still hold."""

    year: str | None
    """This is None if last year's prices hold no such factor."""
    factors: Factors | None = None


class Gatherer:
    """Finds inputs among the indices. If one is missing, `RegulationError` says what to record."""

    def __init__(
        self, arrangement: Arrangement, day: date, indices: Indices, in_prices: InPrices
    ) -> None:
        self._arrangement, self._day, self._indices = arrangement, day, indices
        self._in_prices = in_prices
        self._form = rules_of(arrangement).form

    def input(self, name: str) -> Found:
        """Finds one field of `ControlInputs`."""
        series = name.replace("_", "-")
        # Jemena 2010 adjusts for last year's costs (3.5 D, F), and 2015 for t-2's (11.4.2).
        costs = -2 if isinstance(self._form, AdjustmentFactors) else -1
        match name:
            case "cpi" | "cpi_previous" | "cpi_earlier":
                change = years_cpi(self._indices, self._arrangement, self._day, _CPI_OFFSETS[name])
                return Found(change.ratio - 1, f"cpi {change}")
            case "x" | "wacc":
                return self._recorded(series, self._year(0))
            case "licence_fees" | "carbon" | "tax":
                return self._over_forecast(series, self._year(costs))
            case "licence_fees_earlier":
                return self._over_forecast("licence-fees", self._year(costs - 1))
            case "hdd_actual":
                return self._degree_days()
            case "hdd_forecast" | "average_volume_price":
                return self._recorded(series, self._year(-2))
            case "v_prime_previous" | "a_prime_previous" | "pt_prime_previous":
                return self._carried(name.removesuffix("_previous"))
            case "carried_forward" if isinstance(self._form, RevenueControl):
                return self._recorded(series, self._form.target.carried_forward_in or "")
        return self._recorded(series, self._year(costs))

    def of_year(self, name: str, year: str) -> Found:
        """Finds one of a revenue control's figures for a year of its period."""
        if name != "deflator" or self._has("deflator", year):
            return self._recorded(name.replace("_", "-"), year)
        last_day = self._arrangement.year_named(year).last_day
        base = self._arrangement.tariff_year(self._arrangement.period.first_day, -1).last_day
        try:
            change = cpi_change(self._indices, quarter_of(last_day), quarter_of(base))
        except RegulationError as error:
            raise RegulationError(f"deflator for {year}, as an estimate, since {error}") from None
        return Found(change.ratio, f"cpi {change}")

    def _year(self, offset: int) -> str:
        return self._arrangement.year_name(self._day, offset)

    def _has(self, series: str, year: str) -> bool:
        return self._indices.get(Key(series, self._arrangement.name, year)) is not None

    def _recorded(self, series: str, year: str) -> Found:
        key = Key(series, self._arrangement.name, year)
        if (value := self._indices.get(key)) is None:
            raise RegulationError(str(key))
        return Found(Fraction(value), str(key))

    def _over_forecast(self, series: str, year: str) -> Found:
        pair = (series, f"{series}-forecast")
        if absent := [each for each in pair if not self._has(each, year)]:
            raise RegulationError(f"{' and '.join(absent)} for {year}")
        actual, forecast = (self._recorded(each, year).value for each in pair)
        return Found(actual - forecast, f"{' less '.join(pair)} for {year}")

    def _degree_days(self) -> Found:
        if self._has("hdd", year := self._year(-2)):
            return self._recorded("hdd", year)
        period = self._arrangement.tariff_year(self._day, -2)
        total, missing = heating_degree_days(self._indices, OBSERVATORY_HILL, period)
        if missing:
            others = f" (the other days come to {total})" if len(missing) < period.days else ""
            raise RegulationError(
                f"hdd for {year}, or the temperatures at station {OBSERVATORY_HILL} on "
                f"{days_in_brief(missing, 3)}{others}"
            )
        return Found(Fraction(total), f"temperatures at station {OBSERVATORY_HILL}, {period}")

    def _carried(self, factor: str) -> Found:
        series, (year, factors) = factor.replace("_", "-"), self._in_prices
        for recorded in (self._year(-1), year):
            if recorded and self._has(series, recorded):
                return self._recorded(series, recorded)
        if year is None:
            return Found(Fraction(0), f"the prices of {self._year(-1)} hold none")
        for figure in factors.figures if factors else ():
            if figure.name == factor:
                return Found(figure.value, f"the adjustment for {year}")
        raise RegulationError(f"{series} for {year}, or that year's adjustment with its revenue")
