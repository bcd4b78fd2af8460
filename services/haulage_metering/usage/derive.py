"""Derives a point's usage and holds from its records."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.submissions import ReadingSubmitted
from haulage_contracts.usage import Hold, Usage
from haulage_metering.heating.conversion import converted
from haulage_metering.heating.values import HeatingValues
from haulage_metering.points.amendments import Amended, NotInEffect
from haulage_metering.points.orders import orders_in_effect
from haulage_metering.points.overrides import overridden
from haulage_metering.points.records import Record
from haulage_metering.points.timeline import timeline_of
from haulage_metering.reads.doubts import Doubts
from haulage_metering.reads.index_readings import Series
from haulage_metering.reads.meter_read import MeterRead, sent_read
from haulage_metering.reads.precedence import Verdict, judge
from haulage_metering.reads.readings_by_meter import Reading
from haulage_metering.usage.days import ByDay, extent
from haulage_metering.usage.periods import cover_order, cover_reads

_TO_BILL_AN_ESTIMATE = "to bill it, send it marked as an adjustment, or withdraw the actual"


class Derivation:
    """It depends on what the records say and when they were calculated, not on their order."""

    def __init__(self, history: Sequence[Record], heating: HeatingValues | None = None) -> None:
        self.heating = heating or HeatingValues()
        self.amended = Amended(history)
        records, released = self.amended.records, self.amended.released
        self.timeline = timeline_of(records)
        self._orders = ByDay(cover_order(o, self.timeline) for o in orders_in_effect(records))
        self.series = Series(self._reading(each) for each in records if each.kind == "reading")
        sent = [sent_read(r, released.get(r.fingerprint, 0)) for r in records if r.kind == "read"]
        reads = [converted(r, self.timeline, self.heating) for r in (*sent, *self.series.reads)]
        self._doubts = Doubts(reads, self.timeline)
        self.verdicts = ByDay(judge(reads, self._doubts, self.timeline.known_from))

    def covers(self) -> list[Usage | Hold]:
        return [*cover_reads(list(self.verdicts), self.timeline), *self._orders]

    def covers_over(self, months: Period) -> list[Usage | Hold]:
        """Those of `covers` that touch some whole months."""
        covers = cover_reads(self.verdicts.overlapping(months), self.timeline)
        return [
            *(c for c in covers if months.overlaps(Period(c.first_day, c.last_day))),
            *self._orders.overlapping(months),
        ]

    def add(self, record: Record) -> tuple[Period, list[Verdict]] | None:
        """Takes in a new read or reading, and judges again only the reads joined to it.

        It returns the months whose covers may have changed, and the verdicts that those reads had.
        If it returns None, it has changed nothing, and the point must be derived afresh.
        """
        if record.kind == "read":
            read: MeterRead | None = sent_read(record)
        else:
            read = self.series.extend(self._reading(record))
        if read is None:
            return None
        self.amended.records.append(record)
        days = extent(self._doubts.add(converted(read, self.timeline, self.heating)))
        while (wider := extent(reads := self._doubts.reads.overlapping(days))) != days:
            days = wider
        before = self.verdicts.overlapping(days)
        self.verdicts.replace(before, judge(reads, self._doubts, self.timeline.known_from))
        return Period(
            days.first_day.replace(day=1), Period.month_of(days.last_day).last_day
        ), before

    def set_aside(self, record: Record) -> NotInEffect | None:
        """Why a record is superseded, refused or withdrawn, if it is."""
        number = record.number
        if why := self.amended.left_out.get(number):
            return why
        if record.kind == "reading":
            return self._reading_set_aside(record)
        if record.kind != "read":
            return self._overridden.get(number)
        return _superseded(v for v in self._verdicts_near(record) if v.read.record == number)

    def _reading_set_aside(self, record: Record) -> NotInEffect | None:
        number, meters = record.number, self.series.meters
        verdicts = [v for v in self._verdicts_near(record) if number in v.read.readings]
        if any(verdict.state != "superseded" for verdict in verdicts):
            return None
        if cause := meters.set_aside.get(number):
            way_back = "to use it, withdraw that record" if number in meters.kept_out else None
            return NotInEffect("superseded", cause, way_back)
        return _superseded(verdicts)

    def _verdicts_near(self, record: Record) -> list[Verdict]:
        """A reading ends one read the day before it begins the next."""
        if record.first_day is None or record.last_day is None:
            return []
        return self.verdicts.overlapping(Period(record.first_day - ONE_DAY, record.last_day))

    @cached_property
    def _overridden(self) -> dict[int, NotInEffect]:
        return overridden(self.amended.records)

    def _reading(self, record: Record) -> Reading:
        released_by = self.amended.released.get(record.fingerprint, 0)
        return Reading(record, record.parsed(ReadingSubmitted), released_by)


def _superseded(verdicts: Iterable[Verdict]) -> NotInEffect | None:
    for verdict in verdicts:
        if verdict.cause:
            way_back = _TO_BILL_AN_ESTIMATE if verdict.is_kept_out else None
            return NotInEffect("superseded", verdict.cause, way_back)
    return None
