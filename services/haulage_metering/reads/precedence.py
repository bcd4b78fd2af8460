"""Decides which reads stand, and which of those must wait for an operator."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from operator import attrgetter
from typing import Literal, NamedTuple

from haulage_metering.points.timeline import Timeline
from haulage_metering.reads.meter_read import MeterRead
from haulage_metering.reads.plausibility import MEMORY, beyond_history, beyond_mhq
from haulage_metering.usage.days import ByDay

CONFLICT = "another read of these days was calculated at the same time: release the right one"


class Verdict(NamedTuple):
    first_day: date
    last_day: date
    read: MeterRead
    finding: Literal["sound", "overruled", "conflict", "index", "implausible"] = "sound"
    """A read is overruled when an operator releases its rival."""
    reason: str = ""


def not_superseded(reads: Iterable[MeterRead]) -> list[MeterRead]:
    """A read stands unless it overlaps one calculated later, even one that has itself gone."""
    latest: dict[int, datetime] = {}
    standing = []
    for read in sorted(reads, key=attrgetter("calculated_at"), reverse=True):
        start, time = read.first_day.toordinal(), read.calculated_at
        times = {latest.setdefault(day, time) for day in range(start, start + read.days)}
        if times == {time}:
            standing.append(read)
    return standing


def clashes(standing: Sequence[MeterRead]) -> dict[MeterRead, Verdict]:
    """Standing reads that overlap were calculated at the same time."""
    released = ByDay(read for read in standing if read.released)
    found = {
        read: Verdict(read.first_day, read.last_day, read, "overruled")
        for read in standing
        if not read.released and released.overlapping(read)
    }
    left = list(ByDay(read for read in standing if read not in found))
    reach = date.min
    for place, read in enumerate(left, start=1):
        meets_next = place < len(left) and left[place].first_day <= read.last_day
        if meets_next or read.first_day <= reach:
            found[read] = Verdict(read.first_day, read.last_day, read, "conflict", CONFLICT)
        reach = max(reach, read.last_day)
    return found


def weigh(read: MeterRead, timeline: Timeline, verdicts: ByDay[Verdict]) -> Verdict:
    """The verdict on a read that has its days to itself."""
    first_day, last_day = read.first_day, read.last_day
    if read.fault:
        return Verdict(first_day, last_day, read, "index", read.fault)
    doubt = None
    if not read.released:
        doubt = beyond_mhq(read, timeline.over(first_day, last_day))
        doubt = doubt or beyond_history(read, _history(verdicts, first_day))
    if doubt is None:
        return Verdict(first_day, last_day, read)
    if read.rolled_over:
        reason = f"the index fell, and a rollover is not plausible: {doubt}"
        return Verdict(first_day, last_day, read, "index", reason)
    return Verdict(first_day, last_day, read, "implausible", doubt)


def _history(verdicts: ByDay[Verdict], day: date) -> Iterator[MeterRead]:
    """A held read is no part of the history, so that it cannot spoil it."""
    for verdict in verdicts.before(day):
        if verdict.finding == "sound":
            yield verdict.read
        elif verdict.finding == "implausible" and day - verdict.last_day > MEMORY:
            return
