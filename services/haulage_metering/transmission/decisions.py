"""Decides a shipper's submission: it is a repeat, it is refused, or it is recorded."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime
from typing import Any, NamedTuple

from haulage_contracts import shippers
from haulage_contracts.envelope import Message
from haulage_contracts.flows import (
    FLOWS_NETWORK,
    AssignmentSubmitted,
    FlowSubmitted,
    InjectionVolumeSubmitted,
    InterestSubmitted,
    TransmissionSubmission,
    account_of,
)
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.reassessment import ReassessShipper, ShipperReassessed
from haulage_contracts.schedules import ScheduleDecided, SchedulePublished
from haulage_contracts.values import gigajoules
from haulage_metering.transmission.interest import MAX_A_SHIPPER
from haulage_metering.transmission.records import Record, Slot, slot_of
from haulage_metering.transmission.totals import Figure, figures_of, out_of_time, precedes
from haulage_metering.transmission.zones import NO_SCHEDULE, Zones, transmission_schedule
from haulage_rating import NotRated, TransmissionSchedule
from haulage_rating.transmission import check_assignment, resolve, resolve_volume
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input

_EVENTS: dict[str, type[shippers.ShipperRecorded[Any]]] = {
    "flow": shippers.FlowRecorded,
    "assignment": shippers.AssignmentRecorded,
    "volume": shippers.InjectionVolumeRecorded,
    "interest": shippers.InterestRecorded,
}
MAX_RECORDS_A_SLOT = 2000


class _Remarks(NamedTuple):
    held: str | None = None
    warning: str | None = None


class ShippersDecider:
    def __init__(self, zones: Zones, filed: Mapping[Slot, list[Record[Any]]]) -> None:
        """`filed` has every slot of the batch, empty or not."""
        self._zones, self._filed = zones, filed

    def decide(self, given: Input) -> Sequence[Message]:
        match sent := given.data:
            case TransmissionSubmission():
                return [
                    self._record(Record(sent, sent.calculated_at or self._time_of(sent, given)))
                ]
            case ReassessShipper():
                return [ShipperReassessed(account=account_of(sent.shipper), note=sent.note)]
            case SchedulePublished() | ScheduleDecided():
                return self._note(sent)
        return []

    def _time_of(self, sent: TransmissionSubmission, given: Input) -> datetime:
        """The time of receipt, unless a record that a wrong clock dated would outrank that."""
        undated = (each for each in self._filed[slot_of(sent)] if each.sent.calculated_at is None)
        is_outranked = any(each.calculated_at >= given.received_at for each in undated)
        return given.time if is_outranked else given.received_at

    def _note(self, event: SchedulePublished | ScheduleDecided) -> list[Message]:
        if (schedule := transmission_schedule(event.text, event.standing)) is None:
            return []
        again = self._zones.note(schedule, event.standing)
        noted = shippers.ZonesNoted(
            version=event.version, standing=event.standing, text=event.text, places_again=again
        )
        return [noted]

    def _record(self, record: Record[Any]) -> Message:
        sent, slot = record.sent, slot_of(record.sent)
        earlier = self._filed[slot]
        if any(_repeats(sent, each) for each in earlier):
            return InputRepeated()
        if len(earlier) >= MAX_RECORDS_A_SLOT:
            raise Refusal(f"there are already {len(earlier):,} like this for {slot.day}")
        try:
            held, warning = self._check(record, earlier)
        except NotRated as error:
            raise Refusal(str(error)) from None
        earlier.append(record)
        event = _EVENTS[slot.kind]
        return event(
            submission=sent, calculated_at=record.calculated_at, held=held, warning=warning
        )

    def _check(self, record: Record[Any], earlier: list[Record[Any]]) -> _Remarks:
        sent, remarks = record.sent, _Remarks()
        if type(sent) is InterestSubmitted:
            return self._check_interest(record, earlier)
        is_volume = type(sent) is InjectionVolumeSubmitted
        day = date(sent.year, sent.volume.first_month, 1) if is_volume else sent.gas_day
        if (schedule := self._zones.on(day)) is None:
            return _Remarks(held=NO_SCHEDULE)
        if is_volume:
            resolve_volume(schedule, sent.volume)
        elif type(sent) is AssignmentSubmitted:
            check_assignment(schedule, sent)
        elif earlier:
            remarks = _against_earlier(schedule, record, earlier)
        else:
            resolve(schedule, sent)
        if remarks.held or self._zones.is_priced(day):
            return remarks
        advice = ", the first day of its instalments; see first_month" if is_volume else ""
        return _Remarks(held=f"no approved {FLOWS_NETWORK} schedule covers {day}{advice}")

    def _check_interest(
        self, record: Record[InterestSubmitted], earlier: list[Record[InterestSubmitted]]
    ) -> _Remarks:
        sent, day = record.sent, record.sent.basis.settled_on
        if len(earlier) >= MAX_A_SHIPPER:
            raise Refusal(f"{sent.shipper} has {MAX_A_SHIPPER} records of interest, the most")
        times = [each.calculated_at for each in earlier if each.sent.reference == sent.reference]
        if times and record.calculated_at < max(times):
            return _Remarks(
                warning=f"it is not billed, since another for {sent.reference} is later"
            )
        if sent.basis.amount and not (self._zones.on(day) and self._zones.is_priced(day)):
            return _Remarks(held=f"no approved {FLOWS_NETWORK} schedule covers {day}")
        return _Remarks(warning=f"it replaces the interest on {sent.reference}" if times else None)


def _repeats(sent: TransmissionSubmission, earlier: Record[Any]) -> bool:
    """With no time of its own, it repeats the same figures from any time."""
    if sent.calculated_at not in (None, earlier.calculated_at):
        return False
    said: dict[str, object] = earlier.sent.__dict__
    return sent.__dict__ == said | {"calculated_at": sent.calculated_at}


def _against_earlier(
    schedule: TransmissionSchedule,
    record: Record[FlowSubmitted],
    earlier: list[Record[FlowSubmitted]],
) -> _Remarks:
    others: list[Figure] = []
    for each in earlier:
        if each.sent.settlement == record.sent.settlement:
            with suppress(NotRated):
                others += figures_of(schedule, each)
    for figure in figures_of(schedule, record):
        rivals = [other for other in others if other.subject == figure.subject]
        in_time = [rival for rival in rivals if not out_of_time(schedule, rival, [figure, *rivals])]
        latest = max(in_time, key=lambda f: (f.flow.calculated_at, f.flow.energy_mj), default=None)
        if latest is None or latest.flow.energy_mj == figure.flow.energy_mj:
            continue
        if reason := out_of_time(schedule, figure, rivals):
            return _Remarks(held=reason)
        other = f"{latest.flow.settlement} of {gigajoules(latest.flow.energy_mj)} GJ"
        if precedes(figure, latest):
            return _Remarks(warning=f"it is not billed, since the {other} for this flow is later")
        if figure.found_on is None:
            return _Remarks(
                warning=f"it replaces the {other} for this flow, and is not added to it"
            )
    return _Remarks()
