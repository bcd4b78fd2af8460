"""A chart's geometry, in per cent of its plot, so that it fits any screen.

Floats place the shapes. Every figure that a person reads is written from the exact value.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from math import ceil, floor
from typing import NamedTuple

_GRID_LINES = 4


class Piece(NamedTuple):
    value: Decimal
    tone: str
    """A colour's class in the style sheet."""
    title: str


class Column(NamedTuple):
    """A stack of pieces, between two positions on the horizontal axis."""

    start: float
    end: float
    pieces: Sequence[Piece]


class Tick(NamedTuple):
    place: float
    label: str


class Bar(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    tone: str
    title: str


@dataclass(frozen=True)
class Chart:
    bars: list[Bar]
    across: list[Tick]
    up: list[Tick]
    legend: dict[str, str]
    """Each tone's meaning."""


def plot(
    columns: Sequence[Column],
    across: Sequence[Tick],
    legend: dict[str, str],
    *,
    unit: str = "",
    least_step: Decimal = Decimal("0.001"),
) -> Chart:
    left, right = min(c.start for c in columns), max(c.end for c in columns)
    margin = (right - left) / 100
    left, span = left - margin, right - left + 2 * margin
    high = max(sum((p.value for p in c.pieces if p.value > 0), Decimal()) for c in columns)
    low = min(sum((p.value for p in c.pieces if p.value < 0), Decimal()) for c in columns)
    step = _round_step(max((high - low) / _GRID_LINES, least_step))
    levels = [step * n for n in range(floor(low / step), max(ceil(high / step), 1) + 1)]

    def x(place: float) -> float:
        return round(100 * (place - left) / span, 3)

    def y(value: Decimal) -> float:
        return round(float(100 * (levels[-1] - value) / (levels[-1] - levels[0])), 3)

    bars = []
    for start, end, pieces in columns:
        reached = {True: Decimal(), False: Decimal()}
        for value, tone, title in pieces:
            ends = y(reached[value > 0]), y(reached[value > 0] + value)
            reached[value > 0] += value
            # A sliver, so that a few sites beside a million can still be seen.
            height = round(max(abs(ends[0] - ends[1]), 0.6), 3)
            top = round(max(ends) - height, 3)
            if value:
                bars.append(Bar(x(start), top, round(x(end) - x(start), 3), height, tone, title))
    return Chart(
        bars,
        [Tick(x(place), label) for place, label in across],
        [Tick(y(level), _brief(level, unit)) for level in levels],
        legend,
    )


def thinned(ticks: Sequence[Tick], most: int = 12) -> Sequence[Tick]:
    return ticks[:: max(ceil(len(ticks) / most), 1)]


def _round_step(rough: Decimal) -> Decimal:
    power = Decimal(1).scaleb(rough.adjusted())
    return next(power * n for n in (1, 2, 5, 10) if power * n >= rough)


def _brief(value: Decimal, unit: str) -> str:
    shift, suffix = next(
        ((n, s) for n, s in ((9, "b"), (6, "m"), (3, "k")) if abs(value) >= 10**n), (0, "")
    )
    return f"{'−' if value < 0 else ''}{unit}{abs(value).scaleb(-shift).normalize():f}{suffix}"
