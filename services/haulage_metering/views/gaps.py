"""Finds the days of a connected point that have not gone to billing, and says why."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from haulage_contracts.api.metering import Gap
from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.submissions import ReadingSubmitted
from haulage_metering.points.point import Point
from haulage_metering.points.records import Record
from haulage_metering.usage.days import ByDay, Dated, without
from haulage_metering.usage.derive import Derivation

NO_READ = "no read"
_DAYS_NAMED = 5


class Published(NamedTuple):
    """A read's usage, or a hold."""

    first_day: date
    last_day: date
    cause: str | None
    reason: str | None


def gaps_of(point: Point, covers: Sequence[Published], period: Period) -> list[Gap]:
    """The gaps in order, with neighbouring days that have one reason joined."""
    joined: list[tuple[Period, str]] = []
    for days, reason in sorted(_unbilled(point.derivation, point.records, covers, period)):
        if (
            joined
            and joined[-1][1] == reason
            and days.first_day - ONE_DAY <= joined[-1][0].last_day
        ):
            days = Period(joined.pop()[0].first_day, days.last_day)
        joined.append((days, reason))
    return [
        Gap(mirn=point.records[0].mirn, **days._asdict(), days=days.days, reason=reason)
        for days, reason in joined
    ]


def missing_days(derivation: Derivation, month: Dated) -> list[Period]:
    """The days of a daily point's month that have no read to bill."""
    prevailing = (v for v in derivation.verdicts.overlapping(month) if v.state == "prevails")
    return without([month], prevailing)


def with_missing_days(reason: str, missing: Sequence[Period]) -> str:
    named = [str(each if each.days > 1 else each.first_day) for each in missing[:_DAYS_NAMED]]
    more = ", and more" if len(missing) > _DAYS_NAMED else ""
    return f"{reason}, and it lacks {', '.join(named)}{more}" if named else reason


def _unbilled(
    derivation: Derivation, records: Sequence[Record], covers: Sequence[Published], period: Period
) -> Iterator[tuple[Period, str]]:
    """What was published says which days are unbilled. Each takes the first cause that fits."""
    chargeable = (s for s in derivation.timeline.over(*period) if s.is_known and s.connected)
    left = without(chargeable, (cover for cover in covers if not cover.cause))
    for days, reason in _causes(derivation, records, covers, period):
        if not left:
            return
        yield from ((days.within(each), reason) for each in left if each.overlaps(days))
        left = without(left, [days])
    yield from ((days, NO_READ) for days in left)


def _causes(
    derivation: Derivation, records: Sequence[Record], covers: Sequence[Published], period: Period
) -> Iterator[tuple[Period, str]]:
    holds = ByDay(cover for cover in covers if cover.cause).overlapping(period)
    for hold in sorted(holds, key=lambda hold: hold.cause == "incomplete-month"):
        if hold.cause != "incomplete-month":
            yield _days(hold), f"held: {hold.reason}"
            continue
        missing = missing_days(derivation, hold)
        reason = with_missing_days(f"held: {hold.reason}", missing)
        yield from ((days, reason) for days in without([hold], missing))
    verdicts = derivation.verdicts.overlapping(period)
    for verdict in sorted(verdicts, key=lambda v: (v.state == "superseded", -v.read.record)):
        cause = verdict.cause or "earlier rules set it aside: see `haulage reassess`"
        yield _days(verdict), f"record {verdict.read.record} is not billed, since {cause}"
    for number, (since, reason) in derivation.series.meters.unclosed.items():
        yield Period(since, records[number - 1].parsed(ReadingSubmitted).day - ONE_DAY), reason
    yield from _left_out(derivation, reversed(records))


def _left_out(derivation: Derivation, records: Iterable[Record]) -> Iterator[tuple[Period, str]]:
    for record in records:
        why = derivation.amended.left_out.get(record.number)
        if why and record.kind == "read" and record.first_day and record.last_day:
            days = Period(record.first_day, record.last_day)
            yield days, f"record {record.number} is not billed, since {why.cause}"


def _days(dated: Dated) -> Period:
    return Period(dated.first_day, dated.last_day)
