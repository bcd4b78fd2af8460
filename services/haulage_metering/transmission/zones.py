"""The transmission versions that metering knows, and which of them places a day's flows."""

from collections.abc import Iterable
from datetime import date
from functools import lru_cache

from haulage_contracts.flows import FLOWS_NETWORK
from haulage_contracts.periods import Period
from haulage_contracts.schedules import VersionStanding
from haulage_rating import ScheduleError, TransmissionSchedule, load_version
from haulage_rating.schedule.document import Document
from haulage_runtime.faults import LogFault

NO_SCHEDULE = f"no {FLOWS_NETWORK} schedule has been published, so its zones are not known"

_PRECEDENCE = ("approved", "proposed", "draft", "set-aside", "rejected")


@lru_cache(maxsize=64)
def transmission_schedule(text: str, standing: VersionStanding) -> TransmissionSchedule | None:
    """None for another network's schedule, which is not parsed.

    It is also None for one that only a later release can read, unless that one is approved.
    """
    try:
        content = Document(text, "schedule").content
        if (content.get("kind"), content.get("network")) != ("transmission", FLOWS_NETWORK):
            return None
        version = load_version(text)
    except ScheduleError as error:
        if standing != "approved":
            return None
        raise LogFault(f"a schedule is approved that this release cannot read: {error}") from None
    return version if isinstance(version, TransmissionSchedule) else None


class Zones:
    def __init__(self, noted: Iterable[tuple[VersionStanding, str]] = ()) -> None:
        self._standings: dict[TransmissionSchedule, VersionStanding] = {}
        self._ranked: list[TransmissionSchedule] = []
        self._chosen: dict[date, TransmissionSchedule | None] = {}
        for standing, text in noted:
            if schedule := transmission_schedule(text, standing):
                self.note(schedule, standing)

    def note(self, schedule: TransmissionSchedule, standing: VersionStanding) -> bool:
        """Whether some day may now be placed by another version."""
        self._standings.pop(schedule, None)  # The order of the keys is the order of decision.
        self._standings[schedule] = standing
        before, self._chosen = self._ranked, {}
        latest_first = list(self._standings)[::-1]
        self._ranked = sorted(latest_first, key=lambda v: _PRECEDENCE.index(self._standings[v]))
        return self._ranked != before

    def on(self, day: date) -> TransmissionSchedule | None:
        """The version in force, or else the likeliest, so that flows need not wait for approval."""
        if day not in self._chosen:
            covering = [each for each in self._ranked if each.period.overlaps(Period(day, day))]
            self._chosen[day] = next(iter(covering or self._ranked), None)
        return self._chosen[day]

    def is_priced(self, day: date) -> bool:
        schedule = self.on(day)
        if schedule is None or self._standings[schedule] != "approved":
            return False
        return schedule.period.overlaps(Period(day, day))
