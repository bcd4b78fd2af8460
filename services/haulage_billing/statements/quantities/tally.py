"""Adds billed lines up by tariff class, price and quarter."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, pairwise

from haulage_contracts.exact import to_places
from haulage_contracts.lines import Line, Segment
from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.quantities import BilledQuantity
from haulage_rating import Version
from haulage_rating.schedule.prices import EXACT
from haulage_rating.transmission.injections import TRUE_UP
from haulage_regulation.control import quantity_sold

PLACES = 6
_MOST_PENDING = 10_000


@dataclass(slots=True)
class _Alike:
    """Lines that differ only in quantity. Adding these first spares a fraction for each."""

    segment: Segment
    line: Line
    quantity: Decimal = Decimal(0)
    cents: int = 0


@dataclass(slots=True)
class _Sum:
    unit: str = ""
    quarters: list[Fraction] = field(default_factory=lambda: [Fraction(0)] * 4)
    cents: Fraction = Fraction(0)


class Tally:
    """A segment that crosses a quarter's end is shared by days."""

    def __init__(self, year: Period, schedule_of: Callable[[str], Version]) -> None:
        self._year, self._schedule_of = year, schedule_of
        starts = [_months_on(year.first_day, months) for months in range(0, 13, 3)]
        self._quarters = [Period(first, after - ONE_DAY) for first, after in pairwise(starts)]
        self._pending: dict[tuple[object, ...], _Alike] = {}
        self._sums: dict[tuple[str, str], _Sum] = defaultdict(_Sum)
        self._energy_mj: dict[Period, int] = defaultdict(int)

    def add(self, segment: Segment) -> None:
        days = Period(segment.first_day, segment.last_day)
        if not days.overlaps(self._year):
            return
        self._energy_mj[days] += segment.energy_mj
        for line in segment.lines:
            kind = (line.price, line.rate, line.fraction, line.quantity < 0)
            key = (days, segment.version, segment.tariff_class, *kind)
            if (alike := self._pending.get(key)) is None:
                alike = self._pending[key] = _Alike(segment, line)
            alike.quantity = EXACT.add(alike.quantity, line.quantity)
            alike.cents += line.amount_cents
        if len(self._pending) > _MOST_PENDING:
            self._share_out()

    @property
    def billed(self) -> Period | None:
        """The days of metered gas, since a shipper's instalments are billed ahead of it."""
        if not (metered := self._metered()):
            return None
        return Period(metered[0].first_day, max(days.last_day for days in metered))

    @property
    def gap_days(self) -> int:
        metered = self._metered()
        reached = accumulate((days.last_day for days in metered), max)
        gaps = zip(reached, metered[1:], strict=False)
        return sum(max((later.first_day - last).days - 1, 0) for last, later in gaps)

    @property
    def energy_mj(self) -> int:
        parts = (mj * _share(days, self._year) for days, mj in self._energy_mj.items())
        return _whole(sum(parts, Fraction(0)))

    @property
    def revenue_cents(self) -> int:
        self._share_out()
        return sum(_whole(each.cents) for each in self._sums.values())

    def quantities(self) -> Iterator[BilledQuantity]:
        """The running total is what is rounded, so the quarters add up to the year."""
        self._share_out()
        for (tariff, component), each in sorted(self._sums.items()):
            if component != TRUE_UP:
                running = accumulate(each.quarters, initial=Fraction(0))
                edges = (to_places(so_far, PLACES) for so_far in running)
                first, second, third, fourth = (upper - lower for lower, upper in pairwise(edges))
                yield BilledQuantity(
                    tariff=tariff,
                    component=component,
                    unit=each.unit,
                    quarters=(first, second, third, fourth),
                    revenue_cents=_whole(each.cents),
                )

    def _metered(self) -> list[Period]:
        metered = [days for days, energy_mj in self._energy_mj.items() if energy_mj]
        return sorted(days.within(self._year) for days in metered or self._energy_mj)

    def _share_out(self) -> None:
        for alike in self._pending.values():
            segment, line = alike.segment, replace(alike.line, quantity=alike.quantity)
            days = Period(segment.first_day, segment.last_day)
            total = self._sums[segment.tariff_class, line.price]
            total.cents += alike.cents * _share(days, self._year)
            if line.price == TRUE_UP:  # It moves money from November to December, and has no price.
                continue
            price = self._schedule_of(segment.version).price(segment.tariff_class, line.price)
            sold, total.unit = quantity_sold(line, price), price.unit
            for number, quarter in enumerate(self._quarters):
                if days.overlaps(quarter):
                    total.quarters[number] += sold * _share(days, quarter)
        self._pending.clear()


def _share(days: Period, part: Period) -> Fraction:
    return Fraction(days.within(part).days, days.days)


def _whole(value: Fraction) -> int:
    return int(to_places(value, 0))


def _months_on(first_day: date, months: int) -> date:
    years, month = divmod(first_day.month - 1 + months, 12)
    return date(first_day.year + years, month + 1, 1)
