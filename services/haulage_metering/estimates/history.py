"""The actual reads of every point, and what they say of its load."""

from datetime import date
from typing import NamedTuple

import numpy as np

from haulage_metering.estimates.days import DAYS
from haulage_metering.estimates.degree_days import DegreeDays
from haulage_rating.plans.bulk import Integers
from haulage_rating.schedule.prices import half_up

YEAR = 365
NONE = -1
_WIDENED_DAYS = 7
_WORSE = 2**60
_MOST_SENSITIVITY = 10**9 - 1  # The market's field is N(9,2).
_MONTHS = (np.arange(DAYS) - date(1970, 1, 1).toordinal()).astype("datetime64[D]")
_SEASON = ((_MONTHS.astype("datetime64[M]").astype(np.int32) - 3) // 6).astype(np.int16)
"""Each day's season. Even numbers are winters, which run from 1 April to 30 September."""


class Load(NamedTuple):
    """Each array has a row for each point asked about. A point with no load has a `NONE` base."""

    base: Integers
    """In tenths of an MJ a day."""
    sensitivity: Integers
    """In hundredths of an MJ for each effective degree day."""
    summer: Integers
    """The read that gave the base load."""
    winter: Integers


class History:
    """Reads are in order of point and day, and never overlap. Read 0 belongs to no point."""

    def __init__(self, first_key: Integers, last_key: Integers, energy_mj: Integers) -> None:
        self._first_key = np.concatenate(([-DAYS + 100], first_key))
        self._last_key = np.concatenate(([-DAYS + 100], last_key))
        self.energy_mj = np.concatenate(([0], energy_mj))
        self.point, self.first_day = np.divmod(self._first_key, DAYS)
        self.last_day = self._last_key % DAYS
        self.days = self.last_day - self.first_day + 1
        self._mj_before = np.cumsum(self.energy_mj) - self.energy_mj
        self._days_before = np.cumsum(self.days) - self.days

    def before(self, point: Integers, day: Integers) -> Integers:
        """Each point's latest read that ends before a day, or `NONE`."""
        read = np.searchsorted(self._last_key, point * DAYS + day) - 1
        return np.where(self.point[read] == point, read, NONE)

    def after(self, point: Integers, day: Integers) -> Integers:
        read = np.minimum(np.searchsorted(self._last_key, point * DAYS + day), len(self.point) - 1)
        return np.where(self.point[read] == point, read, NONE)

    def used_mj(self, point: Integers, first_day: Integers, last_day: Integers) -> Integers:
        """Shares reads by days. It gives `NONE` unless every day was read."""
        mj_before, days_before = self._through(point * DAYS + first_day - 1)
        mj, days = self._through(point * DAYS + last_day)
        return np.where(days - days_before == last_day - first_day + 1, mj - mj_before, NONE)

    def load(self, latest: Integers, area: Integers, weather: DegreeDays) -> Load:
        """Fits the reads that end in the 12 months up to each `latest` read (NSW, A2.1)."""
        summer, winter = np.zeros_like(latest), np.zeros_like(latest)
        least, most = np.full_like(latest, 2 * _WORSE), np.full_like(latest, NONE)
        year_ago = self._last_key[latest] - YEAR
        oldest = np.searchsorted(self._first_key, self.point[latest] * DAYS)
        has_a_year = self._first_key[oldest] <= year_ago + 1
        rows = np.flatnonzero((latest != NONE) & has_a_year)
        read = latest[rows]
        while len(rows):
            first, last, mj = self.first_day[read], self.last_day[read], self.energy_mj[read]
            is_inside = _SEASON[first] == _SEASON[last]
            season = np.where(is_inside, _SEASON[first], _SEASON[first + _WIDENED_DAYS])
            is_near = is_inside | (season == _SEASON[last - _WIDENED_DAYS])
            # A read that needs its season widened counts only if none lies wholly inside.
            rank = half_up(mj * 10, self.days[read]) + _WORSE * ~is_inside
            best = is_near & (season % 2 == 1) & (rank < least[rows])
            least[rows[best]], summer[rows[best]] = rank[best], read[best]
            rank = mj + _WORSE * is_inside
            best = is_near & (season % 2 == 0) & (rank > most[rows])
            most[rows[best]], winter[rows[best]] = rank[best], read[best]
            goes_on = self._last_key[read - 1] > year_ago[rows]
            rows, read = rows[goes_on], read[goes_on] - 1
        base = half_up(self.energy_mj[summer] * 10, self.days[summer])
        edd = weather.over(area, self.first_day[winter], self.last_day[winter])
        heating = np.maximum(self.energy_mj[winter] * 10 - base * self.days[winter], 0)
        sensitivity = half_up(heating * 10_000, np.maximum(edd, 1)) * (edd > 0)
        base[(summer == 0) | (winter == 0) | (edd < 0)] = NONE
        return Load(base, np.minimum(sensitivity, _MOST_SENSITIVITY), summer, winter)

    def _through(self, key: Integers) -> tuple[Integers, Integers]:
        """The running totals of energy and of days read, to the end of a day."""
        read = np.searchsorted(self._first_key, key, "right") - 1
        days = np.minimum(key - self._first_key[read] + 1, self.days[read])
        share = half_up(self.energy_mj[read] * days, self.days[read])
        return self._mj_before[read] + share, self._days_before[read] + days
