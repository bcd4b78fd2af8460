"""Decides each submission: it is a repeat, it is refused, or it is recorded with its effects."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic_core import to_json

from haulage_contracts import usage
from haulage_contracts.envelope import Message
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.reassessment import PointReassessed
from haulage_contracts.submissions import (
    CancelOrder,
    OrderSubmitted,
    ReadSubmitted,
    ReviewRead,
    Submission,
)
from haulage_metering.points.orders import cancelled, standing_orders
from haulage_metering.points.point import Changes, Point
from haulage_metering.points.records import Record, RecordKind, record_of
from haulage_metering.reads.energy import disagreement
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input

_EVENTS: dict[RecordKind, type[usage.Recorded[Any]]] = {
    "point": usage.PointRecorded,
    "read": usage.ReadRecorded,
    "reading": usage.ReadingRecorded,
    "order": usage.OrderRecorded,
    "cancellation": usage.OrderCancelled,
    "review": usage.ReadReviewed,
    "reassessment": PointReassessed,
}
_REPEATED = (InputRepeated(),)
# About 5,000 usages, and well inside what the log takes as one event.
_MAX_REVISION_BYTES = 2_000_000
_ALWAYS_FITS = 50


class MeteringDecider:
    def __init__(self, points: Mapping[str, Point]) -> None:
        """`points` has every MIRN of the batch, known or not."""
        self._points = points

    def decide(self, given: Input) -> Sequence[Message]:
        sent = given.data
        if not isinstance(sent, Submission):
            raise TypeError(f"metering does not decide {sent.TYPE}")
        point = self._points[sent.mirn]
        record = record_of(sent, len(point.records) + 1, sent.calculated_at or given.time)
        if record.kind != "reassessment" and point.has_seen(record.fingerprint, sent.calculated_at):
            return _REPEATED
        if record.kind == "review" and isinstance(sent, ReviewRead):
            _check_review(point, sent)
        changes = point.consider(record)
        if len(changes.new) > _ALWAYS_FITS and _is_too_large(changes):
            point.abandon()
            raise Refusal(
                f"this would revise {len(changes.new):,} periods at once, which is more than one "
                "event can carry: send it in parts, beginning with the latest days"
            )
        warning = _warning(point, sent, record, changes)
        point.accept(record, changes)
        event = _EVENTS[record.kind](
            account=sent.mirn,
            record=record.number,
            calculated_at=record.calculated_at,
            submission=sent,
            added=tuple([each for each in changes.new if type(each) is usage.Usage]),
            withdrawn=tuple([cover.number for cover in changes.ended if not cover.cause]),
            held=tuple([each for each in changes.new if type(each) is usage.Hold]),
            cleared=tuple([cover.number for cover in changes.ended if cover.cause]),
            warning=warning,
        )
        return (event,)


def _is_too_large(changes: Changes) -> bool:
    numbers = [cover.number for cover in changes.ended]
    return len(to_json([changes.new, numbers], exclude_none=True)) > _MAX_REVISION_BYTES


def _check_review(point: Point, review: ReviewRead) -> None:
    name = f"record {review.record} of {review.mirn}"
    if review.record > len(point.records):
        raise Refusal(f"there is no {name}")
    if point.records[review.record - 1].kind not in ("read", "reading"):
        raise Refusal(f"{name} is not a read")
    causes = {hold.cause for hold in point.holds_on(review.record)}
    if not causes:
        raise Refusal(f"{name} is not held")
    if causes == {"incomplete-month"}:
        raise Refusal(f"{name} is not held for review: it waits for the rest of its month")
    if review.decision == "refuse":
        return
    held = [v for v in point.derivation.verdicts if v.read.record == review.record and v.reason]
    if not held:
        wanted = "standing data" if "unknown-point" in causes else "a reconnection"
        raise Refusal(f"{name} cannot be released: it waits for {wanted}")
    if all(verdict.read.fault for verdict in held):
        raise Refusal(
            f"{name} has no energy to release, since {held[0].read.fault}: "
            "send a corrected read, or refuse this one"
        )


def _warning(point: Point, sent: Submission, record: Record, changes: Changes) -> str | None:
    if isinstance(sent, ReadSubmitted):
        if not changes.new and point.is_superseded(record):
            return "it is not billed, since a later or released read covers some of its days"
        return disagreement(sent)
    if isinstance(sent, OrderSubmitted) and sent.order in cancelled(point.records):
        return f"order {sent.order} is cancelled, so it is not billed; a new order needs a new name"
    if isinstance(sent, CancelOrder):
        known = {done.order.order for done in standing_orders(point.records)}
        if sent.order not in known | cancelled(point.records):
            return f"order {sent.order} has not arrived; it will not be billed if it does"
    return None
