"""When a variation notice and its decision are due, and what follows if a day passes."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.control.rules import fallback_on, rules_of
from haulage_regulation.deadline import Deadline, Party

MAX_EXTENSION = 250

_DEFAULTS = {
    "carry-on": "The existing prices carry on",
    "cpi": "The existing prices move by CPI",
    "cpi-x": "The existing prices move by CPI - X, with no other adjustment",
}


@dataclass(frozen=True, slots=True)
class Progress:
    """How far an unapproved variation has got. A resubmission starts a new `submitted_on`."""

    starts: date
    """The day on which the prices are to take effect."""
    submitted_on: date | None = None
    extension_business_days: int = 0
    rejected_on: date | None = None


def submit_by(arrangement: Arrangement, starts: date) -> date:
    rule, calendar = rules_of(arrangement).timetable.submit, arrangement.business_days
    days = [starts - timedelta(days=rule.days_ahead)] if rule.days_ahead else []
    if starts != arrangement.tariff_year(starts).first_day:
        if rule.within_year_business_days_ahead:
            days.append(calendar.before(starts, rule.within_year_business_days_ahead))
        if not days:
            raise RegulationError(
                f"{arrangement.name} varies prices only at the start of a tariff year "
                f"({rule.clause}), and {starts} is not one"
            )
        return min(days)
    if rule.by:
        day = date(starts.year - (rule.by >= (starts.month, starts.day)), *rule.by)
        days.append(calendar.on_or_after(day) if rule.or_next_business_day else day)
    if rule.business_days_ahead:
        days.append(calendar.before(starts, rule.business_days_ahead))
    return min(days)


def takes_effect(arrangement: Arrangement, starts: date, submitted_on: date) -> date:
    """Returns the day asked for, or the end of the notice period if the arrangement requires."""
    notice = rules_of(arrangement).timetable.submit.days_ahead
    return max(starts, submitted_on + timedelta(days=notice)) if notice else starts


def deadlines(arrangement: Arrangement, progress: Progress) -> list[Deadline]:
    """Lists what is due next, earliest first. An outcome applies from the day after it is due."""
    if progress.rejected_on:
        found = _after_rejection(arrangement, progress.starts, progress.rejected_on)
    elif progress.submitted_on:
        found = _awaiting_decision(arrangement, progress, progress.submitted_on)
    else:
        found = _awaiting_notice(arrangement, progress.starts)
    return sorted(found, key=lambda deadline: deadline.due)


def _awaiting_notice(arrangement: Arrangement, starts: date) -> Iterator[Deadline]:
    rule, due = rules_of(arrangement).timetable.submit, submit_by(arrangement, starts)
    if rule.days_ahead or starts != arrangement.tariff_year(starts).first_day:
        consequence = f"The variation cannot start on {starts}."
        yield Deadline("submit", due, "service provider", "starts-later", consequence, rule.clause)
    else:
        consequence = f"Unless a late notice is approved first, default prices start on {starts}."
        yield Deadline("submit", due, "service provider", "overdue", consequence, rule.clause)
    yield from _default(arrangement, starts, "service provider")


def _awaiting_decision(
    arrangement: Arrangement, progress: Progress, submitted_on: date
) -> Iterator[Deadline]:
    timetable, calendar = rules_of(arrangement).timetable, arrangement.business_days
    rule, starts, extension = timetable.decide, progress.starts, progress.extension_business_days
    if extension and not rule.extendable:
        raise RegulationError(f"{arrangement.name} does not extend a decision ({rule.clause})")
    if not 0 <= extension <= MAX_EXTENSION:
        raise RegulationError(f"an extension is from 0 to {MAX_EXTENSION} business days")
    if rule.business_days:
        due = calendar.after(submitted_on, rule.business_days + extension)
    else:
        due = takes_effect(arrangement, starts, submitted_on) - timedelta(days=1)
    if rule.deemed:
        consequence = "The notice is taken to be approved."
        yield Deadline("decide", due, "regulator", "deemed-approved", consequence, rule.clause)
    else:
        consequence = "The decision is overdue. The notice is not approved by default."
        yield Deadline("decide", due, "regulator", "overdue", consequence, rule.clause)
    hold, is_annual = timetable.hold_over, starts == arrangement.tariff_year(starts).first_day
    if hold and is_annual and submitted_on <= submit_by(arrangement, starts):
        last_day = calendar.before(starts, hold.business_days)
        if not (rule.deemed and due <= last_day):
            consequence = f"The proposed prices over V start on {starts}. The rest is held over."
            yield Deadline(
                "hold-over", last_day, "regulator", "held-over", consequence, hold.clause
            )
    elif not (rule.deemed and due < starts):
        yield from _default(arrangement, starts, "regulator")


def _after_rejection(arrangement: Arrangement, starts: date, day: date) -> Iterator[Deadline]:
    if rule := rules_of(arrangement).timetable.resubmit:
        due = arrangement.business_days.after(day, rule.business_days)
        consequence = "The notice can no longer be resubmitted."
        yield Deadline("resubmit", due, "service provider", "lapses", consequence, rule.clause)
    yield from _default(arrangement, starts, "service provider")


def _default(arrangement: Arrangement, starts: date, party: Party) -> Iterator[Deadline]:
    """Yields the deadline for default prices. Within a year there is none: old prices stay."""
    if starts == arrangement.tariff_year(starts).first_day:
        rule = fallback_on(arrangement, starts)
        yield Deadline(
            "start",
            starts - timedelta(days=1),
            party,
            "default-prices",
            f"{_DEFAULTS[rule.prices]}, from {starts} until a notice is approved.",
            rule.clause,
        )
