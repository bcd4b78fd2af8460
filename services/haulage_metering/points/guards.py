"""Checks an operator's decision about a point's records before it is recorded."""

from haulage_contracts.amendments import RestoreRecord, WithdrawRecords
from haulage_contracts.submissions import ReviewRead, Submission
from haulage_metering.points.point import Point
from haulage_metering.points.records import Record
from haulage_runtime.faults import Refusal


def is_already_so(point: Point, decision: Submission) -> bool:
    """Whether it asks only for what has been done. Raises `Refusal` if it cannot be done."""
    match decision:
        case ReviewRead():
            return _is_reviewed(point, decision)
        case WithdrawRecords():
            found = [_find(point, decision, number) for number in decision.records]
            if len(found) == 1 and found[0].kind in ("reassessment", "conversion"):
                raise Refusal(f"{_name(found[0])} is a {found[0].kind}, which cannot be taken back")
            left_out = point.derivation.amended.left_out
            return all(r.number in left_out and left_out[r.number][0] == "withdrawn" for r in found)
        case RestoreRecord():
            return _is_in_effect(point, _find(point, decision, decision.record))
    if not point.records:
        raise Refusal(f"nothing has been recorded for {decision.mirn}")
    return False


def _is_in_effect(point: Point, record: Record) -> bool:
    if (why := point.not_in_effect(record)) is None:
        return True
    if why.state == "held":
        raise Refusal(f"{_name(record)} is held, so release it or correct it: {why.cause}")
    if why.way_back:
        raise Refusal(f"{_name(record)} cannot be restored, since {why.cause}: {why.way_back}")
    return False


def _is_reviewed(point: Point, review: ReviewRead) -> bool:
    record = _find(point, review, review.record)
    name, amended = _name(record), point.derivation.amended
    if record.kind not in ("read", "reading"):
        raise Refusal(f"{name} is not a read")
    causes = {hold.cause for hold in point.holds_on(review.record)}
    if review.decision == "refuse":
        if (why := amended.left_out.get(record.number)) and why.state == "refused":
            return True
    elif record.fingerprint in amended.released and causes <= {"incomplete-month"}:
        return True
    if not causes:
        raise Refusal(f"{name} is not held")
    if causes == {"incomplete-month"}:
        raise Refusal(f"{name} is not held for review: it waits for the rest of its month")
    if review.decision == "release":
        _check_release(point, record, is_unknown="unknown-point" in causes)
    return False


def _check_release(point: Point, record: Record, *, is_unknown: bool) -> None:
    derivation, name = point.derivation, _name(record)
    verdicts = [v for v in derivation.verdicts if v.read.record == record.number]
    held = [verdict.read for verdict in verdicts if verdict.doubt]
    if not held and point.is_out_of_line():
        raise Refusal(f"{name} was held by earlier rules: `haulage reassess` brings it up to date")
    if not held or all(read.last_day < derivation.timeline.known_from for read in held):
        wanted = "standing data" if is_unknown else "a reconnection"
        raise Refusal(f"{name} cannot be released: it waits for {wanted}")
    if all(read.waits_for for read in held):
        raise Refusal(f"{name} cannot be released: it waits for {held[0].waits_for}")
    if all(read.fault for read in held):
        raise Refusal(
            f"{name} has no energy to release, since {held[0].fault}: "
            "send a corrected read, or refuse this one"
        )


def _find(point: Point, decision: Submission, number: int) -> Record:
    if number > len(point.records):
        raise Refusal(f"there is no record {number} of {decision.mirn}")
    return point.records[number - 1]


def _name(record: Record) -> str:
    return f"record {record.number} of {record.mirn}"
