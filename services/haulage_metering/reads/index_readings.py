"""Forms reads from a series of single index readings."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable, Sequence, Set
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from haulage_contracts.periods import ONE_DAY
from haulage_contracts.submissions import ReadingSubmitted
from haulage_contracts.values import MAX_PERIOD_DAYS
from haulage_metering.points.records import Record
from haulage_metering.reads.energy import Energy, between_indexes
from haulage_metering.reads.meter_read import MeterRead


class _Reading(NamedTuple):
    record: Record
    sent: ReadingSubmitted
    released: bool


class Series:
    """A point's single readings. Those of one meter on neighbouring read days form a read."""

    def __init__(self, records: Iterable[Record], released: Set[int]) -> None:
        self._released = released
        self._days: list[date] = []
        self._readings: dict[date, dict[str | None, list[_Reading]]] = defaultdict(dict)
        for record in records:
            self._add(record, record.parsed(ReadingSubmitted))

    def reads(self) -> list[MeterRead]:
        return self._reads(self._days)

    def revise(self, record: Record) -> tuple[list[MeterRead], list[MeterRead]]:
        """Takes in a reading, and returns the reads around it as they were and as they are."""
        sent = record.parsed(ReadingSubmitted)
        before = self._reads_around(sent.day)
        self._add(record, sent)
        return before, self._reads_around(sent.day)

    def _add(self, record: Record, sent: ReadingSubmitted) -> None:
        """Of a meter's readings on one day, the latest stand."""
        if sent.day not in self._readings:
            insort(self._days, sent.day)
        meters = self._readings[sent.day]
        new = _Reading(record, sent, record.fingerprint in self._released)
        rivals = [*meters.get(sent.meter.number, ()), new]
        best = max((each.record.calculated_at, each.released) for each in rivals)
        meters[sent.meter.number] = sorted(
            (each for each in rivals if (each.record.calculated_at, each.released) == best),
            key=lambda each: each.record.fingerprint,
        )

    def _reads_around(self, day: date) -> list[MeterRead]:
        """The reads that begin or end at a day's readings, or else pass over the day."""
        place = bisect_left(self._days, day)
        stop = place + (2 if day in self._readings else 1)
        return self._reads(self._days[max(place - 1, 0) : stop])

    def _reads(self, days: Sequence[date]) -> list[MeterRead]:
        return [read for pair in pairwise(days) for read in self._between(*pair)]

    def _between(self, first_day: date, read_day: date) -> list[MeterRead]:
        pairs = []
        for number, ends in self._readings[read_day].items():
            starts = self._readings[first_day].get(number, [])
            if len(starts) > 1 and len(ends) == 1:
                pairs += [(start, ends[0], start) for start in starts]
            elif starts:
                pairs += [(starts[0], end, end) for end in ends]
        if not pairs:
            return []
        # Rival pairs share one time, so that they are held as a conflict.
        calculated_at = max(reading.record.calculated_at for pair in pairs for reading in pair)
        last_day, days = read_day - ONE_DAY, (read_day - first_day).days
        return [
            MeterRead(
                *(first_day, last_day, days, named.record.number, calculated_at),
                *(end.sent.type, named.released, mj or 0, fault, rolled_over),
                is_paired=True,
            )
            for start, end, named in pairs
            for mj, fault, rolled_over in [_energy(start.sent, end.sent)]
        ]


def _energy(start: ReadingSubmitted, end: ReadingSubmitted) -> Energy:
    if (end.day - start.day).days > MAX_PERIOD_DAYS:
        return Energy(None, f"the reading before it is over {MAX_PERIOD_DAYS} days earlier")
    meter = end.meter
    if meter.dials is None and start.meter.dials is not None:
        meter = meter.model_copy(update={"dials": start.meter.dials})
    return between_indexes(start.index, end.index, meter)
