"""The table that a notice is tested on: each price before and after, with its quantity."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from haulage_contracts.exact import to_places
from haulage_regulation.control.rules import Indexed


class Lever(NamedTuple):
    """A figure that a schedule states. It sets the proposed price of one row or of several."""

    tariff: str
    component: str
    rate: Decimal
    """The rate that a proposal starts from."""
    places: int

    @property
    def step(self) -> Fraction:
        return Fraction(1, 10**self.places)


@dataclass(frozen=True, slots=True)
class Row:
    tariff: str
    component: str
    current: Decimal
    proposed: Decimal | None
    quantity: Decimal
    family: str
    """The tariff that decides the basket: a new tariff's parent, or else its own."""
    lever: Lever | None
    """A component that is withdrawn has no lever."""
    share: Fraction = Fraction(1)
    """The proposed price over its lever's: less than 1 for a discount."""


@dataclass(frozen=True, slots=True)
class PriceTable:
    rows: tuple[Row, ...]
    warnings: tuple[str, ...] = ()


def places_of(price: Decimal) -> int:
    return max(0, -int(price.as_tuple().exponent))


def indexed_price(rule: Indexed, current: Decimal, cpi: Fraction, places: int) -> Decimal:
    """Moves a price by CPI, and rounds it by the arrangement's rule or else to `places`."""
    exact = Fraction(current) * (1 + cpi)
    steps = (step.places for step in rule.rounding if step.below is None or exact < step.below)
    return to_places(exact, next(steps, places))


def indexed_rate(rule: Indexed, current: Decimal, cpi: Fraction) -> Decimal:
    """Returns the indexed price as a schedule writes it, with no fewer places than it had."""
    price = indexed_price(rule, current, cpi, places_of(current))
    return to_places(Fraction(price), max(places_of(price), places_of(current)))
