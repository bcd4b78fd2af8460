"""One price of a schedule, and the exact arithmetic that makes a line from it."""

from dataclasses import dataclass, field
from decimal import Context, Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, TypeVar

from haulage_contracts.lines import Line
from haulage_rating.schedule.document import Path

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Whole = TypeVar("Whole", int, "NDArray[np.int64]")

# Wide enough that no product of bounded quantities and rates is ever rounded.
EXACT = Context(prec=80)


def half_up(numerator: Whole, denominator: Whole | int) -> Whole:
    return (2 * numerator + denominator) // (2 * denominator)


def rounded(value: Fraction) -> int:
    return half_up(value.numerator, value.denominator)


def tidy(quantity: Decimal, places: int = 0) -> Decimal:
    """Drops trailing zeros beyond `places`, so that equal quantities give identical lines."""
    needed = -int(quantity.normalize(EXACT).as_tuple().exponent)
    return quantity.quantize(Decimal(1).scaleb(-max(places, needed)), context=EXACT)


@dataclass(frozen=True, slots=True)
class Price:
    """One published rate. `tariff_class` and `key` identify it within its schedule."""

    tariff_class: str
    """A class, or a group of prices that classes share, such as `metering` or `ancillary`."""
    key: str
    """The name that a billed line gives in `Line.price`, such as `throughput.2`."""
    component: str
    unit: str
    block: str
    """The block or band that the rate is for, in words. Empty if there is only one."""
    rate: Decimal
    clause: str
    derived: bool = False
    """The rate is a discount on another class's, and moves with it."""
    path: Path = field(default=(), repr=False, compare=False)
    """Where the file states the rate."""

    def line(self, quantity: Decimal, unit: str, days: int = 1, out_of: int = 1) -> Line:
        cents = rounded(Fraction(quantity) * Fraction(self.rate) * 100 * days / out_of)
        fraction = "1" if out_of == 1 else f"{days}/{out_of}"
        return Line(
            self.component, self.key, quantity, unit, self.rate, fraction, cents, self.clause
        )
