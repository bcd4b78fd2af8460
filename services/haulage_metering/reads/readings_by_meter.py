"""Sorts a point's index readings by meter, and chooses among a meter's readings of one day."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from itertools import groupby
from typing import NamedTuple

from haulage_contracts.submissions import ReadingSubmitted
from haulage_metering.points.records import Record
from haulage_metering.reads.meter_read import ESTIMATES
from haulage_metering.reads.meters import meter_key


class Reading(NamedTuple):
    record: Record
    sent: ReadingSubmitted
    released_by: int

    @property
    def time(self) -> datetime:
        return self.record.calculated_at

    @property
    def is_estimate(self) -> bool:
        return self.sent.type in ESTIMATES


class ReadDay(NamedTuple):
    """One meter's readings on one day."""

    latest: list[Reading]
    """There are several only if they conflict."""
    replaced: Reading | None
    """The reading that they corrected."""

    @property
    def reading(self) -> Reading:
        return self.latest[0]


class Meters:
    """Each meter's read days, in order."""

    def __init__(self, readings: Iterable[Reading]) -> None:
        self.read_days: dict[str | None, list[ReadDay]] = defaultdict(list)
        self.set_aside: dict[int, str] = {}
        """Why each record that is not used is not."""
        self.kept_out: set[int] = set()
        """Those of them that are estimates, which an actual reading keeps out."""
        self.unclosed: dict[int, tuple[date, str]] = {}
        """By a new meter's first record: the last read day before it, and what is missing."""
        before: dict[str | None, list[Reading]] = {}
        current = None
        for _, of_day in groupby(sorted(readings, key=_in_order), lambda each: each.sent.day):
            today = _by_meter(list(of_day), current, is_first=not before)
            if before and current not in today:
                self._report_unclosed(before[current][-1], today)
            for meter, rivals in today.items():
                self.read_days[meter].append(self._choose(rivals))
            # After an exchange, the meter that is in place is the one that was not there before.
            current = max(today, key=lambda m: (m not in before, _in_order(today[m][-1])))
            before = today

    def _report_unclosed(self, last: Reading, today: dict[str | None, list[Reading]]) -> None:
        old = f"meter {last.sent.meter.number}" if last.sent.meter.number else "the meter before"
        for meter, (*_, new) in today.items():
            if meter not in self.read_days:
                missing = f"{old} has no closing reading on {new.sent.day}"
                reason = f"meter {new.sent.meter.number} is new, and {missing}"
                self.unclosed[new.record.number] = last.sent.day, reason

    def _choose(self, rivals: Sequence[Reading]) -> ReadDay:
        """The latest prevail, but an estimate does not replace an actual unless it is marked."""
        taken: list[Reading] = []
        for reading in rivals:
            actual = taken[-1] if taken and taken[-1].sent.type == "actual" else None
            if actual and reading.is_estimate and not reading.sent.adjustment:
                cause = "an estimate does not replace an actual reading"
                self.set_aside[reading.record.number] = f"{cause}, record {actual.record.number}"
                self.kept_out.add(reading.record.number)
            else:
                taken.append(reading)
        best = max((each.time, each.released_by) for each in taken)
        latest = [each for each in taken if (each.time, each.released_by) == best]
        for each in taken:
            if each not in latest:
                cause = f"it was replaced by record {latest[0].record.number}"
                self.set_aside[each.record.number] = cause
        earlier = [each for each in taken if each.time < best[0]]
        return ReadDay(latest, earlier[-1] if earlier else None)


def _in_order(reading: Reading) -> tuple[object, ...]:
    return reading.sent.day, reading.time, reading.is_estimate, reading.record.fingerprint


def _by_meter(
    readings: Sequence[Reading], current: str | None, *, is_first: bool
) -> dict[str | None, list[Reading]]:
    """A blank number means the meter before. On the first day, it means any that is named."""
    keys = [meter_key(each.sent.meter) for each in readings]
    blank = next(filter(None, keys), None) if is_first else current
    found: dict[str | None, list[Reading]] = defaultdict(list)
    for key, reading in zip(keys, readings, strict=True):
        found[key or blank].append(reading)
    return found
