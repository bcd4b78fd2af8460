"""Tells a sender what came of a submission: what it set aside, and the days that it unbilled."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from haulage_contracts.amendments import RestoreRecord, WithdrawRecords
from haulage_contracts.envelope import Fate
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.submissions import (
    CancelOrder,
    OrderSubmitted,
    ReadingSubmitted,
    ReadSubmitted,
    Submission,
)
from haulage_contracts.usage import Hold, Usage
from haulage_metering.points.amendments import NotInEffect
from haulage_metering.points.overrides import where_it_ends
from haulage_metering.points.point import Changes, Point
from haulage_metering.points.records import DECISIONS, Record
from haulage_metering.reads.energy import disagreement
from haulage_metering.usage.days import without

_RECORDS_NAMED = 3
_PERIODS_NAMED = 40
_REPEATED = InputRepeated()


class Told(NamedTuple):
    warning: str | None = None
    fate: Fate | None = None
    lost: tuple[Period, ...] | None = None


_NOTHING_TO_TELL = Told()


def of_a_repeat(point: Point, twin: Record, why: NotInEffect | None) -> InputRepeated:
    name = f"{twin.mirn}/{twin.number}"
    if why is None:
        ends = twin.kind == "point" and _where_it_ends(point, twin)
        return (
            InputRepeated(reason=ends, account=twin.mirn, record=twin.number) if ends else _REPEATED
        )
    if why.state == "held":
        reason = f"it repeats record {twin.number}, which is still held: {why.cause}"
        return InputRepeated(
            reason=reason, fate="still-held", account=twin.mirn, record=twin.number
        )
    way_back = f"to make it stand again, import it with --restore, or `haulage restore {name}`"
    reason = f"it repeats record {twin.number}, but {why.cause}; {why.way_back or way_back}"
    return InputRepeated(reason=reason, fate="superseded", account=twin.mirn, record=twin.number)


def of_a_record(point: Point, sent: Submission, record: Record, changes: Changes) -> Told:
    """The point has accepted the record."""
    if _is_unremarkable(sent, changes):
        return _NOTHING_TO_TELL
    said = list(_about_itself(point, sent, record))
    fate: Fate | None = None
    if why := changes.set_aside:
        fate, restore = "superseded", f"`haulage restore {record.mirn}/{record.number}`"
        said.append(f"it is not billed, since {why.cause}; {why.way_back or restore + ' bills it'}")
    if displaced := [each for each in changes.displaced if each.fingerprint != record.fingerprint]:
        if record.kind not in DECISIONS or isinstance(sent, RestoreRecord):
            fate = fate or "replaced"
        verb = "takes out" if fate is None else "replaces"
        said.append(f"it {verb} {_names(displaced, record)}")
    if changes.new:
        said += _newly_held(changes, record)
    if lost := _lost(changes) if changes.ended else ():
        said.append(f"no charge is left for {_days(lost)}")
    if (lost or fate == "replaced") and record.kind not in ("reassessment", "conversion"):
        said.append(f"`haulage withdraw {record.mirn}/{record.number}` takes this back")
    return Told("; ".join(said) or None, fate, lost or None)


def _is_unremarkable(sent: Submission, changes: Changes) -> bool:
    """The usual read, which gives its energy and only adds usage."""
    if type(sent) is not ReadSubmitted or sent.meter or sent.hourly_mj or sent.plugged:
        return False
    new, ended, displaced, set_aside = changes
    return not (ended or displaced or set_aside) and len(new) == 1 and type(new[0]) is Usage


def _about_itself(point: Point, sent: Submission, record: Record) -> Iterator[str]:
    found: list[str | None] = []
    if isinstance(sent, ReadSubmitted):
        found = [disagreement(sent), _plugged(point, sent, sent.last_day + ONE_DAY)]
    elif isinstance(sent, ReadingSubmitted):
        since, reason = point.derivation.series.meters.unclosed.get(record.number, (None, None))
        unread = reason and f"{reason}, so its gas from {since} is not billed until it has one"
        found = [unread, _plugged(point, sent, sent.day)]
    elif record.kind == "point":
        found = [_where_it_ends(point, record)]
    elif isinstance(sent, CancelOrder):
        orders = (each for each in point.records if each.kind == "order")
        if sent.order not in {each.parsed(OrderSubmitted).order for each in orders}:
            found = [f"order {sent.order} has not arrived; it will not be billed if it does"]
    elif isinstance(sent, WithdrawRecords):
        gone = {point.records[number - 1].fingerprint for number in sent.records}
        twins = [r for r in point.derivation.amended.records if r.fingerprint in gone]
        found = [f"{_names(twins, record)} says the same, and still counts"] if twins else []
    return filter(None, found)


def _plugged(point: Point, sent: ReadSubmitted | ReadingSubmitted, read_on: date) -> str | None:
    if sent.plugged and point.derivation.timeline.on(read_on).connected:
        return (
            f"the meter was plugged on {read_on}, but the point is connected and is still "
            "charged: send its disconnection order"
        )
    return None


def _where_it_ends(point: Point, record: Record) -> str | None:
    if len(point.records) < 2:
        return None
    return where_it_ends(record, point.derivation.amended.records)


def _newly_held(changes: Changes, record: Record) -> list[str]:
    """Other records that this one has caused to be held."""
    known = {record.number, *(cover.record for cover in changes.ended if cover.cause)}
    holds = {
        each.record: each
        for each in changes.new
        if type(each) is Hold and each.record not in known and each.cause != "incomplete-month"
    }
    said = [f"record {n} is now held: {hold.reason}" for n, hold in holds.items()]
    if len(said) > _RECORDS_NAMED:
        said[_RECORDS_NAMED:] = [f"{len(said) - _RECORDS_NAMED:,} more are now held"]
    return said


def _lost(changes: Changes) -> tuple[Period, ...]:
    """The days that had usage from a read, and now have none."""
    had = (cover for cover in changes.ended if not cover.cause and cover.service is None)
    return tuple(without(had, (e for e in changes.new if type(e) is Usage and e.read)))


def _days(periods: Sequence[Period]) -> str:
    named = [str(each if each.days > 1 else each.first_day) for each in periods[:_PERIODS_NAMED]]
    if rest := periods[_PERIODS_NAMED:]:
        named.append(f"{len(rest):,} more periods up to {rest[-1].last_day}")
    return ", ".join(named)


def _names(records: Sequence[Record], beside: Record) -> str:
    def name(record: Record) -> str:
        in_same_file = record.line and record.import_id == beside.import_id
        return f"record {record.number}" + (f" (line {record.line})" if in_same_file else "")

    named = [name(each) for each in records[:_RECORDS_NAMED]]
    if len(records) > _RECORDS_NAMED:
        named.append(f"{len(records) - _RECORDS_NAMED:,} more")
    return " and ".join(named) if len(named) < 3 else f"{', '.join(named[:-1])} and {named[-1]}"
