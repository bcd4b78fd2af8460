"""Which version is in force on which days."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import TYPE_CHECKING, Generic

from haulage_contracts.periods import ONE_DAY, Period
from haulage_rating.errors import NotRated
from haulage_rating.schedule.header import Version

if TYPE_CHECKING:
    # Python's own TypeVar takes a default only from 3.13.
    from typing_extensions import TypeVar

    from haulage_rating.schedule.distribution import Schedule

    V = TypeVar("V", bound=Version, default=Schedule)
else:
    from typing import TypeVar

    V = TypeVar("V", bound=Version)

_Span = tuple[Period, V]


class VersionCalendar(Generic[V]):
    """Finds the version in force on a day, which is the latest approved of those that cover it."""

    def __init__(self, approved: Sequence[V]) -> None:
        """`approved` has the oldest approval first, and no version that is set aside."""
        self._spans: dict[str, list[_Span[V]]] = {}
        for schedule in approved:
            self._spans[schedule.network] = _laid_over(
                self._spans.get(schedule.network, []), schedule
            )
        self._last_days = {
            network: [period.last_day for period, _ in spans]
            for network, spans in self._spans.items()
        }

    def spans(self, network: str, period: Period) -> tuple[tuple[Period, V], ...]:
        """Cuts the period at each change of version. Raises `NotRated` if a day has none."""
        day, last_day = period
        timeline = self._spans.get(network, [])
        found: list[_Span[V]] = []
        for index in range(bisect_left(self._last_days.get(network, ()), day), len(timeline)):
            span, schedule = timeline[index]
            if span.first_day > day:
                last_day = min(last_day, span.first_day - ONE_DAY)
                break
            if last_day <= span.last_day:
                found.append((Period(day, last_day) if found else period, schedule))
                return tuple(found)
            found.append((Period(day, span.last_day), schedule))
            day = span.last_day + ONE_DAY
        raise NotRated(f"no approved {network} schedule covers {Period(day, last_day)}")


def _laid_over(earlier: list[_Span[V]], schedule: V) -> list[_Span[V]]:
    first_day, last_day = schedule.period
    before = [
        (Period(span.first_day, min(span.last_day, first_day - ONE_DAY)), version)
        for span, version in earlier
        if span.first_day < first_day
    ]
    after = [
        (Period(max(span.first_day, last_day + ONE_DAY), span.last_day), version)
        for span, version in earlier
        if span.last_day > last_day
    ]
    return [*before, (schedule.period, schedule), *after]
