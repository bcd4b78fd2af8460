"""Publishes schedule versions, and changes their status."""

from typing import Literal

from haulage_contracts.envelope import Message
from haulage_contracts.schedules import DecideSchedule, ScheduleDecided, SchedulePublished
from haulage_rating import Version
from haulage_runtime.faults import Refusal
from haulage_tariffs.schedules.register import Register, parsed
from haulage_tariffs.state import Records


def publish(
    register: Register, schedule: Version, text: str, status: Literal["draft", "proposed"]
) -> list[Message]:
    if schedule.version in register:
        return []
    published = SchedulePublished(
        version=schedule.version,
        name=schedule.name,
        network=schedule.network,
        title=schedule.title,
        first_day=schedule.period.first_day,
        last_day=schedule.period.last_day,
        standing=status,
        text=text,
    )
    return [published]


def put_in_force(register: Register, schedule: Version, text: str, reason: str) -> list[Message]:
    decided = ScheduleDecided(
        version=schedule.version, standing="approved", reason=reason, text=text
    )
    return [*publish(register, schedule, text, "proposed"), decided]


def install(register: Register, text: str, await_approval: bool) -> list[Message]:
    schedule = parsed(text)
    # By name, so that a release with a mended file never rebills anyone unasked.
    if any(each.name == schedule.name for each in register):
        return []
    if schedule.status != "approved":
        return publish(register, schedule, text, schedule.status)
    in_force = register.approved(schedule.network)
    if await_approval or any(each.period.overlaps(schedule.period) for each in in_force):
        # Approving it could bill held usage, or rebill what a user's own version has priced.
        return publish(register, schedule, text, "proposed")
    return put_in_force(register, schedule, text, f"Published in {schedule.source}")


def decided(
    register: Register,
    version: str,
    status: Literal["approved", "rejected", "set-aside"],
    reason: str | None,
) -> ScheduleDecided:
    text = register.find(version).text
    return ScheduleDecided(version=version, standing=status, reason=reason, text=text)


def decide(records: Records, command: DecideSchedule, authid: str | None) -> list[Message]:
    found = records.register.find(command.version)
    if found.status == command.standing:
        return []
    if command.standing == "set-aside" and found.status != "approved":
        raise Refusal(f"{found.version} is {found.status}, so there is nothing to set aside")
    if command.standing == "rejected" and found.status in ("approved", "set-aside"):
        raise Refusal(f"{found.version} has been approved, so it can only be set aside")
    if command.standing != "set-aside":
        check_not_submitter(records, found.version, authid)
        _check_not_for_a_notice(records, found.version)
    if command.expected not in (None, found.status):
        now, seen = (each.replace("-", " ") for each in (found.status, command.expected or ""))
        raise Refusal(f"{found.version} is now {now}, and was {seen} when you looked: look again")
    return [decided(records.register, found.version, command.standing, command.reason)]


def check_not_submitter(records: Records, version: str, authid: str | None) -> None:
    for notice in records.notices.values():
        if authid in notice.submitters and notice.proposed(version):
            raise Refusal(f"{authid} submitted {notice.name}, so someone else must decide it")


def _check_not_for_a_notice(records: Records, version: str) -> None:
    """Refuses to decide a version that a notice proposed, which would bypass the notice's test.

    A version that was once in force may be put back.
    """
    if records.approved_notice(version) or version in records.prices_set:
        return
    for notice in records.notices.values():
        if notice.proposed(version):
            raise Refusal(
                f"{version} was proposed by the notice {notice.name}, so it is the notice that "
                "must be decided: see `haulage variation`"
            )
