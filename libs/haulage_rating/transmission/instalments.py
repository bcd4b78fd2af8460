"""Plans a year's injection instalments, and makes the usage that bills them and the true-up."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from itertools import accumulate, pairwise

from haulage_contracts.flows import (
    LAST_INSTALMENT_MONTH,
    InjectionVolume,
    InjectionVolumeSubmitted,
    InstalmentPlan,
    InstalmentUsage,
    ShipperDay,
    TrueUpUsage,
)
from haulage_contracts.periods import Period
from haulage_rating.schedule.prices import half_up
from haulage_rating.transmission.peaks import PeakDays, peak_zones
from haulage_rating.transmission.precedence import NO_TIME
from haulage_rating.transmission.schedule import TransmissionSchedule

_MONTHS = range(1, 13)


def shared(energy_mj: int, weights: Iterable[int]) -> list[int]:
    """Shares energy by weight. The running total is rounded, so the parts add up to the whole."""
    running = [0, *accumulate(weights)]
    edges = (half_up(energy_mj * so_far, running[-1]) for so_far in running)
    return [upper - lower for lower, upper in pairwise(edges)]


def resolve_volume(schedule: TransmissionSchedule, volume: InjectionVolume) -> InjectionVolume:
    """Respells a volume's zones as the schedule does. Raises `NotRated` for an unknown zone."""
    zone = schedule.zone("injection", volume.zone)
    matched = volume.matched_zone and schedule.zone("withdrawal", volume.matched_zone)
    return volume.model_copy(update={"zone": zone, "matched_zone": matched})


class InstalmentPlans:
    """Every shipper's plan for a year (A.4(c)(i)). `last_year` is read once."""

    def __init__(
        self,
        schedule: TransmissionSchedule,
        year: int,
        volumes: Iterable[InjectionVolumeSubmitted],
        last_year: Iterable[ShipperDay],
    ) -> None:
        self._year = year
        self._withdrawn: dict[str, Counter[int]] = defaultdict(Counter)
        injected: dict[str, Counter[str]] = defaultdict(Counter)
        for day in last_year:
            if day.gas_day.year == year - 1:
                self._withdrawn[day.shipper][day.gas_day.month] += day.withdrawn_mj
                for gas in day.injections:
                    injected[gas.zone][gas.injector] += gas.energy_mj
        latest = _latest(schedule, year, volumes)
        self._volumes = _by_shipper(latest, injected)
        forecast = {volume.zone for shipper, volume in latest if not shipper and volume.energy_mj}
        self.unshared = sorted(zone for zone in forecast if not injected[zone].total())
        """The zones that have a forecast, but no injections last year to share it by."""

    @property
    def shippers(self) -> list[str]:
        """The shippers that have instalments to pay."""
        return sorted(self._volumes)

    def of(self, shipper: str) -> InstalmentPlan:
        volumes = tuple(self._volumes.get(shipper, ()))
        own = +self._withdrawn.get(shipper, Counter())
        load = volumes and (own or sum(self._withdrawn.values(), Counter[int]()))
        profile = (
            load[month] if load else Period.month_of(date(self._year, month, 1)).days
            for month in _MONTHS
        )
        return InstalmentPlan(volumes=volumes, profile=tuple(profile))


def _latest(
    schedule: TransmissionSchedule, year: int, submissions: Iterable[InjectionVolumeSubmitted]
) -> list[tuple[str, InjectionVolume]]:
    """Returns each prevailing volume with its shipper, which is empty for a forecast."""
    latest = {}
    for submitted in sorted(
        submissions,
        key=lambda s: (s.calculated_at or NO_TIME, s.volume.energy_mj, s.volume.first_month),
    ):
        if submitted.year == year:
            volume = resolve_volume(schedule, submitted.volume)
            latest[submitted.shipper or "", volume.zone, volume.matched_zone or ""] = volume
    return [(key[0], latest[key]) for key in sorted(latest)]


def _by_shipper(
    volumes: list[tuple[str, InjectionVolume]], injected: Mapping[str, Counter[str]]
) -> dict[str, list[InjectionVolume]]:
    agreed = {(shipper, volume.zone) for shipper, volume in volumes}
    by_shipper: dict[str, list[InjectionVolume]] = defaultdict(list)
    for shipper, volume in volumes:
        if shipper:
            by_shipper[shipper].append(volume)
        elif weights := dict(sorted((+injected.get(volume.zone, Counter())).items())):
            shares = zip(weights, shared(volume.energy_mj, weights.values()), strict=True)
            for injector, energy_mj in shares:
                if (injector, volume.zone) not in agreed:
                    by_shipper[injector].append(volume.model_copy(update={"energy_mj": energy_mj}))
    return dict(by_shipper)


def instalment_usages(shipper: str, year: int, plan: InstalmentPlan) -> Iterator[InstalmentUsage]:
    for month in range(1, LAST_INSTALMENT_MONTH + 1):
        due = tuple(volume for volume in plan.volumes if volume.first_month <= month)
        if any(shared(volume.energy_mj, plan.profile)[month - 1] for volume in due):
            started = plan.model_copy(update={"volumes": due})
            yield InstalmentUsage(shipper=shipper, year=year, month=month, plan=started)


def true_up_usages(
    shipper: str, year: int, plan: InstalmentPlan, peaks: PeakDays, days: Iterable[ShipperDay]
) -> list[TrueUpUsage]:
    """Makes the usage for November's and December's true-ups.

    `days` must include every shipper's peak days. The usage holds only what bears on this shipper,
    so it changes only when the shipper's charge may.
    """
    own = [day for day in days if peak_zones(day, shipper, peaks)]
    own.sort(key=lambda day: (day.gas_day, day.shipper))
    zones = sorted({zone for day in own for zone in peak_zones(day, shipper, peaks)})
    own_peaks = {zone: tuple(peaks[zone]) for zone in zones}
    return [
        TrueUpUsage(
            shipper=shipper, year=year, month=month, plan=plan, peak_days=own_peaks, days=tuple(own)
        )
        for month in _MONTHS[LAST_INSTALMENT_MONTH:]
        if own or plan.volumes
    ]
