"""Prices again the segments that share a profile."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from haulage_billing.ledger.pricing import distribution, rate_span
from haulage_billing.ledger.projection import component_cents
from haulage_billing.replay.packing import Segments
from haulage_billing.replay.profiles import Profile
from haulage_billing.replay.scenario import Scenario
from haulage_contracts.periods import Period
from haulage_contracts.usage import Usage
from haulage_rating import NotRated, Version
from haulage_rating.plans.bulk import Integers, Reads, rate_many
from haulage_rating.schedule.prices import half_up

Mask: TypeAlias = NDArray[np.bool_]
Usages: TypeAlias = Mapping[tuple[int, int], Usage]
"""By site and number, for the segments that are not rated in bulk."""


@dataclass
class Rerated:
    """Each array has a row for each segment, in cents by component."""

    sites: Integers
    billed: dict[str, Integers]
    replayed: dict[str, Integers] = field(default_factory=dict)
    not_rated: dict[str, Mask] = field(default_factory=dict)
    versions: set[str] = field(default_factory=set)

    def add(self, rows: Mask | int, cents: Mapping[str, Integers | int]) -> None:
        for component, amounts in cents.items():
            self.replayed.setdefault(component, np.zeros_like(self.sites))[rows] += amounts

    def refuse(self, rows: Mask | int, reason: str) -> None:
        self.not_rated.setdefault(reason, np.zeros(len(self.sites), bool))[rows] = True


def rerate(scenario: Scenario, profile: Profile, segments: Segments, usages: Usages) -> Rerated:
    def column(name: str) -> Integers:
        return segments[name].astype(np.int64)

    start, end = (day.toordinal() for day in scenario.period)
    own_first, own_last = column("first_day"), column("last_day")
    run_first, run_last = column("run_first_day"), column("run_last_day")
    # A run that lies within the period is priced whole, on its first segment's row, so that where
    # the billed versions cut it does not move a cent.
    whole = ((run_first >= start) & (run_last <= end)) | scenario.whole_charges
    first, last = np.where(whole, run_first, own_first), np.where(whole, run_last, own_last)
    carries = first == own_first
    reads = Reads(first, last, *map(column, ("read_first_day", "read_last_day", "read_energy_mj")))

    billed = {name: column(f"cents_{n}") for n, name in enumerate(profile.components)}
    result = Rerated(column("site"), billed)
    covered = np.zeros_like(first)
    for span, schedule in scenario.spans(profile.network):
        since, until = (day.toordinal() for day in span)
        within = reads._replace(
            first_day=np.maximum(first, since), last_day=np.minimum(last, until)
        )
        rows = within.first_day <= within.last_day
        if rows.any():
            covered += np.maximum(within.last_day - within.first_day + 1, 0)
            result.versions.add(schedule.version)
            if scenario.rates_in_bulk(profile):
                _rate_plain(result, scenario, schedule, profile, within, rows, carries)
            else:
                found = [usages[key] for key in segments[["site", "usage"]].tolist()]
                _rate_each(result, scenario, schedule, profile, within, rows, carries, found)
    if (bare := covered <= last - first).any():
        result.refuse(bare, f"no approved {profile.network} schedule covers its days")
    if not whole.all():
        share_by_days(result, ~whole, own_first, own_last, start, end)
    return result


def _rate_plain(
    result: Rerated,
    scenario: Scenario,
    schedule: Version,
    profile: Profile,
    reads: Reads,
    rows: Mask,
    carries: Mask,
) -> None:
    try:
        terms, chosen = scenario.terms_under(schedule, profile), rows & carries
        # Rated even if no row carries, since every row of a run must be refused or none.
        cents = rate_many(distribution(schedule), terms, Reads(*(each[rows] for each in reads)))
        result.add(chosen, {name: amounts[carries[rows]] for name, amounts in cents.items()})
    except NotRated as reason:
        result.refuse(rows, str(reason))


def _rate_each(
    result: Rerated,
    scenario: Scenario,
    schedule: Version,
    profile: Profile,
    reads: Reads,
    rows: Mask,
    carries: Mask,
    usages: list[Usage],
) -> None:
    for row in np.flatnonzero(rows).tolist():
        usage = usages[row]
        period = Period(*(date.fromordinal(days[row]) for days in reads[:2]))
        try:
            terms = scenario.terms_of(usage, schedule, profile)
            cents = component_cents(rate_span(usage, period, schedule, terms))
            result.add(row, cents if carries[row] else {})
        except NotRated as reason:
            result.refuse(row, str(reason))


def share_by_days(
    result: Rerated, rows: Mask, first: Integers, last: Integers, start: int, end: int
) -> None:
    """By the running total, so that the replays of neighbouring periods add up to the whole."""
    first, last = first[rows], last[rows]
    before, through = np.maximum(start - first, 0), np.minimum(end, last) - first + 1
    for cents in (*result.billed.values(), *result.replayed.values()):
        whole, days = cents[rows], last - first + 1
        cents[rows] = half_up(whole * through, days) - half_up(whole * before, days)
