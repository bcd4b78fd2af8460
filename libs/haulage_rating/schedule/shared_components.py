"""The kinds of component whose rates are the same for every class that pays them."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from haulage_contracts.standing import Terms
from haulage_rating.labels import Label, in_season
from haulage_rating.plans.plan import Blocks, Excess, Length, Step, TopUp
from haulage_rating.schedule.components import READS_A_YEAR, Cell, Component, needed, read_cycle
from haulage_rating.schedule.prices import Price
from haulage_rating.schedule.sections import Code, Faults, Number, Numbers, Section, out_of_order

_STATION_YEAR = "$/station/year"


class ByRuns(Section):
    single: Numbers
    double: Numbers


class ByCycle(Section):
    monthly: Number
    two_monthly: Number | None = None
    quarterly: Number

    @property
    def given(self) -> dict[str, Decimal]:
        return {cycle: rate for cycle, rate in self if rate is not None}


class Metering(Component):
    """A yearly amount for each delivery station, set by its MHQ band and meter runs."""

    kind: Literal["metering"]
    component: Code = Label.METERING.value
    mhq_below_gj: Numbers
    rates: ByRuns

    def faults(self) -> Faults:
        yield from out_of_order(self.mhq_below_gj, "mhq_below_gj")
        bands = len(self.mhq_below_gj) + 1
        for runs, row in self.rates:
            if len(row) != bands:
                yield ("rates", runs), f"{len(row)} rates are given for {bands} bands"

    def cells(self, tariff_class: str) -> Iterator[Cell]:
        starts = (Decimal(0), *self.mhq_below_gj)
        ends = (*(f"to under {edge:f}" for edge in self.mhq_below_gj), "or more")
        for runs, row in self.rates:
            for index, rate in enumerate(row):
                band = f"{runs} run, MHQ {starts[index]:f} {ends[index]} GJ"
                yield Cell(f"{runs}.{index + 1}", rate, _STATION_YEAR, band, ("rates", runs, index))

    def steps(self, prices: Mapping[str, Price], terms: Terms, length: Length) -> Iterator[Step]:
        mhq_gj = needed(terms.mhq_gj, "mhq_gj", terms)
        runs = needed(terms.runs, "runs (single or double)", terms)
        band = 1 + sum(mhq_gj >= edge for edge in self.mhq_below_gj)
        yield _for_stations(prices[f"{runs}.{band}"], terms, length)


class MeterSize(Component):
    """A small meter pays by the year. A large one pays by the GJ, with a minimum for each read."""

    kind: Literal["meter-size"]
    component: Code = Label.METERING.value
    small_up_to_m3h: Number
    small_rate: Number
    large_rate: Number
    large_minimum: ByCycle

    def cells(self, tariff_class: str) -> Iterator[Cell]:
        small, large = (f"meter {side} {self.small_up_to_m3h} m3/h" for side in ("up to", "over"))
        yield Cell("small", self.small_rate, _STATION_YEAR, small, ("small_rate",))
        yield Cell("large", self.large_rate, "$/GJ", large, ("large_rate",))
        for cycle, rate in self.large_minimum.given.items():
            block = f"{large}, least for a {cycle.replace('_', '-')} read"
            yield Cell(f"minimum.{cycle}", rate, "$/station/read", block, ("large_minimum", cycle))

    def steps(self, prices: Mapping[str, Price], terms: Terms, length: Length) -> Iterator[Step]:
        if needed(terms.meter_m3h, "meter_m3h", terms) <= self.small_up_to_m3h:
            yield _for_stations(prices["small"], terms, length)
            return
        cycle = read_cycle(terms, self.large_minimum.given)
        reads = Decimal(READS_A_YEAR[cycle] * (terms.stations or 1))
        minimum = prices[f"minimum.{cycle}"].line(reads, "read", *length.share_of("year"))
        yield Blocks([prices["large"]], [])
        yield TopUp(minimum, (self.label,))


class Station(Component):
    """A yearly amount for each delivery station, at one rate or at a rate for each read cycle."""

    kind: Literal["station"]
    rate: Number | None = None
    rates: ByCycle | None = None

    def faults(self) -> Faults:
        if (self.rate is None) == (self.rates is None):
            yield (), "give either rate, or rates for monthly and quarterly"

    def cells(self, tariff_class: str) -> Iterator[Cell]:
        if self.rate is not None:
            yield Cell("", self.rate, _STATION_YEAR, "", ("rate",))
        for cycle, rate in self.rates.given.items() if self.rates else ():
            block = f"read {cycle.replace('_', '-')}"
            yield Cell(cycle, rate, _STATION_YEAR, block, ("rates", cycle))

    def steps(self, prices: Mapping[str, Price], terms: Terms, length: Length) -> Iterator[Step]:
        yield _for_stations(prices[read_cycle(terms, prices) if self.rates else ""], terms, length)


class Minimum(Component):
    """Tops up the components that it counts to a minimum for the calendar month."""

    kind: Literal["minimum"]
    component: Code = Label.MINIMUM.value
    counts: Annotated[tuple[Code, ...], Field(min_length=1, max_length=50)]
    rate: Number
    staged_rate: Number | None = None

    @property
    def needs_calendar_months(self) -> bool:
        return True

    def cells(self, tariff_class: str) -> Iterator[Cell]:
        yield Cell("", self.rate, "$/month", "", ("rate",))
        if self.staged_rate is not None:
            yield Cell("staged", self.staged_rate, "$/month", "a staged point", ("staged_rate",))

    def steps(self, prices: Mapping[str, Price], terms: Terms, length: Length) -> Iterator[Step]:
        price = prices["staged" if terms.staged and "staged" in prices else ""]
        counts = (*self.counts, *(in_season(label, length.season) for label in self.counts))
        yield TopUp(price.line(Decimal(1), "month", *length.share_of("month")), counts)


class Overrun(Component):
    """A rate for each GJ by which a day's read exceeds the MDQ."""

    kind: Literal["overrun"]
    component: Code = Label.OVERRUN.value
    rate: Number

    def cells(self, tariff_class: str) -> Iterator[Cell]:
        yield Cell("", self.rate, "$/GJ", "a day's gas over the MDQ", ("rate",))

    def steps(self, prices: Mapping[str, Price], terms: Terms, length: Length) -> Iterator[Step]:
        yield Excess(prices[""], needed(terms.mdq_gj, "mdq_gj", terms))


SharedComponent = Metering | MeterSize | Station | Minimum | Overrun


def _for_stations(price: Price, terms: Terms, length: Length) -> Step:
    return price.line(Decimal(terms.stations or 1), "station", *length.share_of("year"))
