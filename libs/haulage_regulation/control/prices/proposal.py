"""Prices that use the cap as fully as rounding allows."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import prod

from haulage_contracts.exact import to_places
from haulage_contracts.notices import ControlInputs, Factors, Tilt
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.control.caps import factors
from haulage_regulation.control.prices.headroom import Limit, filled
from haulage_regulation.control.prices.names import matches, words
from haulage_regulation.control.prices.rows import Lever, PriceTable, Row, indexed_rate
from haulage_regulation.control.rules import ControlRules, rules_of


def best_prices(
    arrangement: Arrangement,
    day: date,
    inputs: ControlInputs,
    table: PriceTable,
    tilts: Sequence[Tilt] = (),
) -> dict[Lever, Decimal]:
    """Finds the best price for each lever of the table."""
    rules = rules_of(arrangement)
    inside = [row for row in table.rows if rules.basket_of(row.family, row.component)]
    limits = factors(arrangement, day, inputs, sum(map(_earned, inside), Fraction(0)))
    if limits["cap"] <= 0:
        raise RegulationError(f"no prices can comply: the cap is {to_places(limits['cap'], 6)}")
    tilted = _tilted(rules, [row.lever for row in table.rows if row.lever], tilts)
    weighed = {row.lever for row in inside if row.quantity and row.share}
    free = {
        lever: Fraction(lever.rate) * tilt
        for lever, tilt in tilted.items()
        if lever in weighed and lever.rate
    }
    found = filled(free, list(_limits(rules, limits, table.rows, free)))
    prices = {lever: to_places(price, lever.places) for lever, price in found.items()}
    for row in table.rows:
        if row.lever and row.lever not in found:
            price = _unweighed(rules, limits, row, row.lever, tilted[row.lever])
            prices[row.lever] = min(price, prices.get(row.lever, price))
    return prices


def propose_table(
    arrangement: Arrangement,
    day: date,
    inputs: ControlInputs,
    table: PriceTable,
    tilts: Sequence[Tilt] = (),
) -> PriceTable:
    """Fills in the proposed prices of a listed table."""
    prices = best_prices(arrangement, day, inputs, table, tilts)
    rows = (replace(row, proposed=prices[row.lever]) if row.lever else row for row in table.rows)
    return PriceTable(tuple(rows))


def _earned(row: Row) -> Fraction:
    return Fraction(row.current) * Fraction(row.quantity)


def _reaches(tilt: Tilt, lever: Lever) -> bool:
    wanted = ((lever.tariff, tilt.tariff), (lever.component, tilt.component))
    return all(pattern is None or matches(name, [pattern]) for name, pattern in wanted)


def _tilted(
    rules: ControlRules, levers: Sequence[Lever], tilts: Sequence[Tilt]
) -> dict[Lever, Fraction]:
    free = [lever for lever in levers if not rules.is_indexed(lever.tariff, lever.component)]
    for tilt in tilts:
        if not any(_reaches(tilt, lever) for lever in free):
            name = " ".join(filter(None, [tilt.tariff, tilt.component]))
            raise RegulationError(f"the tilt of {name} matches no price that is free to move")
    return {
        lever: prod((1 + tilt.by for tilt in tilts if _reaches(tilt, lever)), start=Fraction(1))
        for lever in levers
    }


def _limits(
    rules: ControlRules, limits: Factors, rows: Sequence[Row], free: Collection[Lever]
) -> Iterator[Limit]:
    groups: dict[tuple[str, Hashable], list[Row]] = defaultdict(list)
    for row in rows:
        if basket := rules.basket_of(row.family, row.component):
            groups["cap", basket].append(row)
        if rules.side_constraint.each == "component":
            if row.lever and row.lever in free and row.share:
                yield Limit({row.lever: row.share}, Fraction(row.current) * limits["side_cap"])
        elif basket:
            groups["side_cap", words(row.tariff)].append(row)
    for (cap, _), members in groups.items():
        weights: dict[Lever, Fraction] = defaultdict(Fraction)
        for row in members:
            if row.lever and row.lever in free and row.quantity and row.share:
                weights[row.lever] += row.share * Fraction(row.quantity)
        yield Limit(weights, limits[cap] * sum(map(_earned, members)))


def _unweighed(
    rules: ControlRules, limits: Factors, row: Row, lever: Lever, tilt: Fraction
) -> Decimal:
    """Sets a price that no basket weighs. It follows CPI if it must, and otherwise the cap."""
    if rules.indexed and rules.is_indexed(row.family, row.component):
        return indexed_rate(rules.indexed, row.current, limits["cpi"])
    if not row.current and rules.side_constraint.each == "tariff":
        return lever.rate  # A new component has nothing to follow.
    current = Fraction(row.current) / row.share if lever.rate and row.share else Fraction(0)
    most = current * limits["side_cap"] // lever.step * lever.step
    return to_places(min(current * limits["cap"] * tilt, most), lever.places)
