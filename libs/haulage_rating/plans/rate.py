"""Rates one read, with the lines that explain it."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from haulage_contracts.lines import Segment
from haulage_contracts.periods import Period
from haulage_contracts.standing import Terms
from haulage_rating.errors import NotRated
from haulage_rating.labels import BY_DISTANCE
from haulage_rating.plans.compile import pieces, terms_key
from haulage_rating.plans.plan import lines
from haulage_rating.schedule.class_components import DEMAND_UNITS
from haulage_rating.schedule.distribution import Schedule
from haulage_rating.schedule.prices import half_up, rounded


class Metered(NamedTuple):
    """A whole read. If `daily_mj` is given, it has a figure for each of the read's days."""

    period: Period
    energy_mj: int
    daily_mj: tuple[int, ...] | None = None


def rate(
    versions: Sequence[tuple[Period, Schedule]], terms: Terms, metered: Metered
) -> tuple[Segment, ...]:
    """Charges the days that `versions` cover, which may be only a part of the read.

    Energy is shared by the running total over the whole read, so that its parts add up to it.
    """
    (read_first_day, read_last_day), energy_mj, daily_mj = metered
    read_days = (read_last_day - read_first_day).days + 1
    if energy_mj < 0:
        raise NotRated(f"the energy is negative: {energy_mj} MJ")
    if daily_mj is not None:
        _check_daily(daily_mj, read_days, energy_mj)
    key = terms_key(terms)
    segments = []
    for period, schedule in versions:
        for first_day, last_day, version, tariff_class, plan in pieces(schedule, key, period):
            start = (first_day - read_first_day).days
            end = (last_day - read_first_day).days + 1
            if start < 0 or end > read_days:
                raise NotRated(f"{period} is not within the read, {metered.period}")
            days_mj = daily_mj[start:end] if daily_mj else ()
            if days_mj:
                mj = sum(days_mj)
            else:
                mj = half_up(energy_mj * end, read_days) - half_up(energy_mj * start, read_days)
            segments.append(
                Segment(first_day, last_day, version, tariff_class, mj, lines(plan, mj, days_mj))
            )
    return tuple(segments)


def quote(schedule: Schedule, terms: Terms, metered: Metered) -> tuple[Segment, ...]:
    """Prices the whole read under one version, even if the version does not cover its days."""
    return rate(((metered.period, schedule),), terms, metered)


def blended_rate(segment: Segment) -> Decimal | None:
    """Returns a distance-priced segment's capacity as one rate a GJ of demand, to 3 places.

    The rate is only for display. The charge is the sum of the lines.
    """
    units = DEMAND_UNITS.values()
    capacity = [line for line in segment.lines if line.unit.removesuffix(BY_DISTANCE) in units]
    plain = [line for line in capacity if line.unit in units]
    if not plain or plain == capacity:
        return None
    demand_gj = sum(line.quantity for line in plain if line.component == plain[0].component)
    whole = sum(Fraction(line.quantity) * Fraction(line.rate) for line in capacity)
    return Decimal(rounded(1000 * whole / Fraction(demand_gj))).scaleb(-3)


def _check_daily(daily_mj: Sequence[int], read_days: int, energy_mj: int) -> None:
    if len(daily_mj) != read_days:
        raise NotRated(f"there are {len(daily_mj)} daily reads for {read_days} days")
    if min(daily_mj, default=0) < 0:
        raise NotRated("a daily read is negative")
    if sum(daily_mj) != energy_mj:
        raise NotRated(f"the daily reads add up to {sum(daily_mj)} MJ, not {energy_mj} MJ")
