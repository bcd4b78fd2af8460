"""The schedule versions that have been published, and the status of each."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import lru_cache

from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.schedules import (
    ScheduleDecided,
    SchedulePublished,
    VersionStatus,
    pick_version,
)
from haulage_rating import Version, load_version
from haulage_runtime.faults import Refusal

parsed = lru_cache(maxsize=64)(load_version)


@dataclass(frozen=True)
class Registered:
    version: str
    name: str
    network: str
    title: str
    period: Period
    text: str
    status: VersionStatus
    since: datetime

    @property
    def schedule(self) -> Version:
        return parsed(self.text)


class Register:
    """The published versions, in the order in which they took their present status."""

    def __init__(self, versions: Iterable[Registered] = ()) -> None:
        self._versions = {each.version: each for each in versions}

    def __iter__(self) -> Iterator[Registered]:
        return iter(self._versions.values())

    def __contains__(self, version: str) -> bool:
        return version in self._versions

    def apply(self, event: SchedulePublished | ScheduleDecided, time: datetime) -> None:
        if isinstance(event, SchedulePublished):
            about = (event.version, event.name, event.network, event.title)
            days = Period(event.first_day, event.last_day)
            now = Registered(*about, days, event.text, event.standing, time)
        else:
            now = replace(self._versions.pop(event.version), status=event.standing, since=time)
        self._versions[event.version] = now

    def status(self, version: str) -> VersionStatus | None:
        return self._versions[version].status if version in self else None

    def approved(self, network: str) -> list[Registered]:
        return [each for each in self if (each.network, each.status) == (network, "approved")]

    def on(self, network: str, day: date) -> Registered | None:
        """Returns the version that prices a day, if there is one."""
        covering = (v for v in self.approved(network) if v.period.overlaps(Period(day, day)))
        return next(reversed(list(covering)), None)

    def find(self, name: str) -> Registered:
        """Finds a version by its id, the start of its id, or a name that has only one version."""
        try:
            return self._versions[pick_version(name, {v.version: v.status for v in self})]
        except LookupError as error:
            raise Refusal(str(error)) from None

    def in_force(self, version: Registered) -> list[Period]:
        """Returns the days that a version prices: those that no later approval covers."""
        if version.status != "approved":
            return []
        spans, order = [version.period], list(self)
        for later in order[order.index(version) + 1 :]:
            if later.status == "approved" and later.network == version.network:
                spans = [part for span in spans for part in _without(span, later.period)]
        return spans


def _without(span: Period, taken: Period) -> Iterator[Period]:
    if span.first_day < taken.first_day:
        yield Period(span.first_day, min(span.last_day, taken.first_day - ONE_DAY))
    if span.last_day > taken.last_day:
        yield Period(max(span.first_day, taken.last_day + ONE_DAY), span.last_day)
