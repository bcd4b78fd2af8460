"""A transmission schedule version: its zones and prices, and the order in which gas is matched."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property

from haulage_contracts.flows import DeliveryTariff, Direction
from haulage_rating.errors import NotRated
from haulage_rating.schedule.document import Document
from haulage_rating.schedule.header import Version
from haulage_rating.schedule.prices import Price
from haulage_rating.schedule.sections import validated
from haulage_rating.spelling import folded, hint
from haulage_rating.transmission.schedule_file import TransmissionFile, spellings
from haulage_rating.transmission.zones import CROSS_SYSTEM, INJECTION, MATCHED


class TransmissionSchedule(Version):
    def __init__(self, document: Document) -> None:
        self._file = file = validated(document, TransmissionFile)
        super().__init__(document, file)
        self._prices = {(price.tariff_class, price.key): price for price in self._stated()}
        self._zones: dict[Direction, dict[str, str]] = {"injection": {}, "withdrawal": {}}
        self._meters: dict[str, tuple[Direction, str]] = {}
        for direction, names in self._zones.items():
            zones = file.injection_zones if direction == "injection" else file.withdrawal_zones
            for name, zone in zones.items():
                names |= {folded(spelling): name for spelling in spellings(name, zone)}
                names[name] = name  # Usage holds these exact names, so it needs no folding.
                self._meters |= dict.fromkeys(zone.meters, (direction, name))

    @property
    def file(self) -> TransmissionFile:
        """The rules as written, for use within this library."""
        return self._file

    @property
    def distances_are_estimates(self) -> bool:
        return self._file.distances.basis == "estimate"

    def prices(self) -> list[Price]:
        """Lists each price once. A price's `tariff_class` is its zone, or `cross-system`."""
        return list(self._prices.values())

    def price(self, tariff_class: str, key: str) -> Price:
        for group in (tariff_class, CROSS_SYSTEM):
            if price := self._prices.get((group, key)):
                return price
        raise NotRated(f"{self.name} has no price {key} for {tariff_class}")

    def zone(self, direction: Direction, spelling: str) -> str:
        """Returns the schedule's own name for a zone."""
        names = self._zones[direction]
        if name := names.get(spelling) or names.get(folded(spelling)):
            return name
        advice = hint(spelling, dict.fromkeys(names.values()))
        raise NotRated(f"{self.name} has no {direction} zone {spelling}; {advice}")

    def zone_of_meter(self, direction: Direction, mirn: str) -> str:
        if mirn not in self._meters:
            raise NotRated(f"{self.name} has no meter {mirn}; check the MIRN, or give only a zone")
        metered, name = self._meters[mirn]
        if metered != direction:
            raise NotRated(f"{mirn} meters {metered}s at {name}, not {direction}s")
        return name

    def zone_of_postcode(self, postcode: str) -> str:
        """Gives a postcode's likely zone. It is the supplying meter that decides it (C.3)."""
        zones = self._file.withdrawal_zones
        names = sorted(name for name, zone in zones.items() if postcode in zone.postcodes)
        if len(names) != 1:
            listed = " and ".join(names) or "no zone"
            raise NotRated(f"{self.name} lists postcode {postcode} under {listed}; give a MIRN")
        return names[0]

    def distance_km(self, injection_zone: str, zone: str) -> Decimal:
        distances = self._file.distances
        return distances.km[zone][distances.injection_zones.index(injection_zone)]

    @cached_property
    def pairs(self) -> tuple[tuple[str, str], ...]:
        """Pairs each injection zone with each withdrawal zone, closest first (4.4(a), (d))."""

        def closeness(pair: tuple[str, str]) -> tuple[Decimal, bool, bool, int, str]:
            source, name = pair
            zone = self._file.withdrawal_zones[name]
            closer = zone.deemed_beyond.get(source)
            km = max(self.distance_km(source, name), self.distance_km(source, closer or name))
            return km, closer is not None, zone.kind != "export", zone.number, source

        sources, zones = self._file.injection_zones, self._file.withdrawal_zones
        return tuple(sorted(((s, zone) for s in sources for zone in zones), key=closeness))

    def withdrawal_prices(
        self, zone: str, tariff: DeliveryTariff, injection_zone: str | None
    ) -> tuple[Price, ...]:
        """Returns the prices of a GJ that is matched to an injection zone, or to none (A.3)."""
        rules = self._file.withdrawal_zones[zone]
        if not rules.rates:
            raise NotRated(f"{self.name} has no withdrawal tariff for {zone}")
        if tariff not in rules.rates:
            raise NotRated(f"{zone} has no Tariff {tariff} in {self.name} ({rules.clause})")
        matched = injection_zone and self._prices.get(
            (zone, f"{MATCHED}.{injection_zone}.{tariff}")
        )
        price = matched or self._prices[zone, f"{rules.kind}.{tariff}"]
        if rules.on_pipeline_from and injection_zone not in (None, rules.on_pipeline_from):
            return price, self._prices[CROSS_SYSTEM, f"{CROSS_SYSTEM}.{tariff}"]
        return (price,)

    def injection_price(self, injection_zone: str, zone: str | None) -> Price:
        """Returns the price of a peak day's GJ, matched to a withdrawal zone or none (A.2)."""
        matched = zone and self._prices.get((injection_zone, f"{INJECTION}.{zone}"))
        return matched or self._prices[injection_zone, INJECTION]

    def _stated(self) -> Iterator[Price]:
        for name, source in self._file.injection_zones.items():
            yield from source.prices(name)
        for name, zone in self._file.withdrawal_zones.items():
            yield from zone.prices(name)
        yield from self._file.cross_system.priced(CROSS_SYSTEM, CROSS_SYSTEM, ("cross_system",))
