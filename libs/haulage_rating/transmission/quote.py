"""Prices some days of flows under one version, with what each line's gas was matched to."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Literal, NamedTuple

from haulage_contracts.flows import ShipperDay
from haulage_contracts.lines import Line
from haulage_contracts.periods import Period
from haulage_rating.transmission.peaks import annual_lines, peak_days, peak_injections
from haulage_rating.transmission.rate import rate_transmission
from haulage_rating.transmission.schedule import TransmissionSchedule
from haulage_rating.transmission.withdrawals import (
    PricedMatch,
    withdrawal_matches,
    withdrawal_usages,
)

_MatchedMj = dict[tuple[str, str], Counter[str | None]]


class QuotedLine(NamedTuple):
    shipper: str
    charge: Literal["withdrawal", "injection"]
    period: Period
    zone: str
    line: Line
    matched_mj: Counter[str | None]
    """The line's gas, by the zone that it was matched to. The key None is for unmatched gas."""


class FlowsQuote:
    """Monthly withdrawal charges, and annual injection charges on the peak days among the days."""

    def __init__(self, schedule: TransmissionSchedule, days: Sequence[ShipperDay]) -> None:
        self._schedule, self._days = schedule, days
        years = sorted({day.gas_day.year for day in days})
        self.peak_days = {year: peaks for year in years if (peaks := peak_days(days, year))}

    def matches(self) -> Iterator[tuple[str, PricedMatch]]:
        """Gives each day's matches, with the shipper who withdrew the gas."""
        for usage in withdrawal_usages(self._days):
            for priced in withdrawal_matches([(usage.period, self._schedule)], usage):
                yield usage.shipper, priced

    def lines(self) -> Iterator[QuotedLine]:
        yield from self._withdrawals()
        for year, peaks in self.peak_days.items():
            yield from self._injections(year, peaks)

    def _withdrawals(self) -> Iterator[QuotedLine]:
        for usage in withdrawal_usages(self._days):
            versions = [(usage.period, self._schedule)]
            matched: _MatchedMj = defaultdict(Counter)
            for match, _, prices in withdrawal_matches(versions, usage):
                for price in prices:
                    matched[match.zone, price.key][match.injection_zone] += match.energy_mj
            for segment in rate_transmission(versions, usage):
                zone, period = segment.tariff_class, usage.priced_over
                for line in segment.lines:
                    sources = matched[zone, line.price]
                    yield QuotedLine(usage.shipper, "withdrawal", period, zone, line, sources)

    def _injections(self, year: int, peaks: dict[str, tuple[date, ...]]) -> Iterator[QuotedLine]:
        on_a_peak = {day for days in peaks.values() for day in days}
        by_injector: dict[str, list[ShipperDay]] = defaultdict(list)
        for day in self._days:
            if day.gas_day in on_a_peak:
                for injector in {gas.injector for gas in day.injections}:
                    by_injector[injector].append(day)
        period = Period(date(year, 1, 1), date(year, 12, 31))
        for shipper, days in sorted(by_injector.items()):
            injections = list(peak_injections(self._schedule, shipper, peaks, days))
            matched: _MatchedMj = defaultdict(Counter)
            for _, zone, matched_zone, energy_mj in injections:
                price = self._schedule.injection_price(zone, matched_zone)
                matched[zone, price.key][matched_zone] += energy_mj
            for zone, lines in annual_lines(self._schedule, injections).items():
                for line in lines:
                    ends = matched[zone, line.price]
                    yield QuotedLine(shipper, "injection", period, zone, line, ends)
