"""Decides a shipper's submission: it is a repeat, it is refused, or it is recorded."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from haulage_contracts import shippers
from haulage_contracts.amendments import RestoreShipperRecord, WithdrawShipperRecords
from haulage_contracts.envelope import Fate, Message
from haulage_contracts.flows import AssignmentSubmitted, TransmissionSubmission, account_of
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.reassessment import ReassessShipper, ShipperReassessed
from haulage_contracts.schedules import ScheduleDecided, SchedulePublished
from haulage_metering.transmission.amending import obstacle_to_restoring, restore, withdraw
from haulage_metering.transmission.interest import MAX_A_SHIPPER
from haulage_metering.transmission.near_codes import nearly_known
from haulage_metering.transmission.records import Record, Slot, name_of, record_name, slot_of
from haulage_metering.transmission.register import Register
from haulage_metering.transmission.remarks import (
    remarks_on,
    says_the_same,
    way_back,
    why_superseded,
)
from haulage_metering.transmission.verdicts import Judge
from haulage_metering.transmission.zones import Zones, transmission_schedule
from haulage_rating import NotRated
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input

_EVENTS: dict[str, type[shippers.ShipperRecorded[Any]]] = {
    "flow": shippers.FlowRecorded,
    "assignment": shippers.AssignmentRecorded,
    "volume": shippers.InjectionVolumeRecorded,
    "interest": shippers.InterestRecorded,
}
MAX_RECORDS_A_SLOT = 2000
_FURTHEST_AHEAD = timedelta(days=1)


class ShippersDecider:
    def __init__(self, zones: Zones, register: Register) -> None:
        """`register` has the rivals of all that the batch sends or amends."""
        self._zones, self._register, self._judge = zones, register, Judge(zones)

    def decide(self, given: Input) -> Sequence[Message]:
        match sent := given.data:
            case TransmissionSubmission():
                return [self._take(sent, given)]
            case WithdrawShipperRecords():
                return [withdraw(self._register, self._judge, sent, given.received_at)]
            case RestoreShipperRecord():
                return [restore(self._register, self._judge, sent, given.received_at)]
            case ReassessShipper():
                return [ShipperReassessed(account=account_of(sent.shipper), note=sent.note)]
            case SchedulePublished() | ScheduleDecided():
                return self._note(sent)
        return []

    def _note(self, event: SchedulePublished | ScheduleDecided) -> list[Message]:
        if (schedule := transmission_schedule(event.text, event.standing)) is None:
            return []
        again = self._zones.note(schedule, event.standing)
        noted = shippers.ZonesNoted(
            version=event.version, standing=event.standing, text=event.text, places_again=again
        )
        return [noted]

    def _take(self, sent: TransmissionSubmission, given: Input) -> Message:
        slot, number = slot_of(sent), self._register.last_number + 1
        record = Record(sent, sent.calculated_at or self._time_of(slot, given), number)
        earlier = self._register.filed(slot)
        # With no time of its own, it repeats the same figures from any time.
        timed_alike = (each for each in earlier if sent.calculated_at in (None, each.calculated_at))
        if repeated := [each for each in timed_alike if says_the_same(record, each)]:
            return self._repeat(slot, repeated, given.received_at if sent.restore else None)
        if sent.calculated_at and sent.calculated_at > given.received_at + _FURTHEST_AHEAD:
            raise Refusal(
                f"calculated_at, {sent.calculated_at:%Y-%m-%d %H:%M} UTC, is more than a day "
                "ahead, so it would block every later correction"
            )
        if len(earlier) >= MAX_RECORDS_A_SLOT:
            raise Refusal(f"there are already {len(earlier):,} like this for {slot.day}")
        if slot.kind == "interest" and len(earlier) >= MAX_A_SHIPPER:
            raise Refusal(f"{slot.shipper} has {MAX_A_SHIPPER} records of interest, the most")
        return self._record(slot, record)

    def _time_of(self, slot: Slot, given: Input) -> datetime:
        """The time of receipt, unless a record that a wrong clock dated would outrank that."""
        undated = (each for each in self._register.filed(slot) if each.sent.calculated_at is None)
        is_outranked = any(each.calculated_at >= given.received_at for each in undated)
        return given.time if is_outranked else given.received_at

    def _record(self, slot: Slot, record: Record[Any]) -> Message:
        try:
            self._judge.check(record)
        except NotRated as error:
            raise Refusal(str(error)) from None
        sent, known = record.sent, self._register.shippers
        held, warning, fate = remarks_on(self._judge, record, self._register.rivals(slot))
        warnings = [warning, nearly_known(slot.shipper, known)]
        self._register.file(record)
        if type(sent) is AssignmentSubmitted:
            warnings.append(nearly_known(sent.assignee, known))
        return _EVENTS[slot.kind](
            record=record.number,
            submission=sent,
            calculated_at=record.calculated_at,
            held=held,
            warning="; ".join(filter(None, warnings)) or None,
            fate=fate,
        )

    def _repeat(
        self, slot: Slot, repeated: list[Record[Any]], restore_at: datetime | None
    ) -> Message:
        """It changes nothing, unless it asks to restore a record that no longer stands."""
        judge, amendments = self._judge, self._register.amendments
        kept = amendments.applied(repeated)
        record = max(kept or repeated, key=lambda each: (each.calculated_at, each.number))
        others = [each for each in self._register.rivals(slot) if each.number != record.number]
        name, can_be_restored = name_of(record), True

        def told(fate: Fate, reason: str) -> Message:
            about = {"account": shippers.account_or_forecast(slot.shipper), "record": record.number}
            return InputRepeated(**about, fate=fate, reason=f"it repeats {name}, {reason}")

        if withdrawal := amendments.withdrawal_of(record.number):
            why = f"which {record_name(slot.shipper, withdrawal.number)} withdrew"
            way = f"to bring it back, import it with --restore or run `haulage restore {name}`"
        elif (verdict := judge.verdict(record, others)).superseded_by is None:
            held = verdict.held or judge.unpriced(record)
            return told("still-held", f"which is still held: {held}") if held else InputRepeated()
        elif says_the_same(record, verdict.superseded_by):
            return InputRepeated()
        else:
            why = f"which is not billed, since {why_superseded(record, verdict.superseded_by)}"
            way = way_back(judge, record, others)
            can_be_restored = not obstacle_to_restoring(judge, record, others)
        if restore_at and can_be_restored:
            asked = RestoreShipperRecord(shipper=slot.shipper or None, record=record.number)
            return restore(self._register, judge, asked, restore_at)
        return told("superseded", f"{why}; {way}")
