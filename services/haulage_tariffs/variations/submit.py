"""Takes in a variation notice, or a revision of one, and tests it."""

from datetime import date

from haulage_contracts.envelope import Message
from haulage_contracts.topics import MAX_MESSAGE_BYTES
from haulage_contracts.variations import NoticeSubmitted, SubmitNotice
from haulage_rating import Version
from haulage_regulation import control
from haulage_regulation.arrangement import Arrangement
from haulage_runtime.faults import Refusal
from haulage_tariffs.schedules.publish import decided, publish
from haulage_tariffs.schedules.register import parsed
from haulage_tariffs.state import Records
from haulage_tariffs.variations.assessment import Assessor
from haulage_tariffs.variations.notice import Notice
from haulage_tariffs.variations.timetable import deadline, decision_due, is_for_the_clock

# Every notice is read for each decision.
MAX_SUBMISSIONS = 1000


def submit(records: Records, command: SubmitNotice, today: date) -> list[Message]:
    arrangement, schedule = records.arrangement(command.arrangement), parsed(command.text)
    earlier = records.notices.get(command.notice)
    said = (arrangement.name, schedule.version, command.day, command.basis)
    past = earlier.submissions if earlier else []
    again = [s for s in past if said == (s.arrangement, s.version, s.day, s.basis)]
    if earlier and again and (earlier.decision or again[-1] is not earlier.latest):
        return []
    _check_dates(arrangement, schedule, command.day, today)
    starts = schedule.period.first_day
    if earlier:
        _check_revision(arrangement, earlier, starts, command.day)
    _check_room(records, arrangement, schedule, earlier)
    assessor = Assessor(records, arrangement, starts, command.basis)
    test = assessor.test(schedule)
    if again and again[-1].test == test:
        return []
    due = decision_due(arrangement, control.Progress(starts, command.day))
    submitted = NoticeSubmitted(
        notice=command.notice,
        revision=len(past) + 1,
        arrangement=arrangement.name,
        network=arrangement.network,
        year=arrangement.year_name(starts),
        starts=starts,
        day=command.day,
        submit_by=control.submit_by(arrangement, starts),
        version=schedule.version,
        current=assessor.current.version,
        basis=command.basis,
        sources=assessor.sources,
        test=test,
        decide_by=due.due,
        by_clock=is_for_the_clock(due, today),
    )
    if len(submitted.model_dump_json().encode()) > MAX_MESSAGE_BYTES * 9 // 10:
        raise Refusal("the notice and its test are too large to record: give yearly quantities")
    events = publish(records.register, schedule, command.text, "proposed")
    if earlier and not earlier.decision and earlier.latest.version != schedule.version:
        reason = f"Replaced by revision {submitted.revision} of the notice {command.notice}"
        events.append(decided(records.register, earlier.latest.version, "rejected", reason))
    return [*events, submitted]


def check_network(arrangement: Arrangement, schedule: Version) -> None:
    if schedule.network != arrangement.network:
        raise Refusal(f"{schedule.name} is not for the network of {arrangement.name}")


def _check_dates(arrangement: Arrangement, schedule: Version, day: date, today: date) -> None:
    check_network(arrangement, schedule)
    starts, ends = schedule.period
    if day > today:
        raise Refusal(f"the notice is dated {day}, which is yet to come")
    if ends != (year_ends := arrangement.tariff_year(starts).last_day):
        raise Refusal(f"{schedule.name} must end with its tariff year, on {year_ends}, not {ends}")
    due = control.submit_by(arrangement, starts)
    is_annual = starts == arrangement.tariff_year(starts).first_day
    if control.takes_effect(arrangement, starts, day) > starts or (day > due and not is_annual):
        raise Refusal(
            f"prices that start on {starts} need a notice by {due}, and this one is dated {day}: "
            "start them later, or give the day on which it was really submitted"
        )


def _check_revision(arrangement: Arrangement, notice: Notice, starts: date, day: date) -> None:
    was, name = notice.latest, notice.name
    if notice.is_approved:
        raise Refusal(f"{name} has been approved, so a further variation needs another name")
    if (was.arrangement, was.year) != (arrangement.name, arrangement.year_name(starts)):
        raise Refusal(
            f"{name} is a notice under {was.arrangement} for {was.year}: use another name"
        )
    if day < (last := (notice.decision or was).day):
        raise Refusal(f"{name} was {notice.status} on {last}, so it cannot be revised on {day}")
    due = deadline(arrangement, notice.progress, "resubmit" if notice.decision else "decide")
    if due and day > due.due and due.outcome == "lapses":
        raise Refusal(
            f"{name} had to be resubmitted by {due.due} ({due.clause}): submit a late notice "
            "under another name"
        )
    if due and day > due.due and due.outcome == "deemed-approved" and was.test.compliant:
        raise Refusal(f"{name} is deemed approved after {due.due}: record its decision first")


def _check_room(
    records: Records, arrangement: Arrangement, schedule: Version, earlier: Notice | None
) -> None:
    if records.register.status(schedule.version) in ("approved", "set-aside"):
        raise Refusal(f"{schedule.version} has already been approved")
    year = arrangement.year_name(schedule.period.first_day)
    for other in records.notices_for(arrangement.network, year):
        if other is not earlier and not other.decision:
            raise Refusal(f"the notice {other.name} for {year} is undecided: revise that one")
    if sum(len(each.submissions) for each in records.notices.values()) >= MAX_SUBMISSIONS:
        raise Refusal(f"there are already {MAX_SUBMISSIONS:,} submissions, which is the most")
