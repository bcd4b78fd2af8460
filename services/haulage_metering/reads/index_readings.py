"""Forms reads from a series of single index readings. Precedence then judges them as any other."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import pairwise, product

from haulage_contracts.periods import ONE_DAY
from haulage_contracts.submissions import Meter, ReadingSubmitted
from haulage_contracts.values import MAX_PERIOD_DAYS
from haulage_metering.reads.energy import Energy, between_indexes, units_passed
from haulage_metering.reads.meter_read import Doubt, MeterRead, factor_doubt
from haulage_metering.reads.meters import meter_key, odd_factor
from haulage_metering.reads.readings_by_meter import Meters, ReadDay, Reading


class Series:
    """A point's readings. Those of one meter on neighbouring read days form a read."""

    def __init__(self, readings: Iterable[Reading]) -> None:
        self.meters = Meters(readings)
        self.reads: list[MeterRead] = []
        self._only_rises = len(self.meters.read_days) == 1 and not self.meters.set_aside
        for meter, days in self.meters.read_days.items():
            steps = pairwise(day.reading.sent.index for day in days)
            self._only_rises &= all(a <= b for a, b in steps) and len(days[-1].latest) == 1
            self.reads += self._reads_of(meter, self._without_high_estimates(days))

    def extend(self, new: Reading) -> MeterRead | None:
        """The read that a reading adds, if it plainly follows on. If not, form the series anew."""
        if not self._only_rises:
            return None
        [(meter, days)] = self.meters.read_days.items()
        last = days[-1]
        if new.sent.day <= last.reading.sent.day or new.sent.index < last.reading.sent.index:
            return None
        if meter_key(new.sent.meter) not in (None, meter) or odd_factor(last.reading.sent.meter):
            return None
        days.append(ReadDay([new], None))
        self.reads.append(_read_between(last.reading, new, meter))
        return self.reads[-1]

    def _without_high_estimates(self, days: Sequence[ReadDay]) -> list[ReadDay]:
        """An estimated index above the next actual one is dropped, and its neighbours joined."""
        kept: list[ReadDay] = []
        for day in days:
            if day.reading.sent.type == "actual":
                run = len(kept)
                while run and kept[run - 1].reading.is_estimate:
                    run -= 1
                base = kept[run - 1].reading if run else None
                for high in [e for e in kept[run:] if _is_above(e.reading, day.reading, base)]:
                    kept.remove(high)
                    actual = f"{day.reading.sent.index:f} of record {day.reading.record.number}"
                    for each in high.latest:
                        cause = f"its estimated index is above the later actual {actual}"
                        self.meters.set_aside[each.record.number] = cause
                        self.meters.kept_out.add(each.record.number)
            kept.append(day)
        return kept

    def _reads_of(self, meter: str | None, days: Sequence[ReadDay]) -> Iterator[MeterRead]:
        readings = [day.reading for day in days]
        suspects = _suspects(readings)
        for place, (start, end) in enumerate(pairwise(days)):
            if self._was_away(meter, start.reading, end.reading, was_there=place > 0):
                continue
            reads = _rival_reads(start, end, meter)
            if place and readings[place].sent.index < readings[place - 1].sent.index:
                reads = [read._replace(after_rollover=True) for read in reads]
            blamed = next((each for each in (place + 1, place) if each in suspects), None)
            if blamed is not None:
                reads = [_blamed(read, readings[blamed], suspects[blamed]) for read in reads]
            yield from reads
            yield from _as_it_was(start, end, meter, reads[0])
        for place in suspects:  # A doubtful reading does not break up the read that it falls in.
            if _came_between(readings, place) and not days[place].replaced:
                read = _read_between(readings[place - 1], readings[place + 1], meter)
                yield from () if read.fault else (read,)

    def _was_away(self, meter: str | None, start: Reading, end: Reading, was_there: bool) -> bool:
        """Whether another meter was in its place, and was read, between two of its readings."""
        first_day, last_day = start.sent.day, end.sent.day
        for other, days in self.meters.read_days.items():
            if other == meter:
                continue
            in_time = (day.reading for day in days if start.time <= day.reading.time <= end.time)
            read_on = {r.sent.day for r in in_time if first_day <= r.sent.day <= last_day}
            was_exchanged = was_there and days[0].reading.sent.day == first_day
            if len(read_on) > 1 and (was_exchanged or read_on - {first_day, last_day}):
                return True
        return False


def _is_above(estimate: Reading, actual: Reading, base: Reading | None) -> bool:
    """`base` is the reading before the estimates. An actual that fell below it proves nothing."""
    if base is None:
        return _passed(estimate, actual) is None
    to_actual, to_estimate = _passed(base, actual), _passed(base, estimate)
    return to_actual is not None and to_estimate is not None and to_estimate > to_actual


def _suspects(readings: Sequence[Reading]) -> dict[int, Doubt]:
    """By place, the readings for which both of the periods that touch them are held."""
    found = {}
    for place in range(1, len(readings)):
        before, reading = readings[place - 1], readings[place]
        after = readings[place + 1] if place + 1 < len(readings) else None
        if reading.sent.index >= before.sent.index:
            doubt = factor_doubt(odd_factor(reading.sent.meter))
            if doubt and _came_between(readings, place):
                found[place] = doubt
        elif _passed(before, reading) is None or (after and after.sent.index >= before.sent.index):
            # Where a correction made the fall, the correction is what is in doubt.
            fits_without = place > 1 and readings[place - 2].sent.index <= reading.sent.index
            is_too_high = fits_without and before.time > reading.time
            fell = f"the index fell from {before.sent.index:f} to {reading.sent.index:f}"
            hint = f": is record {before.record.number} too high?" if fits_without else ""
            found[place - is_too_high] = Doubt("index", f"{fell} on {reading.sent.day}{hint}")
    return found


def _came_between(readings: Sequence[Reading], place: int) -> bool:
    """Whether a reading was calculated after both of its neighbours."""
    neighbours = readings[place - 1 : place + 2 : 2]
    return len(neighbours) == 2 and all(each.time < readings[place].time for each in neighbours)


def _blamed(read: MeterRead, suspect: Reading, doubt: Doubt) -> MeterRead:
    if suspect.record.number not in read.readings:  # It is a rival of the suspect.
        return read._replace(doubt=doubt)
    return read._replace(record=suspect.record.number, released_by=suspect.released_by, doubt=doubt)


def _rival_reads(start: ReadDay, end: ReadDay, meter: str | None) -> list[MeterRead]:
    """One read, unless readings conflict. Rivals share a time, so they are held as a conflict."""
    if len(start.latest) > 1 and len(end.latest) == 1:
        return [_read_between(each, end.reading, meter, named=each) for each in start.latest]
    return [_read_between(start.reading, each, meter) for each in end.latest]


def _as_it_was(start: ReadDay, end: ReadDay, meter: str | None, now: MeterRead) -> list[MeterRead]:
    """The reads before a reading was corrected. They still prevail if the correction is held."""
    found = {}
    for first, last in product((start.replaced, start.reading), (end.replaced, end.reading)):
        if first and last and max(first.time, last.time) < now.calculated_at:
            read = _read_between(first, last, meter)
            if not (read.fault or read.rolled_over):
                found[read.calculated_at] = read
    return list(found.values())


def _read_between(
    start: Reading, end: Reading, meter: str | None, named: Reading | None = None
) -> MeterRead:
    named, later = named or end, max(start, end, key=lambda each: each.time)
    mj, fault, rolled_over, unconverted = _energy(start, end)
    return MeterRead(
        first_day=start.sent.day,
        last_day=end.sent.day - ONE_DAY,
        days=(end.sent.day - start.sent.day).days,
        record=named.record.number,
        calculated_at=later.time,
        received_at=end.record.received_at,
        fingerprint=start.record.fingerprint ^ end.record.fingerprint,
        type=end.sent.type,
        energy_mj=mj or 0,
        file=end.record.file if end.record.file == start.record.file else None,
        line=named.record.line,
        meter=meter,
        released_by=named.released_by,
        fault=None if unconverted else fault,
        unconverted=unconverted,
        doubt=factor_doubt(odd_factor(end.sent.meter)),
        adjustment=bool(end.sent.adjustment),
        rolled_over=rolled_over,
        readings=(start.record.number, end.record.number),
    )


def _energy(start: Reading, end: Reading) -> Energy:
    if (end.sent.day - start.sent.day).days > MAX_PERIOD_DAYS:
        return Energy(None, f"the reading before it is over {MAX_PERIOD_DAYS} days earlier")
    return between_indexes(start.sent.index, end.sent.index, meter_between(start.sent, end.sent))


def _passed(start: Reading, end: Reading) -> Decimal | None:
    """How far the index went forward. None if it fell, and that cannot be a rollover."""
    return units_passed(
        start.sent.index, end.sent.index, meter_between(start.sent, end.sent).dials
    )[0]


def meter_between(start: ReadingSubmitted, end: ReadingSubmitted) -> Meter:
    """A read takes the later reading's factors, and the dials of either."""
    meter = end.meter
    if meter.dials is None and start.meter.dials is not None:
        return meter.model_copy(update={"dials": start.meter.dials})
    return meter
