"""Sums effective degree days over periods, in thousandths."""

from collections.abc import Mapping
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

import numpy as np

from haulage_rating.plans.bulk import Integers

CARRIED_DAYS = 7
"""A missing day takes the day before's (NSW procedures, attachment 2). The limit is our own."""
UNKNOWN = -1


class DegreeDays:
    """Areas are numbered from 1. Area 0 has no degree days."""

    def __init__(self, by_area: Mapping[str, Mapping[date, Decimal]]) -> None:
        self.areas = {name: number for number, name in enumerate(by_area, start=1)}
        ordinals = [day.toordinal() for values in by_area.values() for day in values] or [0]
        self._origin = min(ordinals)
        days = np.arange(max(ordinals) - self._origin + 1 + CARRIED_DAYS)
        self._sums = np.zeros((len(by_area) + 1, len(days) + 1), np.int64)
        self._known = np.zeros_like(self._sums)
        for number, values in enumerate(by_area.values(), start=1):
            given = np.full(len(days), UNKNOWN)
            for day, edd in values.items():
                thousandths = (edd * 1000).to_integral_value(ROUND_HALF_UP)
                given[day.toordinal() - self._origin] = int(thousandths)
            latest = np.maximum.accumulate(np.where(given >= 0, days, -CARRIED_DAYS - 1))
            is_known = days - latest <= CARRIED_DAYS
            self._sums[number, 1:] = np.cumsum(given[np.maximum(latest, 0)] * is_known)
            self._known[number, 1:] = np.cumsum(is_known)

    def over(self, area: Integers, first_day: Integers, last_day: Integers) -> Integers:
        """Gives `UNKNOWN` for a period that lacks a day."""
        width = self._sums.shape[1] - 1
        start = np.clip(first_day - self._origin, 0, width)
        stop = np.clip(last_day - self._origin + 1, 0, width)
        is_whole = self._known[area, stop] - self._known[area, start] == last_day - first_day + 1
        return np.where(is_whole, self._sums[area, stop] - self._sums[area, start], UNKNOWN)
