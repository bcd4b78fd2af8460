"""The kinds of component that have a row of rates for each class."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from math import ceil
from typing import Literal

from haulage_contracts.standing import Terms
from haulage_contracts.values import Name
from haulage_rating.labels import BY_DISTANCE, Label
from haulage_rating.plans.plan import Blocks, Length, Step
from haulage_rating.schedule.blocks import Edges, block_in_words, filled, miscounted
from haulage_rating.schedule.components import READS_A_YEAR, Cell, Component, needed, read_cycle
from haulage_rating.schedule.prices import EXACT, Price, rounded, tidy
from haulage_rating.schedule.sections import Code, Faults, Number, Numbers, out_of_order

DEMAND_UNITS = {"cd_gj": "GJ of CD", "mdq_gj": "GJ of MDQ", "mhq_gj": "GJ of MHQ"}

_ONE_OR_THE_OTHER = "give blocks or distance bands, not both"


class Fixed(Component):
    """A fixed amount for each year, month or day."""

    kind: Literal["fixed"]
    component: Code = Label.FIXED.value
    per: Literal["year", "month", "day"]
    rates: dict[Name, Number]

    @property
    def needs_calendar_months(self) -> bool:
        return self.per == "month"

    def cells(self, tariff_class: str) -> Iterator[Cell]:
        yield Cell("", self.rates[tariff_class], f"$/{self.per}", "", ("rates", tariff_class))

    def steps(self, prices: Mapping[str, Price], terms: Terms, length: Length) -> Iterator[Step]:
        if self.per == "day":
            yield prices[""].line(Decimal(length.days), "day")
        else:
            yield prices[""].line(Decimal(1), self.per, *length.share_of(self.per))


class Throughput(Component):
    """Blocks of energy, whose edges are scaled to the segment, or bands of distance."""

    kind: Literal["throughput"]
    component: Code = Label.THROUGHPUT.value
    up_to_gj: Edges | None = None
    up_to_km: Numbers | None = None
    minimum_gj_a_month: Number | None = None
    rates: dict[Name, Numbers]

    @property
    def needs_calendar_months(self) -> bool:
        return "month" in self._rows or self.minimum_gj_a_month is not None

    @property
    def _rows(self) -> dict[str, tuple[Decimal, ...]]:
        return self.up_to_gj.rows if self.up_to_gj else {"day": ()}

    def faults(self) -> Faults:
        if self.up_to_km is None:
            yield from miscounted(self.rates, next(iter(self._rows.values())))
        elif self.up_to_gj:
            yield ("up_to_km",), _ONE_OR_THE_OTHER
        else:
            yield from out_of_order(self.up_to_km, "up_to_km")
            yield from miscounted(self.rates, self.up_to_km)

    def cells(self, tariff_class: str) -> Iterator[Cell]:
        for index, rate in enumerate(self.rates[tariff_class]):
            if self.up_to_km is None:
                unit, block = "$/GJ", self.up_to_gj.in_words(index) if self.up_to_gj else ""
            else:
                unit, block = "$/GJ/km", block_in_words(self.up_to_km, index, unit="km")
            yield Cell(str(index + 1), rate, unit, block, ("rates", tariff_class, index))

    def steps(self, prices: Mapping[str, Price], terms: Terms, length: Length) -> Iterator[Step]:
        floor_mj = 0
        if self.minimum_gj_a_month:
            floor_mj = _scaled_mj(self.minimum_gj_a_month, Fraction(*length.share_of("month")))
        if self.up_to_km is None:
            yield Blocks(list(prices.values()), self._edges_mj(terms, length), floor_mj)
            return
        distance_km = needed(terms.distance_km, "distance_km", terms)
        for price, km in filled(prices, self.up_to_km, distance_km):
            yield Blocks([price], [], floor_mj, km)

    def _edges_mj(self, terms: Terms, length: Length) -> list[int]:
        rows, year = self._rows, Fraction(*length.share_of("year"))
        if "day" in rows:
            edges, scale = rows["day"], Fraction(length.days)
        elif "month" in rows:
            edges, scale = rows["month"], Fraction(*length.share_of("month"))
        elif "year" in rows:
            edges, scale = rows["year"], year
        else:
            cycle = read_cycle(terms, [per.removesuffix("_read") for per in rows])
            edges, scale = rows[f"{cycle}_read"], year * READS_A_YEAR[cycle]
        return [_scaled_mj(edge, scale) for edge in edges]


class Capacity(Component):
    """Blocks of demand, or bands of distance. The amounts are scaled, and the edges are not."""

    kind: Literal["capacity"]
    component: Code = Label.CAPACITY.value
    of: Literal["cd_gj", "mdq_gj", "mhq_gj"]
    per: Literal["year", "month"]
    above_gj: Number = Decimal(0)
    up_to_gj: Numbers = ()
    up_to_km: Numbers | None = None
    distance_step_km: Number | None = None
    rates: dict[Name, Numbers]

    @property
    def needs_calendar_months(self) -> bool:
        return self.per == "month"

    @property
    def _is_by_distance(self) -> bool:
        return self.up_to_km is not None or self.distance_step_km is not None

    @property
    def _unit(self) -> str:
        return DEMAND_UNITS[self.of] + (BY_DISTANCE if self._is_by_distance else "")

    def faults(self) -> Faults:
        yield from out_of_order(self.up_to_gj, "up_to_gj", start=self.above_gj)
        yield from out_of_order(self.up_to_km or (), "up_to_km")
        if self.up_to_gj and self.up_to_km is not None:
            yield ("up_to_km",), _ONE_OR_THE_OTHER
        else:
            yield from miscounted(self.rates, self.up_to_km or self.up_to_gj)
        if self.distance_step_km == 0:
            yield ("distance_step_km",), "must be above 0"

    def cells(self, tariff_class: str) -> Iterator[Cell]:
        unit = f"$/{self._unit}/{self.per}".replace(BY_DISTANCE, "/km")
        for index, rate in enumerate(self.rates[tariff_class]):
            if self.up_to_km is None:
                block = block_in_words(self.up_to_gj, index, self.above_gj)
            else:
                block = block_in_words(self.up_to_km, index, unit="km")
            yield Cell(str(index + 1), rate, unit, block, ("rates", tariff_class, index))

    def steps(self, prices: Mapping[str, Price], terms: Terms, length: Length) -> Iterator[Step]:
        demand_gj: Decimal = needed(getattr(terms, self.of), self.of, terms)
        km = self._km(terms)
        if self.up_to_km is None:
            blocks = filled(prices, self.up_to_gj, demand_gj, self.above_gj)
            parts = [(price, gj, km) for price, gj in blocks]
        else:
            gj, bands = demand_gj - self.above_gj, filled(prices, self.up_to_km, km)
            parts = [(price, gj, band_km) for price, band_km in bands if gj > 0]
        for price, gj, km in parts:
            quantity = tidy(EXACT.multiply(gj, km), 3)
            yield price.line(quantity, self._unit, *length.share_of(self.per))

    def _km(self, terms: Terms) -> Decimal:
        if not self._is_by_distance:
            return Decimal(1)
        distance_km = needed(terms.distance_km, "distance_km", terms)
        if step_km := self.distance_step_km:
            return step_km * ceil(Fraction(distance_km) / Fraction(step_km))
        return distance_km


ClassComponent = Fixed | Throughput | Capacity


def _scaled_mj(gj: Decimal, scale: Fraction) -> int:
    return rounded(Fraction(gj) * 1000 * scale)
