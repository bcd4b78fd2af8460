"""Which CPI figures are believable on a base, judged by the published series."""

from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from functools import cache

from haulage_regulation.arrangement import RegulationError
from haulage_regulation.indices.values import Key, published_cpi

_LEEWAY = Decimal("1.1")
_SAME_SERIES = Decimal("0.01")
# Where nothing is published, a quarter's growth is taken to be within these. Prices rose faster
# in the 1950s and 1970s than they have since.
_LEAST_GROWTH = Decimal("0.995")
_MOST_GROWTH_BEFORE = Decimal("1.045")
_MOST_GROWTH_AFTER = Decimal("1.02")


def check_on_base(base: str, quarter: str, figure: Decimal) -> None:
    """Raises `RegulationError` if the figure is far from any that the base could have."""
    least, most = _bounds(base, quarter)
    if least <= figure <= most:
        return
    published = published_cpi().get(Key("cpi", base, quarter))
    expected = f"is {published}" if published else f"would be from {least:.1f} to {most:.1f}"
    fitting = [other for other in _bases() if _fits(other, quarter, figure)]
    advice = f"it fits the base {fitting[0]}" if fitting else "check the figure and its base"
    raise RegulationError(
        f"cpi of {figure:f} for {quarter} is far off the base {base}, on which it {expected}; "
        f"{advice}"
    )


def base_of(figures: Mapping[str, Decimal]) -> str | None:
    """Returns the base that a run of quarters' figures is on, if they show it."""
    published = published_cpi()
    votes = Counter(
        base
        for base in _bases()
        for quarter, figure in figures.items()
        if (known := published.get(Key("cpi", base, quarter)))
        and abs(figure / known - 1) <= _SAME_SERIES
    )
    if votes and (best := votes.most_common(1)[0])[1] > 2:
        return best[0]
    for year in sorted({int(quarter[:4]) for quarter in figures}):
        quarters = (f"{year}-Q3", f"{year}-Q4", f"{year + 1}-Q1", f"{year + 1}-Q2")
        total = sum((figures.get(quarter, Decimal(0)) for quarter in quarters), Decimal(0))
        if abs(total - 400) <= Decimal("0.2"):  # A base year averages 100.
            return f"{year}-{(year + 1) % 100:02}"
    fitting = [b for b in _bases() if all(_fits(b, *each) for each in figures.items())]
    return fitting[0] if len(fitting) == 1 else None


def _fits(base: str, quarter: str, figure: Decimal) -> bool:
    least, most = _bounds(base, quarter)
    return least <= figure <= most


def _bounds(base: str, quarter: str) -> tuple[Decimal, Decimal]:
    start, end = _middle_of(base), _number(quarter)
    least, most = _growth(min(start, end), max(start, end))
    if end < start:
        least, most = 1 / most, 1 / least
    return 100 * least / _LEEWAY, 100 * most * _LEEWAY


def _growth(start: int, end: int) -> tuple[Decimal, Decimal]:
    """Returns the least and the most by which prices can have grown between two quarters."""
    levels = _levels()
    first, last = min(levels), max(levels)
    known = levels[min(max(end, first), last)] / levels[min(max(start, first), last)]
    before, after = min(end, first) - min(start, first), max(end, last) - max(start, last)
    most = known * _MOST_GROWTH_BEFORE**before * _MOST_GROWTH_AFTER**after
    return known * _LEAST_GROWTH ** (before + after), most


def _middle_of(base: str) -> int:
    """A base is a financial year, such as 2011-12, or a month, such as 2025-09."""
    year, rest = int(base[:4]), int(base[5:])
    is_month = 1 <= rest <= 12 and rest != (year + 1) % 100
    return year * 4 + ((rest - 1) // 3 if is_month else 3)


def _number(quarter: str) -> int:
    return int(quarter[:4]) * 4 + int(quarter[-1]) - 1


@cache
def _bases() -> list[str]:
    return sorted({key.scope for key in published_cpi()})


@cache
def _levels() -> dict[int, Decimal]:
    """The newest base has every published quarter."""
    newest = _bases()[-1]
    return {_number(key.period): v for key, v in published_cpi().items() if key.scope == newest}
