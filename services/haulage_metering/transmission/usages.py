"""What shippers should be charged for in a month and in a year, and what has to wait."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple, TypeAlias

from haulage_contracts.flows import (
    PEAK_MONTHS,
    AssignmentSubmitted,
    InjectionVolumeSubmitted,
    ShipperDay,
    TransmissionUsage,
)
from haulage_contracts.periods import Period
from haulage_contracts.shippers import ALL_SHIPPERS, LeftOut
from haulage_contracts.usage import HoldCause
from haulage_metering.transmission.zones import NO_SCHEDULE, Zones
from haulage_rating import NotRated
from haulage_rating.transmission import (
    InstalmentPlans,
    assign,
    instalment_usages,
    resolve_volume,
    true_up_usages,
    withdrawal_usages,
)


class Waiting(NamedTuple):
    shipper: str
    period: Period
    cause: HoldCause
    reason: str


Wanted: TypeAlias = TransmissionUsage | Waiting


def peak_period(year: int) -> Period:
    last_month = Period.month_of(date(year, PEAK_MONTHS[-1], 1))
    return Period(date(year, PEAK_MONTHS[0], 1), last_month.last_day)


def month_usage(
    zones: Zones,
    totals: Sequence[tuple[ShipperDay, Sequence[LeftOut]]],
    notices: Iterable[AssignmentSubmitted],
) -> Iterator[Wanted]:
    """Withdrawals, from every shipper's days and notices of one month."""
    days, shortfalls = _assigned(zones, [day for day, _ in totals], notices)
    yield from withdrawal_usages(days)
    yield from shortfalls
    for day, left_out in totals:
        for each in left_out:
            yield Waiting(day.shipper, Period(day.gas_day, day.gas_day), each.cause, each.reason)


class YearFacts(NamedTuple):
    year: int
    volumes: Sequence[InjectionVolumeSubmitted]
    last_year: Iterable[ShipperDay]
    peaks: Mapping[str, Sequence[date]]
    days: Sequence[ShipperDay]
    """Every shipper's, on the peak days."""
    notices: Sequence[AssignmentSubmitted]
    is_peak_period_over: bool
    """Flows have arrived for its last day, or for a later day of the year."""


def year_usage(zones: Zones, facts: YearFacts) -> Iterator[Wanted]:
    """Instalments and true-ups."""
    year, last_peak_day = facts.year, peak_period(facts.year).last_day
    whole_year = Period(date(year, 1, 1), date(year, 12, 31))
    schedule, volumes = zones.on(last_peak_day), []
    for sent in facts.volumes:
        try:
            if schedule is None:
                raise NotRated(NO_SCHEDULE)
            volumes.append(
                sent.model_copy(update={"volume": resolve_volume(schedule, sent.volume)})
            )
        except NotRated as error:
            yield Waiting(sent.shipper or ALL_SHIPPERS, whole_year, "no-zone", str(error))
    if schedule is None:
        return
    plans = InstalmentPlans(schedule, year, volumes, facts.last_year)
    for zone in plans.unshared:
        reason = f"the forecast for {zone} is shared by injections in {year - 1}, which has none"
        yield Waiting(ALL_SHIPPERS, whole_year, "no-flows", reason)

    by_injector: dict[str, list[ShipperDay]] = defaultdict(list)
    for day in _assigned(zones, facts.days, facts.notices)[0]:
        for injector in {gas.injector for gas in day.injections}:
            by_injector[injector].append(day)
    for shipper in sorted({*plans.shippers, *by_injector}):
        plan = plans.of(shipper)
        yield from instalment_usages(shipper, year, plan)
        true_ups = true_up_usages(shipper, year, plan, facts.peaks, by_injector[shipper])
        if facts.is_peak_period_over:
            yield from true_ups
        elif true_ups:
            months = Period(true_ups[0].period.first_day, true_ups[-1].period.last_day)
            reason = f"the true-up waits for flows up to {last_peak_day}, which fix the peak days"
            yield Waiting(shipper, months, "no-flows", reason)


def _assigned(
    zones: Zones, days: Iterable[ShipperDay], notices: Iterable[AssignmentSubmitted]
) -> tuple[list[ShipperDay], list[Waiting]]:
    """A day at a time, since each may have a version of its own."""
    days_on: dict[date, list[ShipperDay]] = defaultdict(list)
    notices_on: dict[date, list[AssignmentSubmitted]] = defaultdict(list)
    for day in days:
        days_on[day.gas_day].append(day)
    for notice in notices:
        notices_on[notice.gas_day].append(notice)
    waiting = []
    for gas_day, given in notices_on.items():
        shortfalls = dict.fromkeys(given, NO_SCHEDULE)
        if schedule := zones.on(gas_day):
            days_on[gas_day], shortfalls = assign(schedule, days_on[gas_day], given)
        for notice, reason in shortfalls.items():
            waiting.append(Waiting(notice.shipper, Period(gas_day, gas_day), "assignment", reason))
    return [day for same_day in days_on.values() for day in same_day], waiting
