"""Which of a point's reads are doubtful. This does not depend on which of them prevail."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date

from haulage_contracts.periods import ONE_DAY, Period
from haulage_metering.points.timeline import Timeline
from haulage_metering.reads.meter_read import Doubt, MeterRead
from haulage_metering.reads.plausibility import (
    MEMORY,
    beyond_history,
    beyond_mhq,
    in_the_future,
    is_small,
    vouches_for,
)
from haulage_metering.usage.days import ByDay


class Doubts:
    """Each read is weighed against the plausible reads that ended before it began."""

    def __init__(self, reads: Iterable[MeterRead], timeline: Timeline) -> None:
        self.reads = ByDay(reads)
        self._timeline = timeline
        self._of_days: dict[tuple[date, date], list[MeterRead]] = defaultdict(list)
        self._found: dict[MeterRead, Doubt | None] = {}
        for read in self.reads:
            self._of_days[read.first_day, read.last_day].append(read)
            self._found[read] = self._weigh(read)

    def __getitem__(self, read: MeterRead) -> Doubt | None:
        return self._found[read]

    def add(self, read: MeterRead) -> list[MeterRead]:
        """Takes in a read, and returns it with the later reads whose doubts it changes."""
        self.reads.replace((), [read])
        self._of_days[read.first_day, read.last_day].append(read)
        self._found[read] = self._weigh(read)
        changed, reach, witness = [read], read.last_day, None
        for later in self.reads.after(read.last_day):
            if later.first_day - reach > MEMORY:
                break
            was = self._found[later]
            if (was or not self._is_plainly_sound(later, witness)) and (
                now := self._weigh(later)
            ) != was:
                self._found[later], reach = now, max(reach, later.last_day)
                changed.append(later)
            witness = later
        return changed

    def _is_plainly_sound(self, read: MeterRead, witness: MeterRead | None) -> bool:
        """Whether a read that was sound is still so, whatever changed before its witness."""
        if read.after_rollover:
            return False
        if is_small(read):
            return True
        if witness is None or witness.last_day >= read.first_day:
            return False
        return self._is_history(witness) and vouches_for(witness, read)

    def _weigh(self, read: MeterRead) -> Doubt | None:
        if read.fault:
            return Doubt("index", read.fault)
        if read.waits_for:
            return Doubt("index", f"it waits for {read.waits_for}", "conversion")
        if read.released_by:
            return None
        if read.doubt:
            return read.doubt
        if reason := in_the_future(read):
            return Doubt("implausible", reason, "future")
        if read.after_rollover and self._follows_a_held_rollover(read):
            return Doubt("index", "it begins at an index that fell, by no plausible rollover")
        reason = beyond_mhq(read, self._timeline.over(read.first_day, read.last_day))
        if not (reason := reason or beyond_history(read, self._history(read.first_day))):
            return None
        if read.rolled_over:
            return Doubt("index", f"the index fell, and a rollover is not plausible: {reason}")
        return Doubt("implausible", reason)

    def _follows_a_held_rollover(self, read: MeterRead) -> bool:
        eve = read.first_day - ONE_DAY
        before = self.reads.overlapping(Period(eve, eve))
        ending = (each for each in before if each.readings[1:] == read.readings[:1])
        return any(each.rolled_over and self._found[each] for each in ending)

    def _history(self, day: date) -> Iterator[MeterRead]:
        for earlier in self.reads.before(day, ending_from=day - MEMORY):
            if earlier.last_day < day and self._is_history(earlier):
                yield earlier

    def _is_history(self, read: MeterRead) -> bool:
        """A held read is no part of the history, and nor is one that has been corrected."""
        return not self._found[read] and not any(
            other.calculated_at > read.calculated_at and not (self._found[other] or other.stand_in)
            for other in self._of_days[read.first_day, read.last_day]
        )
