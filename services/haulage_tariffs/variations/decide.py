"""Judges the regulator's decisions on a notice. A decision already recorded gives no event."""

from dataclasses import replace
from datetime import date
from typing import Literal

from haulage_contracts.envelope import Message
from haulage_contracts.periods import ONE_DAY
from haulage_contracts.variations import (
    ApproveNotice,
    ExtendNotice,
    NoticeApproved,
    NoticeDecision,
    NoticeExtended,
    NoticeRejected,
    RejectNotice,
)
from haulage_runtime.faults import Refusal
from haulage_tariffs.schedules.publish import check_not_submitter, decided
from haulage_tariffs.state import Records
from haulage_tariffs.variations.notice import Notice
from haulage_tariffs.variations.retest import fault_of
from haulage_tariffs.variations.timetable import decision_due, is_for_the_clock


def decide(
    records: Records, command: NoticeDecision, today: date, authid: str | None
) -> list[Message]:
    notice = records.notice(command.notice)
    check_not_submitter(records, notice.latest.version, authid)
    match command:
        case ApproveNotice():
            return approve(records, notice, command, today)
        case RejectNotice():
            return _reject(records, notice, command, today)
        case ExtendNotice():
            return _extend(records, notice, command, today)
    raise TypeError(f"tariffs has no rule for {command.TYPE}")


def approve(records: Records, notice: Notice, command: ApproveNotice, today: date) -> list[Message]:
    if notice.is_approved and command.revision == notice.latest.revision:
        return []
    _check_open(notice, command)
    day, reason = command.day, command.reason
    if command.deemed:
        due = decision_due(records.arrangement(notice.latest.arrangement), notice.progress)
        if due.outcome != "deemed-approved":
            raise Refusal(f"{notice.latest.arrangement} deems no notice approved ({due.clause})")
        if today <= due.due:
            raise Refusal(f"the regulator has until {due.due} to decide {notice.name}")
        day = due.due + ONE_DAY
        reason = reason or f"The regulator did not decide by {due.due} ({due.clause})."
    else:
        _check_day(records, notice, day, today)
    if (fault := fault_of(records, notice)) and not (command.despite_test and command.reason):
        raise Refusal(f"{fault}\nTo approve it despite its test, say so and give a reason.")
    approved = NoticeApproved(
        notice=notice.name,
        revision=command.revision,
        day=day,
        deemed=command.deemed,
        despite_test=bool(fault),
        reason=reason,
    )
    said = f"The notice {notice.name} was {'deemed ' * command.deemed}approved on {day}"
    said += ", despite its test" if fault else ""
    return [approved, decided(records.register, notice.latest.version, "approved", said)]


def _reject(records: Records, notice: Notice, command: RejectNotice, today: date) -> list[Message]:
    rejected = NoticeRejected(**command.model_dump(exclude={"expected"}))
    if rejected in notice.decisions:
        return []
    # A decision that was made in time prevails over the clock, however late it is entered.
    overrules = notice.status == "deemed" and command.day <= notice.decide_by
    _check_open(notice, command, overrules=overrules)
    _check_day(records, notice, command.day, today)
    version = notice.latest.version
    reason = f"The notice {notice.name} was rejected on {command.day}"
    if records.register.status(version) in ("rejected", "set-aside"):
        return [rejected]
    status: Literal["rejected", "set-aside"] = "set-aside" if overrules else "rejected"
    return [rejected, decided(records.register, version, status, reason)]


def _extend(records: Records, notice: Notice, command: ExtendNotice, today: date) -> list[Message]:
    days = command.business_days
    if any((e.revision, e.business_days) == (command.revision, days) for e in notice.extensions):
        return []
    _check_open(notice, command)
    progress = replace(notice.progress, extension_business_days=days)
    due = decision_due(records.arrangement(notice.latest.arrangement), progress)
    _check_day(records, notice, command.day, today)
    if command.day > notice.decide_by:
        raise Refusal(f"an extension had to be given by {notice.decide_by} ({due.clause})")
    if days < (had := notice.progress.extension_business_days):
        raise Refusal(f"{notice.name} is already extended by {had} business days: give the total")
    by_clock = is_for_the_clock(due, today)
    given = command.model_dump(exclude={"expected"})
    return [NoticeExtended(**given, decide_by=due.due, by_clock=by_clock)]


def _check_open(notice: Notice, command: NoticeDecision, *, overrules: bool = False) -> None:
    if command.revision != (latest := notice.latest.revision):
        raise Refusal(f"{notice.name} is at revision {latest}, not {command.revision}: look again")
    if notice.decision and not overrules:
        raise Refusal(
            f"{notice.name} was {notice.status} on {notice.decision.day}, and that stands"
        )
    if command.expected not in (None, notice.status):
        raise Refusal(
            f"{notice.name} is now {notice.status}, and was {command.expected} when you looked: "
            "look again"
        )


def _check_day(records: Records, notice: Notice, day: date, today: date) -> None:
    if day > today:
        raise Refusal(f"the decision is dated {day}, which is yet to come")
    if day < notice.latest.day:
        raise Refusal(f"{day} is before the notice of {notice.latest.day}")
    due = decision_due(records.arrangement(notice.latest.arrangement), notice.progress)
    if due.outcome == "deemed-approved" and day > due.due and not fault_of(records, notice):
        raise Refusal(
            f"{notice.name} is deemed approved after {due.due} ({due.clause}), so {day} is too "
            "late: give the day of the real decision, or record the deemed approval"
        )
