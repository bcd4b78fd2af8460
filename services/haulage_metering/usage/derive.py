"""Settles a point: all of its records in, all of its usage and holds out."""

from collections.abc import Iterable, Sequence
from datetime import date

from haulage_contracts.periods import Period
from haulage_contracts.submissions import ReviewRead
from haulage_contracts.usage import Hold, Usage
from haulage_metering.points.orders import standing_orders
from haulage_metering.points.records import Record
from haulage_metering.points.timeline import timeline_of
from haulage_metering.reads.index_readings import Series
from haulage_metering.reads.meter_read import MeterRead, sent_read
from haulage_metering.reads.plausibility import MEMORY, vouches_for
from haulage_metering.reads.precedence import Verdict, clashes, not_superseded, weigh
from haulage_metering.usage.days import ByDay, extent
from haulage_metering.usage.periods import cover_order, cover_reads


class Derivation:
    """It depends on what the records say and when they were calculated, not on their order."""

    def __init__(self, records: Sequence[Record]) -> None:
        self._released, refused = _reviewed(records)
        kept = [record for record in records if record.number not in refused]
        self.timeline = timeline_of(records)
        self._orders = ByDay(cover_order(o, self.timeline) for o in standing_orders(records))
        self._series = Series((each for each in kept if each.kind == "reading"), self._released)
        sent = [self._read_of(record) for record in kept if record.kind == "read"]
        self._reads = ByDay([*sent, *self._series.reads()])
        self.verdicts: ByDay[Verdict] = ByDay()
        standing = not_superseded(self._reads)
        self._judge(standing, standing)

    def covers(self) -> list[Usage | Hold]:
        return [*cover_reads(list(self.verdicts), self.timeline), *self._orders]

    def covers_over(self, months: Period) -> list[Usage | Hold]:
        """Those of `covers` that touch some whole months."""
        covers = cover_reads(self.verdicts.overlapping(months), self.timeline)
        return [
            *(c for c in covers if months.overlaps(Period(c.first_day, c.last_day))),
            *self._orders.overlapping(months),
        ]

    def add(self, record: Record) -> Period | None:
        """Takes in a read or a reading, and returns the months whose covers may have changed.

        It comes to the same as settling afresh, at a cost that does not grow with the history.
        """
        if record.kind == "read":
            new = [self._read_of(record)]
            # An older read of the very same days can never matter again.
            old = [
                read
                for read in self._reads.overlapping(new[0])
                if read[:2] == new[0][:2]
                and read.calculated_at < record.calculated_at
                and not read.is_paired
            ]
        else:
            old, new = self._series.revise(record)
        if not (old or new):
            return None
        self._reads.replace(old, new)
        days = self._judge_again(extent([*old, *new]))
        return Period(days.first_day.replace(day=1), Period.month_of(days.last_day).last_day)

    def _read_of(self, record: Record) -> MeterRead:
        return sent_read(record, record.fingerprint in self._released)

    def _judge(self, reads: Iterable[MeterRead], rivals: Sequence[MeterRead]) -> None:
        """In order of their days, since each is weighed against those before it."""
        clashing = clashes(rivals)
        for read in ByDay(reads):
            verdict = clashing.get(read) or weigh(read, self.timeline, self.verdicts)
            self.verdicts.replace((), [verdict])

    def _judge_again(self, changed: Period) -> Period:
        # A new read may supersede its neighbours, which may free theirs from being overruled,
        # which may put theirs in conflict. Judging those takes as many steps outwards again.
        days = self._widened(changed, steps=2)
        around = self._widened(days, steps=2)
        candidates = self._reads.overlapping(self._widened(around, steps=1))
        rivals = ByDay(not_superseded(candidates))
        old, new = self.verdicts.overlapping(days), rivals.overlapping(days)
        self.verdicts.replace(old, ())
        self._judge(new, rivals.overlapping(around))
        reweighed = Period(days.first_day, self._weigh_again(after=days.last_day))
        return extent([reweighed, *old, *new])

    def _widened(self, days: Period, steps: int) -> Period:
        """Each step takes in the reads that overlap the days so far."""
        for _ in range(steps):
            if (wider := extent([days, *self._reads.overlapping(days)])) == days:
                break
            days = wider
        return days

    def _weigh_again(self, after: date) -> date:
        """Later reads were weighed against another history. Returns the last day that changed."""
        last_day, witness = after, None
        for verdict in self.verdicts.after(after):
            first_day, _, read, finding, _ = verdict
            if first_day - last_day > MEMORY:
                break
            still_sound = finding == "sound" and witness and vouches_for(witness, read)
            if not still_sound and finding not in ("conflict", "overruled"):
                now = weigh(read, self.timeline, self.verdicts)
                if now != verdict:
                    self.verdicts.replace([verdict], [now])
                    last_day, finding = now.last_day, now.finding
            witness = read if finding == "sound" else witness
        return last_day


def _reviewed(records: Sequence[Record]) -> tuple[set[int], set[int]]:
    """The fingerprints that were released, and the numbers of the records that were refused."""
    released: set[int] = set()
    refused: set[int] = set()
    for record in records:
        if record.kind == "review":
            review = record.parsed(ReviewRead)
            fingerprint = records[review.record - 1].fingerprint
            if review.decision == "release":
                released.add(fingerprint)
            else:
                earlier = records[: record.number]
                refused.update(each.number for each in earlier if each.fingerprint == fingerprint)
    return released, refused
