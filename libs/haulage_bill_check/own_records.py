"""What the retailer knows for itself: its points' standing data, and their reads."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import NamedTuple

from haulage_contracts.envelope import Message
from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.standing import Standing
from haulage_contracts.submissions import PointSubmitted, ReadSubmitted
from haulage_rating import Metered

_NO_FACTS = Standing()
# A row with no time of its own is taken as received now, so it is the latest.
_NOW = datetime.max.replace(tzinfo=UTC)


class _Change(NamedTuple):
    first_day: date
    standing: Standing


class OwnRecords:
    """The retailer's points and reads, in the form that is imported. Reads must state energy."""

    def __init__(self, messages: Iterable[Message] = ()) -> None:
        points: defaultdict[str, list[PointSubmitted]] = defaultdict(list)
        reads: defaultdict[str, list[tuple[datetime, Metered]]] = defaultdict(list)
        self.reads_without_energy = 0
        for message in messages:
            if isinstance(message, PointSubmitted):
                points[message.mirn].append(message)
            elif isinstance(message, ReadSubmitted) and (metered := _metered(message)):
                reads[message.mirn].append((message.calculated_at or _NOW, metered))
            else:
                self.reads_without_energy += 1
        self.has_reads = bool(reads or self.reads_without_energy)
        self._changes = {mirn: _history(rows) for mirn, rows in points.items()}
        self._reads = {mirn: _prevailing_reads(rows) for mirn, rows in reads.items()}

    def standing(self, mirn: str, period: Period) -> list[tuple[Period, Standing]]:
        """Cuts the period at each change of standing data."""
        day, standing, spans = period.first_day, _NO_FACTS, []
        for first_day, changed in self._changes.get(mirn, ()):
            if first_day > period.last_day:
                break
            if first_day > day:
                spans.append((Period(day, first_day - ONE_DAY), standing))
                day = first_day
            standing = changed
        return [*spans, (Period(day, period.last_day), standing)]

    def reads(self, mirn: str, period: Period) -> list[Metered]:
        return [read for read in self._reads.get(mirn, ()) if read.period.overlaps(period)]

    def metered(self, mirn: str, period: Period) -> Metered | None:
        """Returns these days' share of the reads, or None if a day has no read."""
        reads = self.reads(mirn, period)
        if sum(read.period.within(period).days for read in reads) < period.days:
            return None
        shares = tuple(_share_mj(read, period) for read in reads)
        is_daily = all(read.period.days == 1 for read in reads)
        return Metered(period, sum(shares), shares if is_daily else None)


def _metered(read: ReadSubmitted) -> Metered | None:
    if read.energy_mj is None and read.hourly_mj is None:
        return None
    energy_mj = sum(read.hourly_mj or ()) if read.energy_mj is None else read.energy_mj
    return Metered(Period(read.first_day, read.last_day), energy_mj)


def _history(rows: list[PointSubmitted]) -> list[_Change]:
    """Lists a point's changes of standing data. A fact that a row leaves out stays as it was."""
    rows = sorted(rows, key=lambda row: (row.first_day, row.calculated_at or _NOW))
    stated = [
        (row.first_day, row.standing.model_dump(exclude_none=True, exclude={"mdq_gj"}))
        for row in rows
    ]
    stated += [(day, {"mdq_gj": mdq_gj}) for day, mdq_gj in _mdqs(rows)]
    changes: list[_Change] = []
    standing = _NO_FACTS
    for day, facts in sorted(stated, key=lambda change: change[0]):
        if (changed := standing.model_copy(update=facts)) != standing:
            changes.append(_Change(day, standing := changed))
    return changes


def _mdqs(rows: list[PointSubmitted]) -> list[tuple[date, Decimal]]:
    """Dates each MDQ. A lower one takes effect on the first of the month after it is advised."""
    mdqs: list[tuple[date, Decimal]] = []
    for row in rows:
        if (mdq_gj := row.standing.mdq_gj) is None:
            continue
        day = row.first_day
        if mdqs and mdqs[-1][0] > day and (mdqs[-1][1] != mdq_gj or row.advised_on):
            mdqs.pop()  # This takes the place of a reduction that was still waiting.
        if mdqs and mdq_gj < mdqs[-1][1]:
            advised_in = Period.month_of(row.advised_on or day - ONE_DAY)
            day = max(day, advised_in.last_day + ONE_DAY)
        if not mdqs or mdq_gj != mdqs[-1][1]:
            mdqs.append((day, mdq_gj))
    return mdqs


def _prevailing_reads(rows: list[tuple[datetime, Metered]]) -> list[Metered]:
    """Drops each read that overlaps one that was calculated later, or is further down the file."""
    later_days: set[int] = set()
    prevailing = []
    for _, read in sorted(rows, key=lambda row: row[0])[::-1]:
        days = range(read.period.first_day.toordinal(), read.period.last_day.toordinal() + 1)
        if later_days.isdisjoint(days):
            prevailing.append(read)
        later_days.update(days)
    return sorted(prevailing)


def _share_mj(read: Metered, period: Period) -> int:
    """Shares a read by its running total, rounded half up, as a network does between retailers."""
    first_day, last_day = read.period.within(period)
    start, days = read.period.first_day, read.period.days

    def running_mj(days_so_far: int) -> int:
        return (2 * read.energy_mj * days_so_far + days) // (2 * days)

    return running_mj((last_day - start).days + 1) - running_mj((first_day - start).days)
