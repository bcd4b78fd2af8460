"""The ten peak days, and the annual charge for injecting on them (clauses A.2 and B.1)."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from haulage_contracts.flows import PEAK_MONTHS, ShipperDay
from haulage_contracts.lines import Line
from haulage_contracts.values import gigajoules
from haulage_rating.transmission.matching import match_day
from haulage_rating.transmission.schedule import TransmissionSchedule

PEAK_DAYS = 10

PeakDays: TypeAlias = Mapping[str, Sequence[date]]


class PeakInjection(NamedTuple):
    """Some of a shipper's gas on a peak day, and the withdrawal zone that it was matched to."""

    gas_day: date
    zone: str
    matched_zone: str | None
    energy_mj: int


def peak_days(days: Iterable[ShipperDay], year: int) -> dict[str, tuple[date, ...]]:
    """Finds each injection zone's peak days, in date order.

    `days` must include every shipper's, and is iterated once.
    """
    totals: dict[str, Counter[date]] = defaultdict(Counter)
    for day in days:
        if day.gas_day.year == year and day.gas_day.month in PEAK_MONTHS:
            for gas in day.injections:
                if gas.energy_mj:
                    totals[gas.zone][day.gas_day] += gas.energy_mj
    return {zone: _highest(totals[zone]) for zone in sorted(totals)}


def _highest(totals: Mapping[date, int]) -> tuple[date, ...]:
    return tuple(sorted(sorted(totals, key=lambda day: (-totals[day], day))[:PEAK_DAYS]))


def peak_zones(day: ShipperDay, shipper: str, peaks: PeakDays) -> list[str]:
    """Finds the zones in which this day is a peak day and has some of the shipper's gas."""
    zones = {gas.zone for gas in day.injections if gas.injector == shipper and gas.energy_mj}
    return sorted(zone for zone in zones if day.gas_day in peaks.get(zone, ()))


def peak_injections(
    schedule: TransmissionSchedule, shipper: str, peaks: PeakDays, days: Iterable[ShipperDay]
) -> Iterator[PeakInjection]:
    """Finds a shipper's gas on the peak days, which its annual charge rests on.

    `days` must include those of the shippers that it assigned gas to.
    """
    for day in days:
        for stated in peak_zones(day, shipper, peaks):
            zone = schedule.zone("injection", stated)
            matched: Counter[str | None] = Counter()
            for match in match_day(schedule, day):
                if (match.injection_zone, match.injector) == (zone, shipper):
                    matched[match.zone] += match.energy_mj
            own = (gas for gas in day.injections if (gas.zone, gas.injector) == (stated, shipper))
            matched[None] = sum(gas.energy_mj for gas in own) - matched.total()
            yield from (PeakInjection(day.gas_day, zone, *part) for part in (+matched).items())


def annual_lines(
    schedule: TransmissionSchedule, injections: Iterable[PeakInjection]
) -> dict[str, tuple[Line, ...]]:
    """Prices the annual charge, with lines for each injection zone."""
    charged: dict[str, Counter[str]] = defaultdict(Counter)
    for _, zone, matched_zone, energy_mj in injections:
        charged[zone][schedule.injection_price(zone, matched_zone).key] += energy_mj
    return {
        zone: tuple(
            schedule.price(zone, key).line(Decimal(gigajoules(energy_mj)), "GJ")
            for key, energy_mj in sorted(charged[zone].items())
        )
        for zone in sorted(charged)
    }
