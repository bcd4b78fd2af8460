"""Assignment of injected gas between shippers, for matching (clause 4.4(d)(vi) and (vii))."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from haulage_contracts.flows import AssignmentSubmitted, Injection, ShipperDay
from haulage_contracts.periods import Period
from haulage_contracts.values import gigajoules
from haulage_rating.business_days import MELBOURNE
from haulage_rating.errors import NotRated
from haulage_rating.transmission.precedence import NO_TIME
from haulage_rating.transmission.schedule import TransmissionSchedule


class Assigned(NamedTuple):
    days: list[ShipperDay]
    shortfalls: dict[AssignmentSubmitted, str]
    """The notices that could not be met in full, and why. Later flows may change that."""


def check_assignment(schedule: TransmissionSchedule, notice: AssignmentSubmitted) -> None:
    """Raises `NotRated` if the notice is invalid whatever the flows turn out to be."""
    zone = schedule.zone("injection", notice.zone)
    if not schedule.file.injection_zones[zone].discounted:
        raise NotRated(f"{zone} has no discounted rate, so its gas is not assigned (4.4(d)(vi))")
    limit = schedule.file.terms.assignment_business_days
    last_day = MELBOURNE.after(Period.month_of(notice.gas_day).last_day, limit)
    if notice.received_on > last_day:
        raise NotRated(
            f"the notice was received on {notice.received_on}, but was due by {last_day}, "
            f"{limit} business days after the month (4.4(d)(vii))"
        )


def assign(
    schedule: TransmissionSchedule,
    days: Iterable[ShipperDay],
    notices: Iterable[AssignmentSubmitted],
) -> Assigned:
    """Moves gas as the notices say. `days` must have both parties' days, as yet unassigned."""
    after = {(day.shipper, day.gas_day): day for day in days}
    shortfalls: dict[AssignmentSubmitted, str] = {}
    latest: dict[tuple[date, str, str, str], AssignmentSubmitted] = {}
    for notice in sorted(
        notices, key=lambda n: (n.received_on, n.calculated_at or NO_TIME, n.energy_mj)
    ):
        try:
            check_assignment(schedule, notice)
        except NotRated as error:
            shortfalls[notice] = str(error)
        else:
            zone = schedule.zone("injection", notice.zone)
            latest[notice.gas_day, zone, notice.shipper, notice.assignee] = notice
    for (_, zone, _, _), notice in sorted(latest.items()):
        if notice.energy_mj and (shortfall := _move(schedule, after, zone, notice)):
            shortfalls[notice] = shortfall
    return Assigned(list(after.values()), shortfalls)


def _move(
    schedule: TransmissionSchedule,
    days: dict[tuple[str, date], ShipperDay],
    zone: str,
    notice: AssignmentSubmitted,
) -> str | None:
    shipper, gas_day = notice.shipper, notice.gas_day
    giver, taker = days.get((shipper, gas_day)), days.get((notice.assignee, gas_day))
    discounted = schedule.file.injection_zones[zone].discounted
    if taker is None or (taker.tariff_d_mj | taker.tariff_v_mj).keys().isdisjoint(discounted):
        return (
            f"{notice.assignee} withdrew nothing on {gas_day} where {zone} gas is discounted "
            f"({', '.join(discounted)}), so none is assigned (4.4(d)(vi))"
        )
    held = giver.injections if giver else ()
    own = next((gas for gas in held if (gas.zone, gas.injector) == (zone, shipper)), None)
    moved_mj = min(notice.energy_mj, own.energy_mj if own else 0)
    if giver and own and moved_mj:
        left = own.model_copy(update={"energy_mj": own.energy_mj - moved_mj})
        kept = tuple(left if gas is own else gas for gas in held)
        taken = (*taker.injections, Injection(zone=zone, injector=shipper, energy_mj=moved_mj))
        days[shipper, gas_day] = giver.model_copy(update={"injections": kept})
        days[notice.assignee, gas_day] = taker.model_copy(update={"injections": taken})
    if moved_mj == notice.energy_mj:
        return None
    return (
        f"{shipper} had {gigajoules(moved_mj)} GJ to assign at {zone} on {gas_day}, "
        f"not {gigajoules(notice.energy_mj)} GJ"
    )
