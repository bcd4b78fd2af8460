"""Comparisons of a point's facts, such as `business_use = no or annual_gj < 10000`."""

import operator
import re
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from haulage_contracts.standing import Standing
from haulage_rating.spelling import hint

FACTS = (
    "annual_gj", "domestic_percent", "peak_hourly_gj", "curtailable_percent",
    "cd_gj", "mdq_gj", "mhq_gj", "meter_m3h", "distance_km",
    "business_use", "load_shedding", "boundary_metered", "residential_generation", "grandfathered",
)  # fmt: skip

_SIGNS: dict[str, Callable[[Fraction, Fraction], bool]] = {
    "<=": operator.le,
    ">=": operator.ge,
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
}
_NUMBER = r"[0-9]{1,9}(?:\.[0-9]{1,9})?"
_SIDE = re.compile(rf"({_NUMBER}|[a-zA-Z]\w*)(?: ?\* ?({_NUMBER}))?(?: ?/ ?({_NUMBER}))?")


class Side(NamedTuple):
    """One side of a comparison: a fact times a factor, or the factor alone. Yes is 1, and no 0."""

    fact: str | None
    factor: Fraction

    def value(self, standing: Standing) -> Fraction | None:
        if self.fact is None:
            return self.factor
        fact = getattr(standing, self.fact)
        return None if fact is None else Fraction(fact) * self.factor


class Condition(NamedTuple):
    """Comparisons joined by `or`. The condition holds if any of them does."""

    comparisons: tuple[tuple[Side, str, Side], ...]
    facts: tuple[str, ...]

    def holds(self, standing: Standing) -> bool | None:
        """Tests a point's facts. Returns None if the answer rests on a fact that is not given."""
        answer: bool | None = False
        for left, sign, right in self.comparisons:
            first, second = left.value(standing), right.value(standing)
            if first is None or second is None:
                answer = None
            elif _SIGNS[sign](first, second):
                return True
        return answer


@lru_cache(maxsize=1024)
def condition(text: str) -> Condition:
    comparisons = []
    for comparison in text.split(" or "):
        parts = re.split(f"({'|'.join(_SIGNS)})", comparison)
        if len(parts) != 3:
            raise ValueError("expected a comparison, such as annual_gj >= 10000")
        comparisons.append((_side(parts[0]), parts[1], _side(parts[2])))
    facts = [side.fact for left, _, right in comparisons for side in (left, right) if side.fact]
    if not facts:
        raise ValueError("the test names no fact")
    return Condition(tuple(comparisons), tuple(dict.fromkeys(facts)))


def _side(text: str) -> Side:
    match = _SIDE.fullmatch(text.strip())
    if not match or not Fraction(match[3] or 1):
        raise ValueError(f"cannot read `{text.strip()}`; write a side as in annual_gj * 1.33 / 365")
    word, factor = match[1], Fraction(match[2] or 1) / Fraction(match[3] or 1)
    if word in FACTS:
        return Side(word, factor)
    if word in ("yes", "no"):
        return Side(None, Fraction(word == "yes"))
    if word[0].isdigit():
        return Side(None, Fraction(word) * factor)
    raise ValueError(f"{word} is not a fact; {hint(word, FACTS)}")
