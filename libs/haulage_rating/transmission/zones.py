"""The zones of a transmission schedule's file, and the prices that each states."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from haulage_contracts.flows import DeliveryTariff
from haulage_contracts.mirn import Mirn
from haulage_contracts.values import Name
from haulage_rating.labels import Label
from haulage_rating.schedule.document import Path
from haulage_rating.schedule.prices import Price
from haulage_rating.schedule.sections import Faults, Number, Section

CROSS_SYSTEM = Label.CROSS_SYSTEM.value
INJECTION = Label.INJECTION.value
MATCHED = Label.MATCHED.value


class Rates(Section):
    """Dollars a GJ withdrawn, for each tariff that there is."""

    clause: Name
    rates: dict[DeliveryTariff, Number]

    def priced(self, group: str, stem: str, path: Path, block: str = "") -> Iterator[Price]:
        for tariff, rate in sorted(self.rates.items()):
            yield Price(
                tariff_class=group,
                key=f"{stem}.{tariff}",
                component=Label(stem.partition(".")[0]).value,
                unit="$/GJ",
                block=f"Tariff {tariff}{block}",
                rate=rate,
                clause=self.clause,
                path=(*path, "rates", tariff),
            )


class WithdrawalZone(Rates):
    number: Annotated[int, Field(ge=1, le=9999)]
    also_called: tuple[Name, ...] = ()
    kind: Literal["withdrawal", "export", "refill"] = "withdrawal"
    matched: dict[Name, Rates] = Field(default_factory=dict)
    on_pipeline_from: Name | None = None
    deemed_beyond: dict[Name, Name] = Field(default_factory=dict)
    meters: dict[Mirn, Name] = Field(default_factory=dict)
    postcodes: tuple[Name, ...] = ()

    def faults(self) -> Faults:
        if self.kind != "withdrawal" and "V" in self.rates:
            yield ("rates", "V"), f"all {self.kind} gas is Tariff D"
        if self.kind == "refill" and self.on_pipeline_from:
            yield ("on_pipeline_from",), "storage is exempt from the cross-system rate"
        for source, matched in self.matched.items():
            for tariff in matched.rates.keys() - self.rates.keys():
                yield (MATCHED, source, "rates", tariff), f"the zone has no Tariff {tariff}"

    def prices(self, name: str) -> Iterator[Price]:
        path = ("withdrawal_zones", name)
        yield from self.priced(name, self.kind, path)
        for source, matched in self.matched.items():
            block = f", matched to {source}"
            yield from matched.priced(name, f"{MATCHED}.{source}", (*path, MATCHED, source), block)


class InjectionZone(Section):
    clause: Name
    also_called: tuple[Name, ...] = ()
    rate: Number
    matched: dict[Name, Number] = Field(default_factory=dict)
    meters: dict[Mirn, Name] = Field(default_factory=dict)

    @property
    def discounted(self) -> list[str]:
        """The withdrawal zones whose gas is injected for less than the general rate."""
        return sorted(zone for zone, rate in self.matched.items() if rate < self.rate)

    def prices(self, name: str) -> Iterator[Price]:
        def price(key: str, block: str, rate: Decimal, *within: str) -> Price:
            unit, path = "$/GJ on the ten peak days", ("injection_zones", name, *within)
            return Price(name, key, INJECTION, unit, block, rate, self.clause, path=path)

        yield price(INJECTION, "", self.rate, "rate")
        for zone, rate in self.matched.items():
            yield price(f"{INJECTION}.{zone}", f"matched to {zone}", rate, MATCHED, zone)
