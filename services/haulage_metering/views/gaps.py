"""Finds the days of a connected point that have not gone to billing."""

from collections.abc import Iterator, Sequence

from haulage_contracts.api.metering import Gap
from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.usage import Hold
from haulage_metering.points.records import Record
from haulage_metering.usage.days import ByDay, uncovered
from haulage_metering.usage.derive import Derivation

NO_READ = "no read"


def gaps_of(records: Sequence[Record], period: Period) -> list[Gap]:
    """In order, with neighbouring days that have one reason joined."""
    joined: list[tuple[Period, str]] = []
    for days, reason in sorted(_unbilled(Derivation(records), period)):
        if (
            joined
            and joined[-1][1] == reason
            and days.first_day - ONE_DAY <= joined[-1][0].last_day
        ):
            earlier, _ = joined.pop()
            days = Period(earlier.first_day, max(earlier.last_day, days.last_day))
        joined.append((days, reason))
    return [
        Gap(mirn=records[0].mirn, **days._asdict(), days=days.days, reason=reason)
        for days, reason in joined
    ]


def _unbilled(derivation: Derivation, period: Period) -> Iterator[tuple[Period, str]]:
    waiting = ByDay(
        cover
        for cover in derivation.covers()
        if isinstance(cover, Hold) and cover.cause == "incomplete-month"
    )
    for span in derivation.timeline.over(*period):
        if not (span.is_known and span.connected):
            continue
        days = Period(span.first_day, span.last_day)
        reads = [v for v in derivation.verdicts.overlapping(days) if v.finding != "overruled"]
        yield from ((gap, NO_READ) for gap in uncovered(days, reads))
        for verdict in reads:
            months = waiting.overlapping(verdict)
            if reason := verdict.reason or (months[0].reason if months else None):
                yield days.within(Period(verdict.first_day, verdict.last_day)), f"held: {reason}"
