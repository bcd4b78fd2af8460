"""The monthly injection charges: instalments, then the true-up (clause A.4(c)).

Their segments have no energy, so that a shipper's energy adds up to what it withdrew.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal

from haulage_contracts.flows import PEAK_MONTHS, InstalmentUsage, TrueUpUsage
from haulage_contracts.lines import Line, Segment
from haulage_contracts.periods import Period
from haulage_contracts.values import dollars, gigajoules
from haulage_rating.transmission.instalments import instalment_usages, resolve_volume, shared
from haulage_rating.transmission.peaks import PeakInjection, annual_lines, peak_injections
from haulage_rating.transmission.schedule import TransmissionSchedule
from haulage_rating.transmission.spans import Spans, over
from haulage_rating.transmission.zones import INJECTION

TRUE_UP = "true-up"
_NOVEMBER = 11


def instalment_segments(versions: Spans, usage: InstalmentUsage) -> Iterator[Segment]:
    spans = over(versions, usage.period)
    volumes = [volume for volume in usage.plan.volumes if volume.first_month <= usage.month]
    for index, (span, schedule) in enumerate(spans):
        lines: dict[str, list[Line]] = defaultdict(list)
        for volume in (resolve_volume(schedule, volume) for volume in volumes):
            month_mj = shared(volume.energy_mj, usage.plan.profile)[usage.month - 1]
            if energy_mj := shared(month_mj, (period.days for period, _ in spans))[index]:
                price = schedule.injection_price(volume.zone, volume.matched_zone)
                line = price.line(Decimal(gigajoules(energy_mj)), "GJ")
                working = f"A.4(c)(i): an instalment on {gigajoules(volume.energy_mj)} GJ"
                lines[volume.zone].append(replace(line, clause=f"{line.clause}, {working}"))
        for zone in sorted(lines):
            yield Segment(*span, schedule.version, zone, 0, tuple(lines[zone]))


def true_up_injections(versions: Spans, usage: TrueUpUsage) -> list[PeakInjection]:
    """Returns the peak days' injections that a true-up's annual charge rests on."""
    schedule = _annual_version(versions, usage)
    return list(peak_injections(schedule, usage.shipper, usage.peak_days, usage.days))


def true_up_segments(versions: Spans, usage: TrueUpUsage) -> Iterator[Segment]:
    """November bills the year, takes off the instalments and leaves half for December.

    So over a year each price's lines add up to the actual peak-day gas and its annual charge.
    """
    schedule = _annual_version(versions, usage)
    annual = annual_lines(schedule, true_up_injections(versions, usage))
    by_zone = defaultdict(list, {zone: list(lines) for zone, lines in annual.items()})
    annual_cents = sum(line.amount_cents for lines in annual.values() for line in lines)
    billed_cents = 0
    for instalment in instalment_usages(usage.shipper, usage.year, usage.plan):
        for billed in instalment_segments(versions, instalment):
            billed_cents += billed.amount_cents
            by_zone[billed.tariff_class] += (_taken_off(line, billed) for line in billed.lines)

    balance_cents = annual_cents - billed_cents
    larger_half = (abs(balance_cents) + 1) // 2
    cents = larger_half if balance_cents > 0 else -larger_half
    working = (
        f"A.4(c)(ii): December's half of the annual {dollars(annual_cents)} "
        f"less {dollars(billed_cents)} billed"
    )
    sign = 1
    if usage.month == _NOVEMBER:
        sign = -1
        for zone in sorted(by_zone):
            yield Segment(*usage.period, schedule.version, zone, 0, tuple(by_zone[zone]))
    rate = Decimal(dollars(cents))
    half = Line(INJECTION, TRUE_UP, Decimal(sign), "half", rate, "1", sign * cents, working)
    yield Segment(*usage.period, schedule.version, TRUE_UP, 0, (half,))


def _annual_version(versions: Spans, usage: TrueUpUsage) -> TransmissionSchedule:
    last_day = Period.month_of(date(usage.year, PEAK_MONTHS[-1], 1)).last_day
    return next(s for span, s in over(versions, usage.priced_over) if last_day <= span.last_day)


def _taken_off(line: Line, billed: Segment) -> Line:
    clause = f"A.4(c)(ii): billed for {billed.first_day} to {billed.last_day}"
    return replace(line, quantity=-line.quantity, amount_cents=-line.amount_cents, clause=clause)
