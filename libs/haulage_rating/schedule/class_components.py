"""The kinds of component that have a row of rates for each class."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from math import ceil
from typing import Literal

from haulage_contracts.standing import Terms
from haulage_contracts.values import Name
from haulage_rating.labels import Label
from haulage_rating.plans.plan import Blocks, Length, Step
from haulage_rating.schedule.components import READS_A_YEAR, Cell, Component, needed, read_cycle
from haulage_rating.schedule.prices import EXACT, Price, rounded, tidy
from haulage_rating.schedule.sections import Code, Faults, Number, Numbers, Section, out_of_order

DEMAND_UNITS = {"cd_gj": "GJ of CD", "mdq_gj": "GJ of MDQ"}
BY_DISTANCE = " × km"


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


class Edges(Section):
    """The upper edges of all the blocks but the last, in GJ a day, a month or a read."""

    day: Numbers | None = None
    month: Numbers | None = None
    monthly_read: Numbers | None = None
    quarterly_read: Numbers | None = None

    @property
    def rows(self) -> dict[str, tuple[Decimal, ...]]:
        return {per: edges for per, edges in self if edges is not None}

    def faults(self) -> Faults:
        if list(self.rows) not in (["day"], ["month"], ["monthly_read", "quarterly_read"]):
            yield (), "give day, or month, or both monthly_read and quarterly_read"
        elif len({len(edges) for edges in self.rows.values()}) > 1:
            yield (), "monthly_read and quarterly_read must have as many blocks as each other"
        for per, edges in self.rows.items():
            yield from out_of_order(edges, per)


class Throughput(Component):
    """Blocks of energy, whose edges are scaled to the segment."""

    kind: Literal["throughput"]
    component: Code = Label.THROUGHPUT.value
    up_to_gj: Edges | None = None
    minimum_gj_a_month: Number | None = None
    rates: dict[Name, Numbers]

    @property
    def needs_calendar_months(self) -> bool:
        return "month" in self._rows or self.minimum_gj_a_month is not None

    @property
    def _rows(self) -> dict[str, tuple[Decimal, ...]]:
        return self.up_to_gj.rows if self.up_to_gj else {"day": ()}

    def faults(self) -> Faults:
        return _miscounted(self.rates, next(iter(self._rows.values())))

    def cells(self, tariff_class: str) -> Iterator[Cell]:
        for index, rate in enumerate(self.rates[tariff_class]):
            block = "; ".join(
                f"{_block(edges, index)} a {per.replace('_', ' ')}"
                for per, edges in self._rows.items()
                if edges
            )
            yield Cell(str(index + 1), rate, "$/GJ", block, ("rates", tariff_class, index))

    def steps(self, prices: Mapping[str, Price], terms: Terms, length: Length) -> Iterator[Step]:
        rows = self._rows
        if "day" in rows:
            edges, scale = rows["day"], Fraction(length.days)
        elif "month" in rows:
            edges, scale = rows["month"], Fraction(*length.share_of("month"))
        else:
            cycle = read_cycle(terms)
            edges = rows[f"{cycle}_read"]
            scale = Fraction(*length.share_of("year")) * READS_A_YEAR[cycle]
        floor_mj = 0
        if self.minimum_gj_a_month:
            floor_mj = _scaled_mj(self.minimum_gj_a_month, Fraction(*length.share_of("month")))
        yield Blocks(list(prices.values()), [_scaled_mj(edge, scale) for edge in edges], floor_mj)


class Capacity(Component):
    """Blocks of Chargeable Demand or MDQ. The amounts are scaled, and the edges are not."""

    kind: Literal["capacity"]
    component: Code = Label.CAPACITY.value
    of: Literal["cd_gj", "mdq_gj"]
    per: Literal["year", "month"]
    above_gj: Number = Decimal(0)
    up_to_gj: Numbers = ()
    distance_step_km: Number | None = None
    rates: dict[Name, Numbers]

    @property
    def needs_calendar_months(self) -> bool:
        return self.per == "month"

    @property
    def _unit(self) -> str:
        return DEMAND_UNITS[self.of] + (BY_DISTANCE if self.distance_step_km else "")

    def faults(self) -> Faults:
        yield from out_of_order(self.up_to_gj, "up_to_gj", start=self.above_gj)
        yield from _miscounted(self.rates, self.up_to_gj)
        if self.distance_step_km == 0:
            yield ("distance_step_km",), "must be above 0"

    def cells(self, tariff_class: str) -> Iterator[Cell]:
        unit = f"$/{self._unit}/{self.per}".replace(BY_DISTANCE, "/km")
        for index, rate in enumerate(self.rates[tariff_class]):
            block = _block(self.up_to_gj, index, self.above_gj)
            yield Cell(str(index + 1), rate, unit, block, ("rates", tariff_class, index))

    def steps(self, prices: Mapping[str, Price], terms: Terms, length: Length) -> Iterator[Step]:
        demand_gj: Decimal = needed(getattr(terms, self.of), self.of, terms)
        km = Decimal(1)
        if step_km := self.distance_step_km:
            distance_km = needed(terms.distance_km, "distance_km", terms)
            km = step_km * ceil(Fraction(distance_km) / Fraction(step_km))
        starts, ends = (self.above_gj, *self.up_to_gj), (*self.up_to_gj, demand_gj)
        for price, start, end in zip(prices.values(), starts, ends, strict=True):
            if demand_gj > start:
                quantity = tidy(EXACT.multiply(min(demand_gj, end) - start, km), 3)
                yield price.line(quantity, self._unit, *length.share_of(self.per))


ClassComponent = Fixed | Throughput | Capacity


def _scaled_mj(gj: Decimal, scale: Fraction) -> int:
    return rounded(Fraction(gj) * 1000 * scale)


def _block(edges: Sequence[Decimal], index: int, start: Decimal = Decimal(0)) -> str:
    lower = (start, *edges)[index]
    return f"{lower:f} to {edges[index]:f} GJ" if index < len(edges) else f"over {lower:f} GJ"


def _miscounted(rates: Mapping[str, Sequence[Decimal]], edges: Sequence[Decimal]) -> Faults:
    blocks = len(edges) + 1
    for tariff_class, row in rates.items():
        if len(row) != blocks:
            fault = "a rate is missing" if len(row) < blocks else "too many rates"
            yield ("rates", tariff_class), f"{fault}: {len(row)} given for {blocks} blocks"
