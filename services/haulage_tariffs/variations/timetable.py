"""What is due for each notice, and for each network's next year of prices."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from haulage_contracts.periods import ONE_DAY
from haulage_regulation.arrangement import Arrangement
from haulage_regulation.control import Progress, deadlines
from haulage_regulation.deadline import Deadline, Step
from haulage_tariffs.state import Records
from haulage_tariffs.variations.notice import Notice
from haulage_tariffs.variations.retest import fault_of


class Due(NamedTuple):
    arrangement: Arrangement
    starts: date
    notice: Notice | None
    deadline: Deadline


def deadline(arrangement: Arrangement, progress: Progress, step: Step) -> Deadline | None:
    return next((each for each in deadlines(arrangement, progress) if each.step == step), None)


def decision_due(arrangement: Arrangement, progress: Progress) -> Deadline:
    found = deadlines(arrangement, replace(progress, rejected_on=None))
    return next(each for each in found if each.step == "decide")


def is_for_the_clock(decision: Deadline, today: date) -> bool:
    """Says whether the service's clock should deem the notice approved when its deadline passes.

    It should not for a notice entered after its deadline, whose real decision may be entered next.
    """
    return decision.outcome == "deemed-approved" and today <= decision.due


def unpriced_years(records: Records) -> Iterator[tuple[Arrangement, date]]:
    """For each network, the tariff year that follows its last prices."""
    for network in sorted({each.network for each in records.register}):
        if approved := records.register.approved(network):
            starts = max(each.period.last_day for each in approved) + ONE_DAY
            found = records.arrangement_on(network, starts)
            # An arrangement sets its first year's prices itself.
            if found and found.period.first_day < starts == found.tariff_year(starts).first_day:
                yield found, starts


def everything_due(records: Records) -> Iterator[Due]:
    for notice in records.notices.values():
        submitted = notice.latest
        if notice.is_approved or _is_overtaken(records, notice):
            continue
        arrangement = records.arrangement(submitted.arrangement)
        priced = records.register.on(submitted.network, submitted.starts)
        for each in deadlines(arrangement, notice.progress):
            if not (priced and each.step in ("start", "hold-over")):
                yield Due(arrangement, submitted.starts, notice, _for(records, notice, each))
    for arrangement, starts in unpriced_years(records):
        notices = records.notices_for(arrangement.network, arrangement.year_name(starts))
        if not notices or notices[-1].is_approved or notices[-1].latest.starts != starts:
            for each in deadlines(arrangement, Progress(starts)):
                if each.step == "start" or starts <= arrangement.period.last_day:
                    yield Due(arrangement, starts, None, each)


def _is_overtaken(records: Records, notice: Notice) -> bool:
    """Says whether another notice, or an undertaking, has taken a rejected notice's place."""
    submitted = notice.latest
    if not notice.decision:
        return False
    if records.notices_for(submitted.network, submitted.year)[-1] is not notice:
        return True
    priced = records.register.on(submitted.network, submitted.starts)
    cause = records.prices_set.get(priced.version) if priced else None
    return bool(priced) and (cause is None or cause.cause == "undertaking")


def _for(records: Records, notice: Notice, due: Deadline) -> Deadline:
    if due.outcome == "deemed-approved" and (not notice.by_clock or fault_of(records, notice)):
        return replace(due, consequence="It is taken to be approved, once that is confirmed.")
    return due
