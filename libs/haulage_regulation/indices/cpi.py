"""The change in CPI between two quarters, always on one base."""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.indices.values import Indices


class CpiChange(NamedTuple):
    base: str
    quarter: str
    number: Decimal
    earlier_quarter: str
    earlier_number: Decimal

    @property
    def ratio(self) -> Fraction:
        return Fraction(self.number) / Fraction(self.earlier_number)

    def __str__(self) -> str:
        return (
            f"{self.number} ({self.quarter}) over {self.earlier_number} ({self.earlier_quarter}), "
            f"base {self.base}"
        )


def quarter_of(day: date, years: int = 0) -> str:
    return f"{day.year + years}-Q{(day.month + 2) // 3}"


def cpi_change(indices: Indices, quarter: str, earlier_quarter: str) -> CpiChange:
    """Compares two quarters on the oldest base that has both, as they were first published."""
    later, earlier = (
        {key.scope: value for key, value in indices.series("cpi") if key.period == wanted}
        for wanted in (quarter, earlier_quarter)
    )
    if absent := [q for q, bases in ((earlier_quarter, earlier), (quarter, later)) if not bases]:
        raise RegulationError(f"cpi for {' and '.join(absent)} is not recorded")
    if not (shared := later.keys() & earlier.keys()):
        raise RegulationError(
            f"cpi for {quarter} is on base {max(later)} and for {earlier_quarter} on base "
            f"{max(earlier)}, and one cannot be divided by the other: record both on one base"
        )
    base = min(shared)
    return CpiChange(base, quarter, later[base], earlier_quarter, earlier[base])


def years_cpi(indices: Indices, arrangement: Arrangement, day: date, offset: int = 0) -> CpiChange:
    """The CPI of the tariff year that holds `day`, or of the one that is `offset` years from it."""
    end = arrangement.cpi_quarter(day, offset)
    return cpi_change(indices, quarter_of(end), quarter_of(end, -1))
