"""Matches a shipper's withdrawals on a gas day to its injections (clause 4.4)."""

from collections import Counter
from datetime import date
from typing import NamedTuple

from haulage_contracts.flows import DeliveryTariff, ShipperDay
from haulage_rating.transmission.schedule import TransmissionSchedule

_V_FIRST: tuple[DeliveryTariff, ...] = ("V", "D")  # 4.4(d)(ii)


class Match(NamedTuple):
    """Gas that was withdrawn, and where it is deemed to have been injected."""

    gas_day: date
    zone: str
    tariff: DeliveryTariff
    energy_mj: int
    injection_zone: str | None
    """This is None for gas withdrawn beyond the shipper's injections (4.4(b))."""
    injector: str | None


def match_day(schedule: TransmissionSchedule, day: ShipperDay) -> list[Match]:
    """Matches all that a shipper withdrew on a day, closest first and unmatched gas last."""
    injected: dict[str, Counter[str]] = {}
    for gas in day.injections:
        by_injector = injected.setdefault(schedule.zone("injection", gas.zone), Counter())
        by_injector[gas.injector] += gas.energy_mj
    withdrawn: Counter[tuple[str, DeliveryTariff]] = Counter()
    for tariff, by_zone in zip(_V_FIRST, (day.tariff_v_mj, day.tariff_d_mj), strict=True):
        for zone, energy_mj in by_zone.items():
            withdrawn[schedule.zone("withdrawal", zone), tariff] += energy_mj

    matches = []
    for source, zone in schedule.pairs:
        for tariff in _V_FIRST:
            for injector, left_mj in injected.get(source, {}).items():
                if left_mj and (energy_mj := min(left_mj, withdrawn.get((zone, tariff), 0))):
                    matches.append(Match(day.gas_day, zone, tariff, energy_mj, source, injector))
                    injected[source][injector] -= energy_mj
                    withdrawn[zone, tariff] -= energy_mj
    return matches + [
        Match(day.gas_day, zone, tariff, energy_mj, None, None)
        for (zone, tariff), energy_mj in sorted(withdrawn.items())
        if energy_mj
    ]
