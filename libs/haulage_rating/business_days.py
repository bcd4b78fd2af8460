"""Business days: weekdays that are not public holidays in a state."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

from haulage_contracts.parties import State as State

# Not in the library. Easter Monday 2011 fell on Anzac Day, and was moved to the Tuesday
# (Public Holidays Act 2010 (NSW), Schedule 1, Part 2).
_DECLARED: dict[tuple[State | None, int], set[date]] = {("NSW", 2011): {date(2011, 4, 26)}}


@lru_cache(maxsize=512)
def _public_holidays(state: State | None, year: int) -> frozenset[date]:
    import holidays  # It is slow to import, and no charge needs it.

    listed = holidays.country_holidays("AU", subdiv=state, years=year)
    return frozenset(listed).union(_DECLARED.get((state, year), ()))


@dataclass(frozen=True, slots=True)
class BusinessDays:
    """One state's calendar. Counting starts on the day after the one that is given."""

    state: State | None
    """With none, only national holidays count."""

    def includes(self, day: date) -> bool:
        return day.weekday() < 5 and day not in _public_holidays(self.state, day.year)

    def after(self, day: date, count: int) -> date:
        """Returns the last of the `count` business days that follow `day`."""
        return self._walk(day, count, timedelta(days=1))

    def before(self, day: date, count: int) -> date:
        """Returns the first of the `count` business days that lead up to `day`."""
        return self._walk(day, count, timedelta(days=-1))

    def on_or_after(self, day: date) -> date:
        return day if self.includes(day) else self.after(day, 1)

    def between(self, day: date, last_day: date) -> int:
        """Counts the business days after `day`, up to and including `last_day`."""
        days = (day + timedelta(days=step + 1) for step in range((last_day - day).days))
        return sum(map(self.includes, days))

    def _walk(self, day: date, count: int, step: timedelta) -> date:
        while count > 0:
            day += step
            count -= self.includes(day)
        return day


MELBOURNE = BusinessDays("VIC")
"""The transmission system's calendar (Schedule B.1)."""
