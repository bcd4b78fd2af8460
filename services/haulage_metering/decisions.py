"""Decides each submission: it is a repeat, it is refused, or it is recorded with its effects."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any

from pydantic_core import to_json

from haulage_contracts import amendments, usage
from haulage_contracts.envelope import Message
from haulage_contracts.heating_values import (
    Conversion,
    HeatingValuesApplied,
    HeatingValuesChanged,
    HeatingValuesNoted,
)
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.reassessment import PointReassessed
from haulage_contracts.submissions import (
    OrderSubmitted,
    ReadingSubmitted,
    ReadSubmitted,
    Submission,
)
from haulage_metering.heating.values import HeatingValues
from haulage_metering.points import outcomes
from haulage_metering.points.guards import is_already_so
from haulage_metering.points.orders import check_order
from haulage_metering.points.point import Changes, Point
from haulage_metering.points.records import (
    DECISIONS,
    KINDS,
    RULES_REVISION,
    Receipt,
    Record,
    RecordKind,
    record_of,
)
from haulage_runtime.batch import TICK
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input

_EVENTS: dict[RecordKind, type[usage.Recorded[Any]]] = {
    "point": usage.PointRecorded,
    "read": usage.ReadRecorded,
    "reading": usage.ReadingRecorded,
    "order": usage.OrderRecorded,
    "cancellation": usage.OrderCancelled,
    "review": usage.ReadReviewed,
    "withdrawal": amendments.RecordsWithdrawn,
    "restore": amendments.RecordRestored,
    "reassessment": PointReassessed,
    "conversion": HeatingValuesApplied,
}
# About 5,000 usages, and well inside what the log takes as one event.
_MAX_REVISION_BYTES = 2_000_000
_ALWAYS_FITS = 50
_CLOCKS_MAY_DIFFER = timedelta(days=1)


class MeteringDecider:
    def __init__(self, points: Mapping[str, Point], heating: HeatingValues | None = None) -> None:
        """`points` has every MIRN of the batch, known or not. They all convert with `heating`."""
        self._points, self._heating = points, heating or HeatingValues()

    def decide(self, given: Input) -> Sequence[Message]:
        sent = given.data
        if isinstance(sent, HeatingValuesChanged):
            return self._learn(sent)
        if not isinstance(sent, Submission):
            raise TypeError(f"metering does not decide {sent.TYPE}")
        point, receipt = self._points[sent.mirn], Receipt(given.received_at, given.source, given.id)
        if KINDS[type(sent)] in DECISIONS:
            if is_already_so(point, sent):
                return (InputRepeated(),)
            return (_record(point, sent, _decision(point, sent, receipt)),)
        if type(sent) is OrderSubmitted:
            check_order(sent)
        record = record_of(sent, len(point.records) + 1, _time_of(sent, receipt), receipt)
        twin = point.twin_of(record) or _unmarked_twin(point, sent, receipt)
        if twin is None or (sent.calculated_at and sent.calculated_at > twin.calculated_at):
            return (_record(point, sent, record),)
        why = point.not_in_effect(twin)
        if sent.restore and why and why.state != "held" and not why.way_back:
            restore = amendments.RestoreRecord(mirn=sent.mirn, record=twin.number)
            return (_record(point, restore, _decision(point, restore, receipt)),)
        return (outcomes.of_a_repeat(point, twin, why),)

    def _learn(self, changed: HeatingValuesChanged) -> Sequence[Message]:
        """A chore then converts again what has already been converted."""
        for each in changed.values:
            self._heating.learn(each.zone, each.gas_day, each.heating_value)
        for point in self._points.values():
            point.abandon()
        return (HeatingValuesNoted(values=changed.values),) if changed.values else ()


def _unmarked_twin(point: Point, sent: Submission, receipt: Receipt) -> Record | None:
    """The first release read a market file's row without its marks, and it is the same row."""
    if not (
        isinstance(sent, ReadSubmitted | ReadingSubmitted) and (sent.adjustment or sent.plugged)
    ):
        return None
    unmarked = sent.model_copy(update={"adjustment": None, "plugged": None})
    twin = point.twin_of(record_of(unmarked, 0, receipt.received_at, receipt))
    # An adjustment that today's rules would keep out, for want of its mark, is taken again.
    return twin if twin and twin.rules == 1 and not _needs_its_mark(point, twin) else None


def _needs_its_mark(point: Point, record: Record) -> bool:
    why = point.derivation.set_aside(record)
    return bool(why and why.way_back)


def _time_of(sent: Submission, receipt: Receipt) -> datetime:
    if sent.calculated_at and sent.calculated_at > receipt.received_at + _CLOCKS_MAY_DIFFER:
        raise Refusal(
            f"calculated_at: {sent.calculated_at:%Y-%m-%d %H:%M} UTC is more than a day after it "
            "was received, so it would outrank every correction until then"
        )
    return sent.calculated_at or receipt.received_at


def _decision(point: Point, sent: Submission, receipt: Receipt) -> Record:
    """A restore's time is the present, or just after any sender's time that is ahead of that."""
    time = receipt.received_at
    if isinstance(sent, amendments.RestoreRecord):
        time = max([time, *(r.calculated_at + TICK for r in point.derivation.amended.records)])
    return record_of(sent, len(point.records) + 1, time, receipt)


def convert_again(point: Point) -> Message | None:
    """The event, if any, that brings a point into line with the heating values now known."""
    last = point.records[-1]
    sent = Conversion(mirn=last.mirn)
    record = _decision(point, sent, Receipt(last.received_at))
    changes = point.consider(record)
    return _event(point, sent, record, changes) if changes.new or changes.ended else None


def _record(point: Point, sent: Submission, record: Record) -> Message:
    changes = point.consider(record)
    if len(changes.new) > _ALWAYS_FITS and _is_too_large(changes):
        point.abandon()
        raise Refusal(
            f"this would revise {len(changes.new):,} periods at once, which is more than one "
            "event can carry: send it in parts, beginning with the latest days"
        )
    return _event(point, sent, record, changes)


def _event(point: Point, sent: Submission, record: Record, changes: Changes) -> Message:
    point.accept(record, changes)
    told = outcomes.of_a_record(point, sent, record, changes)
    return _EVENTS[record.kind](
        account=sent.mirn,
        record=record.number,
        calculated_at=record.calculated_at,
        submission=sent,
        added=tuple([each for each in changes.new if type(each) is usage.Usage]),
        withdrawn=tuple([cover.number for cover in changes.ended if not cover.cause]),
        held=tuple([each for each in changes.new if type(each) is usage.Hold]),
        cleared=tuple([cover.number for cover in changes.ended if cover.cause]),
        warning=told.warning,
        fate=told.fate,
        lost=told.lost,
        rules=RULES_REVISION,
    )


def _is_too_large(changes: Changes) -> bool:
    numbers = [cover.number for cover in changes.ended]
    return len(to_json([changes.new, numbers], exclude_none=True)) > _MAX_REVISION_BYTES
