"""Which reads prevail. The numbered rules are those of "Which read stands" in docs/metering.md.

Reads are taken in order of time, each against those that prevail so far. Reads that are not
joined by overlaps never affect one another.
"""

from collections.abc import Sequence
from datetime import date, datetime
from itertools import groupby
from typing import Literal, NamedTuple

from haulage_contracts.periods import Period
from haulage_metering.reads.doubts import Doubts
from haulage_metering.reads.meter_read import ESTIMATES, Doubt, MeterRead
from haulage_metering.usage.days import ByDay, extent, without


class Verdict(NamedTuple):
    first_day: date
    last_day: date
    read: MeterRead
    state: Literal["prevails", "held", "superseded"] = "prevails"
    doubt: Doubt | None = None
    """Why it is held."""
    cause: str | None = None
    """Why it is superseded."""
    is_kept_out: bool = False
    """It is an estimate that an actual read keeps out, so a later time would not help it."""


def judge(reads: Sequence[MeterRead], doubts: Doubts, known_from: date) -> list[Verdict]:
    """`known_from` is the point's first day with standing data."""
    return list(_Precedence(reads, doubts, known_from).verdicts.values())


class _Precedence:
    def __init__(self, reads: Sequence[MeterRead], doubts: Doubts, known_from: date) -> None:
        self.verdicts: dict[MeterRead, Verdict] = {}
        self._doubts, self._known_from, self._all = (
            doubts,
            known_from,
            ByDay(e for e in reads if not e.stand_in),
        )
        self._prevailing: ByDay[MeterRead] = ByDay()
        self._kept_out: ByDay[MeterRead] = ByDay()  # By a read that prevails: rules 1, 2, 4 and 6.
        self._waiting: set[MeterRead] = set()  # Those of them that rule 6 holds.
        self._time = {read: self._time_of(read) for read in reads}
        ranked = sorted(reads, key=self._rank)
        for _, together in groupby((e for e in ranked if not e.stand_in), self._time.__getitem__):
            self._take(list(together))
        self._let_holds_lapse()
        for read in reversed([each for each in ranked if each.stand_in]):
            self._stand_in(read)

    def _time_of(self, read: MeterRead) -> tuple[datetime, int]:
        """A released read comes after the reads that it overlapped when it was released."""
        if not read.released_by:
            return read.calculated_at, 0
        seen = [each for each in self._all.overlapping(read) if each.record < read.released_by]
        return max(each.calculated_at for each in (read, *seen)), read.released_by

    def _rank(self, read: MeterRead) -> tuple[object, ...]:
        """A tie in time is broken by content, never by arrival. Actual reads come first."""
        return self._time[read], read.type != "actual", read[:2], read.fingerprint, read.energy_mj

    def _take(self, together: Sequence[MeterRead]) -> None:
        """Takes the reads that have one time."""
        sound: ByDay[MeterRead] = ByDay()
        for read in together:
            rivals = [*self._prevailing.overlapping(read), *sound.overlapping(read)]
            if doubt := self._doubts[read]:  # Rule 1: a doubtful read displaces nothing.
                self._hold(read, doubt)
            elif actual := _actual_against(read, rivals):  # Rule 2.
                cause = f"an estimate does not replace an actual read, {_name(actual, read)}"
                self.verdicts[read] = Verdict(*read[:2], read, "superseded", None, cause, True)
                self._kept_out.replace((), [read])
            elif chosen := self._released_rival(read):
                self._supersede(read, f"{_name(chosen, read)} was released in its place")
            else:
                sound.replace((), [read])
        for read in sorted(sound, key=self._rank):
            if others := [each for each in sound.overlapping(read) if each != read]:  # Rule 3.
                reason = f"it conflicts with {_names(others, read)}, calculated at the same time"
                self._hold(read, Doubt("conflict", f"{reason}: release the right one"))
            else:
                self._place(read)

    def _released_rival(self, read: MeterRead) -> MeterRead | None:
        """The read, if any, that an operator chose from a conflict with this one."""
        rivals = (e for e in self._all.overlapping(read) if e.calculated_at == read.calculated_at)
        chosen = (e for e in rivals if e.released_by > read.released_by and not self._doubts[e])
        return min(chosen, key=self._rank, default=None)

    def _place(self, read: MeterRead) -> None:
        """Places a sound read among those that prevail."""
        rivals = self._prevailing.overlapping(read)
        same_file = [each for each in rivals if read.file and each.file == read.file]
        if not rivals or read.released_by:
            self._prevail([read])
        elif read.first_day < self._known_from:  # Rule 1, for days with no standing data.
            reason = f"the point has no standing data on {read.first_day}, and this overlaps"
            self._keep_out(read, Doubt("unknown-point", f"{reason} {_names(rivals, read)}"))
        elif same_file and not read.restates(same_file[0]):  # Rule 4.
            self._keep_out(read, _overlap(read, same_file))
        elif team := self._covering_team(read):  # Rules 4 and 5: it covers all their days.
            self._prevail(team)
        elif [self._billed_days(each).first_day for each in rivals] == [read.first_day]:  # Rule 5.
            self._prevail([read])
        else:  # Rule 6.
            for earlier in self._kept_out.overlapping(read):
                if earlier in self._waiting and read.restates(earlier):
                    self._let_in(earlier)
                    self._supersede(earlier, f"it was replaced by {_name(read, earlier)}")
            self._keep_out(read, _overlap(read, rivals))
            self._waiting.add(read)

    def _covering_team(self, read: MeterRead) -> list[MeterRead] | None:
        """The read, and any waiting reads with which it covers all that they overlap."""
        team = [read]
        while left := without(map(self._billed_days, self._displaced_by(team)), team):
            waiting = (e for e in self._kept_out.overlapping(left[0]) if e in self._waiting)
            fitting = [e for e in waiting if not any(map(e.overlaps, team)) and self._is_newest(e)]
            if not fitting:
                return None
            team.append(max(fitting, key=self._rank))
        return team

    def _is_newest(self, read: MeterRead) -> bool:
        rivals = self._prevailing.overlapping(read)
        is_later = all(self._time[each] < self._time[read] for each in rivals)
        return is_later and not _actual_against(read, rivals)

    def _displaced_by(self, team: Sequence[MeterRead]) -> list[MeterRead]:
        return list({each: 0 for read in team for each in self._prevailing.overlapping(read)})

    def _billed_days(self, read: MeterRead) -> Period:
        return Period(min(max(read.first_day, self._known_from), read.last_day), read.last_day)

    def _prevail(self, team: Sequence[MeterRead]) -> None:
        displaced = self._displaced_by(team)
        self._prevailing.replace(displaced, team)
        for read in team:
            self._let_in(read)
            self.verdicts[read] = Verdict(*read[:2], read)
        for old in displaced:
            self._supersede(old, f"it was replaced by {_names([*filter(old.overlaps, team)], old)}")
        if displaced:  # A read that has gone keeps nothing out.
            freed = self._kept_out.overlapping(extent(displaced))
            for read in sorted(freed, key=self._rank, reverse=True):
                if not self._prevailing.overlapping(read):
                    self._prevail([read])

    def _let_holds_lapse(self) -> None:
        """Rule 7: a held read lapses when its days are all billed, some by a later read."""
        for read in [read for read, verdict in self.verdicts.items() if verdict.state == "held"]:
            days = self._billed_days(read)
            billed = self._prevailing.overlapping(days)
            later = [each for each in billed if self._time[each] > self._time[read]]
            if later and read.last_day >= self._known_from and not without([days], billed):
                self._supersede(read, f"its days have since been billed by {_names(later, read)}")

    def _stand_in(self, read: MeterRead) -> None:
        """Rule 8: a stand-in is billed only while no other read has any of its days."""
        if rivals := self._prevailing.overlapping(read):
            self._supersede(read, f"it only stood in for {_names(rivals, read)}")
        elif doubt := self._doubts[read]:
            self._hold(read, doubt)
        else:
            self._prevail([read])

    def _hold(self, read: MeterRead, doubt: Doubt) -> None:
        self.verdicts[read] = Verdict(*read[:2], read, "held", doubt)

    def _keep_out(self, read: MeterRead, doubt: Doubt) -> None:
        self._hold(read, doubt)
        self._kept_out.replace((), [read])

    def _let_in(self, read: MeterRead) -> None:
        if read in self.verdicts:
            self._kept_out.replace([read], ())
            self._waiting.discard(read)

    def _supersede(self, read: MeterRead, cause: str) -> None:
        self.verdicts[read] = Verdict(*read[:2], read, "superseded", None, cause)


def _actual_against(read: MeterRead, rivals: Sequence[MeterRead]) -> MeterRead | None:
    """The actual read, if any, that an estimate may not displace."""
    if read.type not in ESTIMATES or read.adjustment or read.released_by:
        return None
    return next((each for each in rivals if each.type == "actual"), None)


def _overlap(read: MeterRead, rivals: Sequence[MeterRead]) -> Doubt:
    reason = f"it overlaps {_names(rivals, read)}, for {extent(rivals)}"
    return Doubt(
        "conflict", f"{reason}: correct its days, or release it to replace that", "overlap"
    )


def _name(read: MeterRead, beside: MeterRead) -> str:
    in_same_file = read.line and read.file and read.file == beside.file
    return f"record {read.record}" + (f" (line {read.line})" if in_same_file else "")


def _names(reads: Sequence[MeterRead], beside: MeterRead) -> str:
    first, *others = sorted(reads, key=lambda read: (read[:2], read.record))
    if len(others) > 1:
        return f"{_name(first, beside)} and {len(others):,} more"
    return " and ".join(_name(read, beside) for read in (first, *others))
