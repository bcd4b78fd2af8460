"""Raises prices together until they meet their limits, then rounds them without passing one."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from haulage_regulation.control.prices.rows import Lever

DRIFT = Fraction(1, 1000)
"""A price may go this far above its even share, to use the room that rounding down has left."""


class Limit(NamedTuple):
    """The levers' prices times their weights must come to no more than `allowed`."""

    weights: Mapping[Lever, Fraction]
    allowed: Fraction


def filled(starts: Mapping[Lever, Fraction], limits: Sequence[Limit]) -> dict[Lever, Fraction]:
    """Raises prices in proportion to `starts` until they meet the limits.

    Each start must be positive, and have a weight in some limit.
    """
    even = _even_shares(starts, limits)
    prices = {lever: even[lever] // lever.step * lever.step for lever in starts}
    room = [
        limit.allowed - sum(weight * prices[lever] for lever, weight in limit.weights.items())
        for limit in limits
    ]
    costs: dict[Lever, dict[int, Fraction]] = {lever: {} for lever in starts}
    for index, limit in enumerate(limits):
        for lever, weight in limit.weights.items():
            costs[lever][index] = weight * lever.step
    dearest_first = sorted(starts, key=lambda lever: -max(costs[lever].values()))
    for rounding_up in (True, False):
        for lever in dearest_first:
            step = lever.step
            if rounding_up:
                wanted = int(prices[lever] < even[lever])
            else:
                wanted = max(0, (even[lever] * (1 + DRIFT) - prices[lever]) // step)
            steps = min(wanted, *(room[index] // cost for index, cost in costs[lever].items()))
            prices[lever] += steps * step
            for index, cost in costs[lever].items():
                room[index] -= steps * cost
    return prices


def _even_shares(
    starts: Mapping[Lever, Fraction], limits: Sequence[Limit]
) -> dict[Lever, Fraction]:
    """Raises all levers by one scale. When a limit is met its levers stop, and the rest go on."""
    shares: dict[Lever, Fraction] = {}
    room = [limit.allowed for limit in limits]
    rising = [
        sum((weight * starts[lever] for lever, weight in limit.weights.items()), Fraction(0))
        for limit in limits
    ]
    while len(shares) < len(starts):
        scales = {index: room[index] / worth for index, worth in enumerate(rising) if worth}
        scale = min(scales.values())
        met = (limits[index] for index in scales if scales[index] == scale)
        stopped = {lever for limit in met for lever in limit.weights if lever not in shares}
        shares |= {lever: starts[lever] * scale for lever in stopped}
        for index in scales:
            for lever in stopped & limits[index].weights.keys():
                room[index] -= limits[index].weights[lever] * shares[lever]
                rising[index] -= limits[index].weights[lever] * starts[lever]
    return shares
