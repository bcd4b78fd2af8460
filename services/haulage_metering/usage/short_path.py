"""The short path, for the usual read: one that follows all others and is plainly plausible."""

from collections.abc import Iterable, Sequence
from datetime import date

from haulage_contracts.usage import Hold, Usage
from haulage_metering.points.amendments import Amended
from haulage_metering.points.records import DECISIONS, Cover, Record
from haulage_metering.points.timeline import timeline_of
from haulage_metering.reads.meter_read import MeterRead, sent_read
from haulage_metering.reads.plausibility import beyond_mhq, in_the_future, is_small, vouches_for
from haulage_metering.usage.periods import cover_read


class Frontier:
    """How far a point has been read."""

    def __init__(self, records: Sequence[Record], covers: Iterable[Cover]) -> None:
        self._last_day = date.min
        self._latest: Record | None = None  # The last read, if nothing else touches its days.
        others, is_amended = [], False
        for record in records:
            if record.first_day is None or record.last_day is None:
                others.append(record)
                if record.kind in DECISIONS:
                    self._latest, is_amended = None, True
            elif record.first_day > self._last_day:
                self._last_day, self._latest = record.last_day, record
            else:
                self._last_day = max(self._last_day, record.last_day)
                if self._latest and record.last_day >= (self._latest.first_day or date.min):
                    self._latest = None
        is_plain = len(others) < 2 and not is_amended
        self._timeline = timeline_of(others if is_plain else Amended(records).records)
        self._holds = [cover for cover in covers if cover.cause]

    def extend(self, record: Record, number: int) -> list[Usage | Hold] | None:
        """All that a record adds, or None if it takes a derivation to say."""
        if record.energy_mj is None:
            return None
        read = sent_read(record)
        if read.first_day <= self._last_day or in_the_future(read):
            return None
        spans = self._timeline.over(read.first_day, read.last_day)
        if beyond_mhq(read, spans) or not (is_small(read) or self._is_vouched_for(read)):
            return None
        months = [hold for hold in self._holds if hold.cause == "incomplete-month"]
        if read.days == 1 and spans[0].is_daily:
            if not any(month.first_day <= read.first_day < month.last_day for month in months):
                return None  # It begins or may complete a month.
            covers = []
        elif any(month.last_day >= read.first_day for month in months):
            return None
        else:
            covers = cover_read(read, spans, number)
        self._last_day, self._latest = read.last_day, record
        return covers

    def _is_vouched_for(self, read: MeterRead) -> bool:
        latest = self._latest
        if latest is None or latest.energy_mj is None:
            return self._last_day == date.min
        if any(h.record == latest.number and h.cause == "implausible" for h in self._holds):
            return False
        return vouches_for(sent_read(latest), read)
