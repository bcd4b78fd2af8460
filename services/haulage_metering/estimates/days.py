"""Arithmetic on many points' days at once. A key is a point's number and a day, in one integer."""

import numpy as np

from haulage_rating.plans.bulk import Integers

DAYS = 2**20
"""It is above the ordinal of every gas day."""


def expanded(counts: Integers) -> tuple[Integers, Integers]:
    """Repeats each row's number `counts` times, and numbers each row's repeats from zero."""
    rows = np.repeat(np.arange(len(counts)), counts)
    return rows, np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]


def uncovered(
    first: Integers, last: Integers, cover_first: Integers, cover_last: Integers
) -> tuple[Integers, Integers, Integers]:
    """Returns the parts of some runs of keys that nothing covers: each one's run, first and last.

    The covers are in order of their first keys, and may overlap.
    """
    free_first = np.concatenate(([0], np.maximum.accumulate(cover_last) + 1))
    free_last = np.concatenate((cover_first - 1, [2**62]))
    is_free = free_first <= free_last
    free_first, free_last = free_first[is_free], free_last[is_free]
    start = np.searchsorted(free_last, first)
    runs, step = expanded(np.searchsorted(free_first, last, "right") - start)
    free = start[runs] + step
    return runs, np.maximum(first[runs], free_first[free]), np.minimum(last[runs], free_last[free])
