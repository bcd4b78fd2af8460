"""Adds up one shipper's gas day from every flow of it that has not been withdrawn."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from haulage_contracts.flows import FlowSubmitted, ShipperDay
from haulage_contracts.periods import market_day
from haulage_contracts.shippers import LeftOut
from haulage_contracts.values import gigajoules
from haulage_metering.transmission.records import Record
from haulage_metering.transmission.zones import NO_SCHEDULE
from haulage_rating import NotRated, TransmissionSchedule
from haulage_rating.transmission import Flow, check_correction, resolve, shipper_days


class Figure(NamedTuple):
    flow: Flow
    found_on: date | None
    """When its sender calculated it. Receipt says nothing, since old flows are loaded today."""

    @property
    def subject(self) -> tuple[object, ...]:
        """Figures with the same subject replace one another."""
        return self.flow.zone, self.flow.tariff, self.flow.mirn, self.flow.settlement


def figures_of(schedule: TransmissionSchedule, record: Record[FlowSubmitted]) -> list[Figure]:
    """`NotRated` if the schedule has no place for the flow."""
    flows = resolve(schedule, record.sent)
    stated = record.sent.calculated_at
    found_on = market_day(stated) if stated else None
    return [Figure(flow._replace(calculated_at=record.calculated_at), found_on) for flow in flows]


def out_of_time(
    schedule: TransmissionSchedule, figure: Figure, rivals: Iterable[Figure]
) -> str | None:
    """Why a correction of a final is not adjusted (F.2). A flow's first final corrects nothing."""
    flow = figure.flow
    if flow.settlement != "final" or figure.found_on is None:
        return None
    earlier = [each for each in rivals if each.found_on is None or precedes(each, figure)]
    if earlier:
        try:
            check_correction(schedule, flow.gas_day, figure.found_on)
        except NotRated as error:
            return f"{gigajoules(flow.energy_mj)} GJ at {flow.mirn or flow.zone}: {error}"
    return None


def precedes(one: Figure, other: Figure) -> bool:
    first, second = ((each.flow.calculated_at, each.flow.energy_mj) for each in (one, other))
    return first < second


def total_day(
    schedule: TransmissionSchedule | None, records: Sequence[Record[FlowSubmitted]]
) -> tuple[ShipperDay, tuple[LeftOut, ...]]:
    """The day, and what it leaves out. The order of the records does not matter."""
    nothing = ShipperDay(shipper=records[0].sent.shipper, gas_day=records[0].sent.gas_day)
    if schedule is None:
        return nothing, (LeftOut(cause="no-zone", reason=NO_SCHEDULE),)
    unplaced, late = set(), set()
    by_subject: dict[object, list[Figure]] = defaultdict(list)
    for record in records:
        try:
            for figure in figures_of(schedule, record):
                by_subject[figure.subject].append(figure)
        except NotRated as error:
            unplaced.add(str(error))
    flows = []
    for rivals in by_subject.values():
        reasons = {figure: out_of_time(schedule, figure, rivals) for figure in rivals}
        in_time = [figure.flow for figure, reason in reasons.items() if not reason]
        flows += in_time
        if len(in_time) < len(reasons):
            standing_mj = max((flow.calculated_at, flow.energy_mj) for flow in in_time)[1]
            late |= {why for f, why in reasons.items() if why and f.flow.energy_mj != standing_mj}
    left_out = [LeftOut(cause="no-zone", reason=_in_brief(unplaced))] if unplaced else []
    left_out += [LeftOut(cause="out-of-time", reason=_in_brief(late))] if late else []
    return next(iter(shipper_days(flows)), nothing), tuple(left_out)


def _in_brief(reasons: set[str]) -> str:
    return min(reasons) + (f" (and {len(reasons) - 1:,} more)" if len(reasons) > 1 else "")
