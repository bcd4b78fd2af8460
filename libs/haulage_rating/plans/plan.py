"""A plan is a segment's charge with everything worked out but the energy.

Its steps hold no tariff rules, only constants and integer arithmetic. `lines` evaluates a plan
for one bill, and `bulk` evaluates the same steps for many.
"""

from bisect import bisect_left
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import Literal, NamedTuple, TypeAlias, assert_never

from haulage_contracts.lines import Line
from haulage_contracts.values import dollars
from haulage_rating.labels import BY_DISTANCE
from haulage_rating.schedule.prices import EXACT, Price, half_up, tidy

_GJ_PER_MJ = Decimal("0.001")


class Length(NamedTuple):
    """The days in a segment, and in its tariff year and month, with its season."""

    days: int
    year_days: int
    month_days: int
    """This is zero for a class that is not cut at month ends."""
    season: str = ""
    """This is empty for a class that pays the same all year."""

    def share_of(self, per: Literal["year", "month"]) -> tuple[int, int]:
        return self.days, self.year_days if per == "year" else self.month_days


class Blocks:
    """Energy priced in blocks. Each MJ in block `i` costs `numerators[i] / denominator` cents.

    With `km`, the rates are for each GJ and each of those km.
    """

    def __init__(
        self,
        prices: Sequence[Price],
        edges_mj: Sequence[int],
        floor_mj: int = 0,
        km: Decimal | None = None,
    ) -> None:
        self.km = km
        self.prices = prices
        self.edges_mj = edges_mj
        self.floor_mj = floor_mj
        self.starts_mj = (0, *edges_mj)
        cents_per_mj = [
            Fraction(price.rate) * Fraction(1 if km is None else km) / 10 for price in prices
        ]
        self.denominator = lcm(*(rate.denominator for rate in cents_per_mj))
        self.numerators = [int(rate * self.denominator) for rate in cents_per_mj]
        self.below: list[tuple[Line, ...]] = [()]
        """The lines of the full blocks below each block."""
        for block, edge_mj in enumerate(edges_mj):
            self.below.append(self._up_to(block, edge_mj))

    def lines(self, energy_mj: int) -> tuple[Line, ...]:
        charged_mj = max(energy_mj, self.floor_mj)
        return self._up_to(bisect_left(self.edges_mj, charged_mj), charged_mj)

    def _up_to(self, block: int, energy_mj: int) -> tuple[Line, ...]:
        in_block_mj = energy_mj - self.starts_mj[block]
        if not in_block_mj:
            return self.below[block]
        price = self.prices[block]
        cents = half_up(in_block_mj * self.numerators[block], self.denominator)
        quantity, unit = EXACT.multiply(in_block_mj, _GJ_PER_MJ), "GJ"
        if self.km is not None:
            quantity, unit = tidy(EXACT.multiply(quantity, self.km), 3), unit + BY_DISTANCE
        line = Line(
            price.component, price.key, quantity, unit, price.rate, "1", cents, price.clause
        )
        return (*self.below[block], line)


class TopUp(NamedTuple):
    """Lifts the earlier lines of some components to a minimum."""

    minimum: Line
    counts: tuple[str, ...]

    def lines(self, earlier: Sequence[Line]) -> tuple[Line, ...]:
        least = self.minimum
        counted = sum(line.amount_cents for line in earlier if line.component in self.counts)
        cents = least.amount_cents - counted
        if cents <= 0:
            return ()
        working = (
            f"{least.clause}: {least.quantity} × {least.rate} × {least.fraction}"
            f" = {dollars(least.amount_cents)}, less {dollars(counted)}"
        )
        rate = Decimal(dollars(cents))
        return (
            Line(least.component, least.price, Decimal(1), "top-up", rate, "1", cents, working),
        )


class Excess(NamedTuple):
    """Prices what each day's read takes beyond a limit."""

    price: Price
    limit_gj: Decimal

    def lines(self, daily_mj: Sequence[int]) -> tuple[Line, ...]:
        limit_mj = self.limit_gj * 1000
        excess_mj = sum((mj - limit_mj for mj in daily_mj if mj > limit_mj), Decimal(0))
        return (self.price.line(tidy(excess_mj * _GJ_PER_MJ, 3), "GJ"),) if excess_mj else ()


Step: TypeAlias = Line | Blocks | TopUp | Excess
Plan: TypeAlias = tuple[Step, ...]


def lines(plan: Plan, energy_mj: int, daily_mj: Sequence[int]) -> tuple[Line, ...]:
    result: list[Line] = []
    for step in plan:
        if isinstance(step, Line):
            result.append(step)
        elif isinstance(step, Blocks):
            result += step.lines(energy_mj)
        elif isinstance(step, TopUp):
            result += step.lines(result)
        elif isinstance(step, Excess):
            result += step.lines(daily_mj)
        else:
            assert_never(step)
    return tuple(result)
