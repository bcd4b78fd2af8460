"""Finds the days that have no read, cuts them into the periods of each meter, and estimates."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from haulage_contracts.api.estimates import VICTORIA, EstimateRequest, WithDegreeDays
from haulage_contracts.standing import Standing
from haulage_metering.estimates.days import DAYS, expanded, uncovered
from haulage_metering.estimates.degree_days import DegreeDays
from haulage_metering.estimates.history import NONE, YEAR, History
from haulage_metering.estimates.methods import Estimated, Periods, Points
from haulage_metering.estimates.packing import ACTUAL, HELD, Covers
from haulage_metering.estimates.spans import Spans
from haulage_rating.plans.bulk import Integers
from haulage_rating.schedule.prices import half_up
from haulage_rating.spelling import folded
from haulage_runtime.faults import Refusal

MAX_PERIODS = 10_000_000
_CYCLE_DAYS = {"monthly": 30, "daily": 30, "two-monthly": 61}
_QUARTER = 91
_VICTORIAN = int("53", 36)


class Unread(NamedTuple):
    estimated: Estimated
    standings: Sequence[Standing]
    held_days: int
    """The days that were left alone, since a read for them is held."""
    unknown: Sequence[str]
    """The network or retailer that was asked for, if no point has it."""


def estimate_unread(
    spans: Spans, covers: Covers, question: WithDegreeDays, *, with_held: bool
) -> Unread:
    asked, weather = question.asked, DegreeDays(question.degree_days)
    standings, up_to = list(spans.standings), asked.last_day.toordinal()
    columns = spans.columns()
    site, first, last, standing = columns[:, columns[1] <= up_to]
    is_latest = np.diff(site, append=-1) != 0
    point = np.cumsum(is_latest) - is_latest
    history, billed, covered = _laid_out(covers, site[is_latest])
    oldest = history.after(point[is_latest], np.zeros_like(point[is_latest]))
    has_a_year = (oldest != NONE) & (history.first_day[oldest] <= up_to - YEAR)
    own_peers, taken_peers = _peers(standings, standing[is_latest][has_a_year])
    peers, area = taken_peers[standing], _areas(weather, standings, standing, site)
    points = Points(site[is_latest], own_peers[standing][is_latest], area[is_latest])

    first = np.maximum(first, asked.first_day.toordinal() if asked.first_day else 0)
    last = np.minimum(last, up_to)
    rows = np.flatnonzero((first <= last) & _wanted(asked, standings, standing, site))
    keys = (point * DAYS + first)[rows], (point * DAYS + last)[rows]
    run, start, end = uncovered(*keys, *billed)
    held_days = 0
    if not with_held:
        unbilled_days = (end - start + 1).sum()
        run, start, end = uncovered(*keys, *covered)
        held_days = int(unbilled_days - (end - start + 1).sum())
    gap = np.cumsum(start != np.roll(end, 1) + 1)  # A change of standing data does not end a gap.
    gap_days = np.zeros(len(gap) + 1, np.int64)
    np.add.at(gap_days, gap, end - start + 1)
    is_long = gap_days[gap] >= asked.min_days
    span, start, days = rows[run][is_long], start[is_long] % DAYS, (end - start + 1)[is_long]

    cycles = np.array([_CYCLE_DAYS.get(each.cycle or "", _QUARTER) for each in standings], np.int64)
    parts = np.maximum(half_up(days, cycles[standing[span]]), 1)
    if parts.sum() > MAX_PERIODS:
        raise Refusal(f"over {MAX_PERIODS:,} periods have no read: give a later first day")
    row, part = expanded(parts)
    span, start, days, parts = span[row], start[row], days[row], parts[row]
    cut = start + days * part // parts, start + days * (part + 1) // parts - 1
    periods = Periods(point[span], *cut, standing[span], peers[span], area[span])
    estimated = Estimated(periods, points, history, weather, up_to)
    return Unread(estimated, standings, held_days, _unknown(asked, standings))


def _unknown(asked: EstimateRequest, standings: Sequence[Standing]) -> list[str]:
    return [
        f"{fact} {code}"
        for fact, code in (("network", asked.network), ("retailer", asked.retailer))
        if code and not any(getattr(each, fact) == code for each in standings)
    ]


def _peers(standings: Sequence[Standing], with_a_year: Integers) -> tuple[Integers, Integers]:
    """Returns the group that each standing is in, and the group whose mean it takes.

    A group is a class on one cycle, since large users are read more often. If none of its points
    has a year of reads, it takes the mean of the largest group in its class.
    """
    numbers: dict[tuple[tuple[str | None, str], str | None], int] = {}
    keys = [((e.network, folded(e.tariff_class or "auto")), e.cycle) for e in standings]
    own = np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int64)
    sizes = np.bincount(own[with_a_year], minlength=len(numbers))
    largest = {key[0]: n for key, n in sorted(numbers.items(), key=lambda each: sizes[each[1]])}
    return own, np.where(sizes[own] > 0, own, np.array([largest[key[0]] for key in keys], np.int64))


def _areas(
    weather: DegreeDays, standings: Sequence[Standing], standing: Integers, site: Integers
) -> Integers:
    own = np.array([weather.areas.get(each.network or "", 0) for each in standings], np.int64)
    takes_victorias = (own[standing] == 0) & (site // 36**8 == _VICTORIAN)
    return np.where(takes_victorias, weather.areas.get(VICTORIA, 0), own[standing])


def _wanted(
    asked: EstimateRequest, standings: Sequence[Standing], standing: Integers, site: Integers
) -> Integers:
    chosen = [
        asked.network in (None, each.network) and asked.retailer in (None, each.retailer)
        for each in standings
    ]
    wanted: Integers = np.array(chosen, np.int64)[standing]
    return wanted & (site == int(asked.mirn, 36)) if asked.mirn else wanted


_Keys = tuple[Integers, Integers]


def _laid_out(covers: Covers, sites: Integers) -> tuple[History, _Keys, _Keys]:
    """Returns the actual reads, the days that have usage, and those that have usage or a hold."""
    point = np.searchsorted(sites, covers["site"])
    rows = np.flatnonzero(np.append(sites, -1)[point] == covers["site"])
    rows = rows[np.argsort((point * DAYS + covers["first_day"])[rows], kind="stable")]
    origin, kind = point[rows] * DAYS, covers["kind"][rows]
    first, last = origin + covers["first_day"][rows], origin + covers["last_day"][rows]
    reads, origin = rows[kind == ACTUAL], origin[kind == ACTUAL]
    read_first = origin + covers["read_first_day"][reads]
    is_new = np.diff(read_first, prepend=-1) != 0  # Standing data may split a read's usage.
    reads, origin = reads[is_new], origin[is_new]
    read_last = origin + covers["read_last_day"][reads]
    history = History(read_first[is_new], read_last, covers["energy_mj"][reads])
    return history, (first[kind != HELD], last[kind != HELD]), (first, last)
