"""Decides which flows prevail, whatever order they came in, and adds them up by day."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime

from haulage_contracts.flows import DeliveryTariff, Injection, ShipperDay
from haulage_rating.transmission.flow_zones import Flow

NO_TIME = datetime.min.replace(tzinfo=UTC)


def shipper_days(flows: Iterable[Flow]) -> list[ShipperDay]:
    """Adds up the flows by shipper and gas day, sorted that way, before any assignment."""
    by_day: dict[tuple[str, date], list[Flow]] = defaultdict(list)
    for flow in flows:
        by_day[flow.shipper, flow.gas_day].append(flow)
    return [_added_up(*key, list(prevailing(by_day[key]))) for key in sorted(by_day)]


def prevailing(flows: list[Flow]) -> Iterator[Flow]:
    """Those of one shipper's gas day that no other replaces. Of two that are equal, the last."""
    latest = {(flow.zone, flow.tariff, flow.mirn): flow for flow in sorted(flows, key=_rank)}
    finals = {
        (flow.zone, flow.tariff, flow.mirn is None)
        for flow in latest.values()
        if flow.settlement == "final"
    }
    for flow in latest.values():
        # A final for a zone replaces its meters' estimates, and the other way round.
        is_restated = (flow.zone, flow.tariff, flow.mirn is not None) in finals
        if flow.settlement == "final" or not is_restated:
            yield flow


def _rank(flow: Flow) -> tuple[bool, datetime, int]:
    return flow.settlement == "final", flow.calculated_at or NO_TIME, flow.energy_mj


def _added_up(shipper: str, gas_day: date, flows: list[Flow]) -> ShipperDay:
    def by_zone(tariff: DeliveryTariff | None) -> dict[str, int]:
        totals: Counter[str] = Counter()
        for flow in flows:
            if flow.tariff == tariff and flow.energy_mj:
                totals[flow.zone] += flow.energy_mj
        return dict(sorted(totals.items()))

    return ShipperDay(
        shipper=shipper,
        gas_day=gas_day,
        settlement="final" if all(flow.settlement == "final" for flow in flows) else "estimate",
        injections=tuple(
            Injection(zone=zone, injector=shipper, energy_mj=energy_mj)
            for zone, energy_mj in by_zone(None).items()
        ),
        tariff_d_mj=by_zone("D"),
        tariff_v_mj=by_zone("V"),
    )
