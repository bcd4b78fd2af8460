"""Places a submitted flow in its zone (clause 4.3) and its tariff (clause 4.5)."""

from datetime import date, datetime
from typing import NamedTuple

from haulage_contracts.flows import DeliveryTariff, FlowSubmitted, Settlement
from haulage_rating.errors import NotRated
from haulage_rating.transmission.schedule import TransmissionSchedule


class Flow(NamedTuple):
    shipper: str
    gas_day: date
    zone: str
    tariff: DeliveryTariff | None
    """An injection has no tariff."""
    mirn: str | None
    settlement: Settlement
    calculated_at: datetime | None
    energy_mj: int


def resolve(schedule: TransmissionSchedule, submitted: FlowSubmitted) -> tuple[Flow, ...]:
    """Places a flow in its zone, and splits it by tariff. Raises `NotRated` if it cannot."""
    zone = _zone(schedule, submitted)
    is_injection = submitted.direction == "injection"
    parts = {None: submitted.energy_mj} if is_injection else _allocated(schedule, zone, submitted)
    shipper, gas_day, mirn = submitted.shipper, submitted.gas_day, submitted.mirn
    return tuple(
        Flow(
            shipper, gas_day, zone, tariff, mirn, submitted.settlement, submitted.calculated_at, mj
        )
        for tariff, mj in parts.items()
    )


def _zone(schedule: TransmissionSchedule, submitted: FlowSubmitted) -> str:
    if submitted.mirn is None:
        return schedule.zone(submitted.direction, submitted.zone or "")
    zone = schedule.zone_of_meter(submitted.direction, submitted.mirn)
    if submitted.zone and schedule.zone(submitted.direction, submitted.zone) != zone:
        raise NotRated(f"{submitted.mirn} is in {zone}, not {submitted.zone}")
    return zone


def _allocated(
    schedule: TransmissionSchedule, zone: str, submitted: FlowSubmitted
) -> dict[DeliveryTariff, int]:
    parts = _split(zone, submitted, has_v="V" in schedule.file.withdrawal_zones[zone].rates)
    for tariff in parts:
        schedule.withdrawal_prices(zone, tariff, None)
    return parts


def _split(zone: str, submitted: FlowSubmitted, *, has_v: bool) -> dict[DeliveryTariff, int]:
    energy_mj, serves = submitted.energy_mj, submitted.serves
    is_all_d = serves in ("consumer", "transmission", "storage")  # 4.5(a), (b) and (d)
    if submitted.tariff == "V" and is_all_d:
        raise NotRated(f"a point that serves {serves} is Tariff D, not V (4.5)")
    if submitted.tariff:
        return {submitted.tariff: energy_mj}
    if is_all_d or not has_v:  # The note to C.3 makes all of some zones' gas Tariff D.
        return {"D": energy_mj}
    if submitted.tariff_d_mj is not None:  # 4.5(c)
        tariff_d_mj = submitted.tariff_d_mj + (submitted.duafg_mj or 0)
        return {"D": tariff_d_mj, "V": energy_mj - tariff_d_mj}
    if serves == "other":  # 4.5(e)
        return {"V": energy_mj}
    raise NotRated(
        f"{zone} has both tariffs, so give the tariff (D or V), what the point serves, "
        "or its Tariff D quantity (4.5)"
    )
