"""A transmission schedule's file, and the checks between its parts."""

from collections.abc import Collection, Iterator, Mapping
from typing import Annotated, Literal

from pydantic import Field

from haulage_contracts.values import Name
from haulage_rating.schedule.document import Path
from haulage_rating.schedule.header import Header
from haulage_rating.schedule.sections import Faults, Number, Numbers, Section, Sentence
from haulage_rating.spelling import folded, hint
from haulage_rating.transmission.zones import CROSS_SYSTEM, InjectionZone, Rates, WithdrawalZone

MAX_INJECTION_ZONES = 20
MAX_WITHDRAWAL_ZONES = 200

Count = Annotated[int, Field(ge=1, le=250)]


class PaymentTerms(Section):
    assignment_business_days: Count
    payment_business_days: Count
    interest_margin_percent: Number
    correction_months: Count


class Distances(Section):
    """Kilometres of pipe: a row for each withdrawal zone, and a column for each injection zone."""

    basis: Literal["estimate", "published"]
    source: Sentence
    injection_zones: tuple[Name, ...]
    km: dict[Name, Numbers]

    def faults(self) -> Faults:
        columns = len(self.injection_zones)
        for index, zone in enumerate(self.injection_zones):
            if zone in self.injection_zones[:index]:
                yield ("injection_zones", index), f"{zone} is listed twice"
        for zone, row in self.km.items():
            if len(row) != columns:
                yield ("km", zone), f"{len(row)} distances are given for {columns} injection zones"


class TransmissionFile(Header):
    kind: Literal["transmission"]
    terms: PaymentTerms
    injection_zones: Annotated[
        dict[Name, InjectionZone], Field(min_length=1, max_length=MAX_INJECTION_ZONES)
    ]
    withdrawal_zones: Annotated[
        dict[Name, WithdrawalZone], Field(min_length=1, max_length=MAX_WITHDRAWAL_ZONES)
    ]
    cross_system: Rates
    distances: Distances

    def faults(self) -> Faults:
        yield from super().faults()
        yield from _clashes("injection_zones", self.injection_zones)
        yield from _clashes("withdrawal_zones", self.withdrawal_zones)
        yield from self._shared_meters()
        for path, name, known in self._mentions():
            if name not in known:
                yield path, f"unknown zone {name}; {hint(name, known)}"
        for tariff in ("D", "V"):
            if tariff not in self.cross_system.rates:
                yield ("cross_system", "rates"), f"the rate for Tariff {tariff} is missing"
        for name in self.injection_zones.keys() - self.distances.injection_zones:
            yield ("distances", "injection_zones"), f"{name} is missing"
        for name in self.withdrawal_zones.keys() - self.distances.km.keys():
            yield ("distances", "km"), f"the row for {name} is missing"

    def _shared_meters(self) -> Faults:
        seen: dict[str, str] = {}
        for section, zones in (
            ("injection_zones", self.injection_zones),
            ("withdrawal_zones", self.withdrawal_zones),
        ):
            for name, zone in zones.items():
                for mirn in zone.meters:
                    if mirn in seen:
                        yield (section, name, "meters", mirn), f"is already in {seen[mirn]}"
                    seen[mirn] = name

    def _mentions(self) -> Iterator[tuple[Path, str, Collection[str]]]:
        """Yields each place in the file that names a zone, with the zones that it may name."""
        sources, zones = self.injection_zones, self.withdrawal_zones
        for name, source in sources.items():
            for matched in source.matched:
                yield ("injection_zones", name, "matched", matched), matched, zones
        for name, zone in zones.items():
            at = ("withdrawal_zones", name)
            for matched in zone.matched:
                yield (*at, "matched", matched), matched, sources
            if zone.on_pipeline_from:
                yield (*at, "on_pipeline_from"), zone.on_pipeline_from, sources
            for seen_from, closer in zone.deemed_beyond.items():
                yield (*at, "deemed_beyond", seen_from), seen_from, sources
                yield (*at, "deemed_beyond", seen_from), closer, zones
        for index, name in enumerate(self.distances.injection_zones):
            yield ("distances", "injection_zones", index), name, sources
        for name in self.distances.km:
            yield ("distances", "km", name), name, zones


def spellings(name: str, zone: InjectionZone | WithdrawalZone) -> list[str]:
    numbers = [str(zone.number), f"zone {zone.number}"] if isinstance(zone, WithdrawalZone) else []
    return [name, *zone.also_called, *numbers]


def _clashes(section: str, zones: Mapping[str, InjectionZone | WithdrawalZone]) -> Faults:
    seen = {folded(CROSS_SYSTEM): "the cross-system rates"}
    for name, zone in zones.items():
        for spelling in spellings(name, zone):
            if (other := seen.setdefault(folded(spelling), name)) != name:
                yield (section, name), f"{spelling} is already a name of {other}"
                break
