"""Prices that no approved notice gives: default and held-over prices, and undertakings."""

from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

from haulage_contracts.claims import MAX_DOLLARS
from haulage_contracts.envelope import Message
from haulage_contracts.exact import to_places
from haulage_contracts.notices import ControlInputs
from haulage_contracts.periods import ONE_DAY
from haulage_contracts.variations import PricesSet, RecordUndertaking, SetDefaultPrices
from haulage_rating import Version
from haulage_regulation import control
from haulage_regulation.arrangement import Arrangement
from haulage_regulation.control.rules import fallback_on
from haulage_regulation.deadline import Deadline
from haulage_runtime.faults import Refusal
from haulage_tariffs.schedules.publish import check_not_submitter, put_in_force
from haulage_tariffs.schedules.register import parsed
from haulage_tariffs.state import Records
from haulage_tariffs.variations.current_prices import LastYear
from haulage_tariffs.variations.inputs import gather
from haulage_tariffs.variations.notice import Notice
from haulage_tariffs.variations.submit import check_network
from haulage_tariffs.variations.timetable import deadline, decision_due


class Fallback(NamedTuple):
    schedule: Version
    text: str
    event: PricesSet


def set_default(
    records: Records, command: SetDefaultPrices, today: date, authid: str | None
) -> list[Message]:
    arrangement = records.arrangement(command.arrangement)
    starts = arrangement.year_named(command.year).first_day
    earlier = (e for e in records.prices_set.values() if e.cause != "undertaking")
    if any(
        (each.arrangement, each.year) == (arrangement.name, command.year)
        and records.register.status(each.version) == "approved"
        for each in earlier
    ):
        return []
    found = fallback(records, arrangement, starts, command.inputs, today)
    if found.event.cause == "held-over" and found.event.notice:  # These are the notice's prices.
        check_not_submitter(records, records.notice(found.event.notice).latest.version, authid)
    if command.expected not in (None, found.event.version):
        raise Refusal(
            f"the prices would now be {found.event.version}, not {command.expected}: look again"
        )
    reason = found.event.reason
    return [found.event, *put_in_force(records.register, found.schedule, found.text, reason)]


def fallback(
    records: Records, arrangement: Arrangement, starts: date, given: ControlInputs, today: date
) -> Fallback:
    """Works out the prices from a tariff year's start, if the time for a notice has run out."""
    network, year = arrangement.network, arrangement.year_name(starts)
    if priced := records.register.on(network, starts):
        raise Refusal(f"{priced.version} is in force on {starts}, so no default is needed")
    governing = records.arrangement_on(network, starts)
    if governing is None or governing.name != arrangement.name or starts <= governing.period[0]:
        raise Refusal(f"{arrangement.name} provides no default prices for {year}")
    if today <= (due := control.submit_by(arrangement, starts)):
        raise Refusal(f"a notice for {year} may still be submitted, until {due}")
    notices = [each for each in records.notices_for(network, year) if each.latest.starts == starts]
    notice = notices[-1] if notices else None
    cause: Literal["default", "held-over"] = "default"
    amount: Decimal | None = None
    if notice and (hold := _hold_over(arrangement, notice, today)):
        proposed = records.register.find(notice.latest.version).text
        name = f"{network}-{year}-held-over"
        text, exact = control.held_over_schedule(
            arrangement, starts, notice.latest.test, proposed, name=name
        )
        if abs(exact) > MAX_DOLLARS:
            raise Refusal(f"over ${MAX_DOLLARS:,} would be held over: check {notice.name}")
        cause, amount = "held-over", to_places(exact, 2)
        reason = f"{notice.name} was undecided on {hold.due}, so ${amount:,} is held over"
        reason += f" ({hold.clause})"
    else:
        last_year = LastYear(records, arrangement, starts)
        carries_on = fallback_on(arrangement, starts).prices == "carry-on"
        current = last_year.closing if carries_on else last_year.for_default()
        inputs = gather(records, arrangement, starts, given).inputs
        name = f"{network}-{year}-default"
        text, factors = control.default_schedule(
            arrangement, starts, inputs, current.text, name=name
        )
        reason = f"With no notice approved for {year}, the prices of {current.version} are "
        reason += f"multiplied by {to_places(factors['scale'], 6)}"
        reason += f" ({fallback_on(arrangement, starts).clause})"
    schedule = parsed(text)
    event = PricesSet(
        arrangement=arrangement.name,
        year=year,
        version=schedule.version,
        cause=cause,
        reason=reason,
        notice=notice.name if notice else None,
        held_over=amount,
    )
    return Fallback(schedule, text, event)


def _hold_over(arrangement: Arrangement, notice: Notice, today: date) -> Deadline | None:
    """Works out held-over prices. Prices that failed their test are never used, even in part."""
    if notice.decision or not notice.latest.test.compliant:
        return None
    decision = decision_due(arrangement, notice.progress)
    if decision.outcome == "deemed-approved" and decision.due < min(today, notice.latest.starts):
        raise Refusal(f"{notice.name} is deemed approved after {decision.due}: record its decision")
    hold = deadline(arrangement, notice.progress, "hold-over")
    if today <= (last := hold.due if hold else min(decision.due, notice.latest.starts - ONE_DAY)):
        raise Refusal(f"the regulator has until {last} to decide {notice.name}")
    return hold


def undertake(records: Records, command: RecordUndertaking, authid: str | None) -> list[Message]:
    arrangement, schedule = records.arrangement(command.arrangement), parsed(command.text)
    check_network(arrangement, schedule)
    if schedule.version in records.prices_set:
        return []
    if not schedule.period.overlaps(arrangement.period):
        raise Refusal(f"{schedule.name} is outside {arrangement.name}, {arrangement.period}")
    if records.register.status(schedule.version) == "approved":
        raise Refusal(f"{schedule.version} has already been approved")
    check_not_submitter(records, schedule.version, authid)
    for notice in records.notices.values():
        proposed = records.register.find(notice.latest.version)
        if proposed.network != schedule.network or notice.decision:
            continue
        if proposed.period.overlaps(schedule.period):
            raise Refusal(f"the notice {notice.name} is for the same days: decide it first")
    event = PricesSet(
        arrangement=arrangement.name,
        year=arrangement.year_name(schedule.period.first_day),
        version=schedule.version,
        cause="undertaking",
        reason=command.reason,
    )
    reason = f"Fixed by an undertaking, with no test: {command.reason}"
    return [event, *put_in_force(records.register, schedule, command.text, reason)]
