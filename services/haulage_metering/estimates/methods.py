"""Estimates each period by the first method that its point and the weather allow."""

from typing import NamedTuple

import numpy as np

from haulage_contracts.values import MAX_ENERGY_MJ
from haulage_metering.estimates.degree_days import DegreeDays
from haulage_metering.estimates.history import NONE, YEAR, History, Load
from haulage_rating.plans.bulk import Integers
from haulage_rating.schedule.prices import half_up

METHODS = {
    "own-load": "The point's base load and temperature sensitivity, on degree days",
    "last-year": "The same days in the last year that was read",
    "class-load": "The class's mean base load and temperature sensitivity, on degree days",
    "nearest-read": "The daily mean of the point's nearest actual read",
    "class-last-year": "The class's mean on the same days last year",
}
OWN_LOAD, LAST_YEAR, CLASS_LOAD, NEAREST_READ, CLASS_LAST_YEAR = range(len(METHODS))


class Points(NamedTuple):
    """Columns with a row for each point, as it last stood."""

    site: Integers
    peers: Integers
    """Points of one network, class and cycle have the same number."""
    area: Integers


class Periods(NamedTuple):
    """Columns with a row for each period to estimate."""

    point: Integers
    first_day: Integers
    last_day: Integers
    standing: Integers
    peers: Integers
    area: Integers


class Estimated:
    """Each period's energy and method, with the figures for its working. `NONE` marks no method."""

    def __init__(
        self, periods: Periods, points: Points, history: History, weather: DegreeDays, up_to: int
    ) -> None:
        self.periods, self.points, self.history, self.weather = periods, points, history, weather
        point, first, last, _, peers, area = periods
        self.days = last - first + 1
        self.energy_mj, self.method = np.zeros_like(point), np.full_like(point, NONE)
        self.edd = weather.over(area, first, last)
        latest = history.before(point, first)
        self.load = history.load(np.where(self.edd >= 0, latest, NONE), area, weather)
        self._take(OWN_LOAD, self._on_degree_days(self.load.base, self.load.sensitivity))

        self.days_back = YEAR * ((last - history.last_day[latest] + YEAR - 1) // YEAR)
        self.days_back[latest == NONE] = YEAR
        if self._is_left():
            used_mj = history.used_mj(point, first - self.days_back, last - self.days_back)
            self._take(LAST_YEAR, used_mj)

        classes = int(max(points.peers.max(initial=0), peers.max(initial=0))) + 1
        self.class_points = np.zeros(classes, np.int64)
        self.class_base, self.class_sensitivity = np.full((2, classes), NONE)
        if ((self.method == NONE) & (self.edd >= 0)).any():
            read = history.before(np.arange(len(points.site)), np.full_like(points.site, up_to + 1))
            self._average(history.load(read, points.area, weather))
            means = self.class_base[peers], self.class_sensitivity[peers]
            self._take(CLASS_LOAD, self._on_degree_days(*means))

        self.nearest = np.where(latest == NONE, history.after(point, first), latest)
        by_days = half_up(history.energy_mj[self.nearest] * self.days, history.days[self.nearest])
        self._take(NEAREST_READ, np.where(self.nearest == NONE, NONE, by_days))
        if self._is_left():
            self._take(CLASS_LAST_YEAR, self._peers_last_year())

    def _is_left(self) -> bool:
        return bool((self.method == NONE).any())

    def _take(self, method: int, energy_mj: Integers) -> None:
        rows = (self.method == NONE) & (energy_mj >= 0) & (energy_mj <= MAX_ENERGY_MJ)
        self.energy_mj[rows], self.method[rows] = energy_mj[rows], method

    def _on_degree_days(self, base: Integers, sensitivity: Integers) -> Integers:
        energy_mj = half_up(base * self.days * 10_000 + sensitivity * self.edd, 100_000)
        return np.where((base == NONE) | (self.edd < 0), NONE, energy_mj)

    def _average(self, load: Load) -> None:
        has_one = load.base != NONE
        peers = self.points.peers[has_one]
        np.add.at(self.class_points, peers, 1)
        counts = self.class_points[known := self.class_points > 0]
        for means, own in zip((self.class_base, self.class_sensitivity), load, strict=False):
            sums = np.zeros_like(means)
            np.add.at(sums, peers, own[has_one])
            means[known] = half_up(sums[known], counts)

    def _peers_last_year(self) -> Integers:
        """Adds up, day by day, the mean over the points of the class that were read that day."""
        history, periods, found = self.history, self.periods, np.full_like(self.method, NONE)
        read_peers = self.points.peers[history.point[1:]]
        for peers in np.unique(periods.peers[self.method == NONE]).tolist():
            rows = np.flatnonzero((self.method == NONE) & (periods.peers == peers))
            first, last = periods.first_day[rows] - YEAR, periods.last_day[rows] - YEAR
            origin, width = int(first.min()), int(last.max() - first.min()) + 1
            reads = np.flatnonzero(read_peers == peers) + 1
            start = np.clip(history.first_day[reads] - origin, 0, width)
            stop = np.clip(history.last_day[reads] - origin + 1, 0, width)
            daily_kj = half_up(history.energy_mj[reads] * 1000, history.days[reads])
            steps = np.zeros((2, width + 1), np.int64)
            for step, each in zip(steps, (daily_kj, np.ones_like(daily_kj)), strict=True):
                np.add.at(step, start, each)
                np.subtract.at(step, stop, each)
            kj, counts = np.cumsum(steps, axis=1)
            total = np.concatenate(([0], np.cumsum(half_up(kj, np.maximum(counts, 1)))))
            bare = np.concatenate(([0], np.cumsum(counts == 0)))
            start, stop = first - origin, last - origin + 1
            energy_mj = half_up(total[stop] - total[start], 1000)
            found[rows] = np.where(bare[stop] == bare[start], energy_mj, NONE)
        return found
