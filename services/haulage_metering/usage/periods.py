"""Lays reads and orders over a point's timeline, giving usage and holds.

What comes out is numbered 0. It gets its own number if it turns out to be new.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.usage import Hold, HoldCause, HoldDetail, Read, Usage
from haulage_metering.points.orders import DoneOrder
from haulage_metering.points.timeline import Span, Timeline
from haulage_metering.reads.meter_read import MeterRead
from haulage_metering.reads.precedence import Verdict
from haulage_metering.usage.days import ByDay, Dated, uncovered

UNKNOWN = "the point has no network and retailer for these days: send its standing data"
DISCONNECTED = "gas was read on days when the point was disconnected: is a reconnection missing?"
INCOMPLETE = "daily reads are billed once the month has a read for every day"


def cover_reads(verdicts: Sequence[Verdict], timeline: Timeline) -> Iterator[Usage | Hold]:
    months: dict[tuple[int, int], dict[date, MeterRead]] = defaultdict(dict)
    longer = []
    held: dict[Hold, None] = {}
    for verdict in verdicts:
        day, read = verdict.first_day, verdict.read
        if verdict.state == "superseded":
            continue
        # A longer read stands in for the daily reads of its days, unless it is held.
        if read.days > 1 and not verdict.doubt:
            longer.append(verdict)
        if verdict.doubt:
            # Rival readings can give two reads that are held alike.
            held[_hold(read.record, read, *verdict.doubt)] = None
        elif read.days == 1 and timeline.on(day).is_daily:
            months[day.year, day.month][day] = read
        else:
            yield from cover_read(read, timeline.over(read.first_day, read.last_day))
    yield from held
    taken = ByDay(longer)
    for (year, month), reads in months.items():
        for run in _daily_runs(Period.month_of(date(year, month, 1)), timeline, taken):
            yield from _cover_run(run, reads, timeline)


def cover_read(read: MeterRead, spans: Iterable[Span], number: int = 0) -> list[Usage | Hold]:
    """One usage for each span of unchanged standing data, each carrying the whole read."""
    whole = Read(
        record=read.record,
        first_day=read.first_day,
        last_day=read.last_day,
        energy_mj=read.energy_mj,
        type=read.type,
        highest_hour_mj=read.highest_hour_mj,
    )
    covers: list[Usage | Hold] = []
    for span in spans:
        if not span.is_known:
            covers.append(_hold(read.record, span, "unknown-point", UNKNOWN))
        elif span.connected:
            covers.append(_usage(span, whole, number))
        elif read.energy_mj:
            covers.append(_hold(read.record, span, "disconnected", DISCONNECTED))
    return covers


def cover_order(done: DoneOrder, timeline: Timeline) -> Usage | Hold:
    day, order = done
    span = timeline.on(day)
    if not span.is_known:
        return _hold(order.record, Period(day, day), "unknown-point", UNKNOWN)
    return Usage(number=0, first_day=day, last_day=day, standing=span.standing, order=order)


def _daily_runs(month: Period, timeline: Timeline, taken: ByDay[Verdict]) -> list[Period]:
    """The parts of a month that need a read a day. Most months are one whole part."""
    runs: list[Period] = []
    for span in timeline.over(*month):
        if span.is_daily:
            joins = runs and runs[-1].last_day + ONE_DAY == span.first_day
            runs.append(Period(runs.pop().first_day if joins else span.first_day, span.last_day))
    return [part for run in runs for part in uncovered(run, taken.overlapping(run))]


def _cover_run(
    run: Period, month: dict[date, MeterRead], timeline: Timeline
) -> Iterator[Usage | Hold]:
    reads = [read for day, read in month.items() if run.first_day <= day <= run.last_day]
    if len(reads) == run.days:
        daily_mj = tuple(read.energy_mj for read in reads)
        whole = Read(
            record=max(read.record for read in reads),
            first_day=run.first_day,
            last_day=run.last_day,
            energy_mj=sum(daily_mj),
            type=next((read.type for read in reads if read.type != "actual"), "actual"),
            daily_mj=daily_mj,
        )
        for span in timeline.over(*run):
            own = [read for read in reads if span.first_day <= read.first_day <= span.last_day]
            hours = (read.highest_hour_mj for read in own if read.highest_hour_mj is not None)
            highest = {"highest_hour_mj": max(hours, default=None)}
            yield _usage(span, whole.model_copy(update=highest))
    elif reads:
        yield _hold(reads[0].record, run, "incomplete-month", INCOMPLETE)


def _usage(span: Span, read: Read, number: int = 0) -> Usage:
    return Usage(
        number=number,
        first_day=span.first_day,
        last_day=span.last_day,
        standing=span.standing,
        read=read,
        reassignment=span.reassignment,
    )


def _hold(
    record: int, days: Dated, cause: HoldCause, reason: str, detail: HoldDetail | None = None
) -> Hold:
    return Hold(
        number=0,
        record=record,
        first_day=days.first_day,
        last_day=days.last_day,
        cause=cause,
        reason=reason,
        detail=detail,
    )
