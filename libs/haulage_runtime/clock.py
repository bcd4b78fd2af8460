"""The machine's clock: whether to trust it, and the message that tells a service the day."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from datetime import UTC, date, datetime, timedelta

from haulage_contracts.cluster import Cluster
from haulage_contracts.envelope import Message
from haulage_contracts.periods import MARKET_TIME, market_day
from haulage_contracts.publisher import Publisher
from haulage_runtime.stream import Input

CLOCK_TOLERANCE = timedelta(minutes=10)
"""Two clocks that differ by no more than this are taken to agree."""
_LOOK_SECONDS = 60
_RETRY_SECONDS = 1
# Linux's usual monotonic clock stops while the machine is suspended.
_STEADY_CLOCK = getattr(time, "CLOCK_BOOTTIME", time.CLOCK_MONOTONIC)


def uptime_seconds() -> float:
    """Setting the machine's clock does not move this one."""
    return time.clock_gettime(_STEADY_CLOCK)


class Clock:
    """Gives the time only while there is no sign that the clock has jumped forward.

    The recorded time never goes back, so a wrong time that is recorded once stays in the log.
    """

    def __init__(self, database_time: Callable[[], Awaitable[datetime]] | None = None) -> None:
        self._database_time = database_time
        self._trusted, self._trusted_uptime = datetime.now(UTC), uptime_seconds()

    async def now(self) -> datetime:
        """Waits for as long as the clock is in doubt."""
        while await self.problem():  # noqa: ASYNC110
            await asyncio.sleep(_RETRY_SECONDS)
        return self._trusted

    async def problem(self) -> str | None:
        """Why the clock cannot be trusted, if it cannot."""
        if self._database_time:
            ahead = datetime.now(UTC) - await self._database_time()
            if ahead > CLOCK_TOLERANCE:
                return (
                    f"this machine's clock is {_length(ahead)} ahead of PostgreSQL's, so nothing "
                    "is being recorded. Put the wrong one right. If that is PostgreSQL's and it "
                    "cannot be set, restart with HAULAGE_CHECK_DATABASE_CLOCK=false"
                )
            self._database_time = None  # From here on, the uptime shows any jump.
        now, uptime = datetime.now(UTC), uptime_seconds()
        jump = now - self._trusted - timedelta(seconds=uptime - self._trusted_uptime)
        if jump > CLOCK_TOLERANCE:
            return (
                f"this machine's clock has jumped {_length(jump)} ahead, to {_moment(now)}, so "
                "nothing is being recorded. Put the clock right, or restart the service to "
                "accept the new time"
            )
        self._trusted, self._trusted_uptime = now, uptime
        return None


def recorded_ahead(service: str, latest: datetime) -> str | None:
    """A warning, if a service's latest recorded time is still to come."""
    if (ahead := latest - datetime.now(UTC)) <= CLOCK_TOLERANCE:
        return None
    return (
        f"{service} has recorded times up to {_moment(latest)}, {_length(ahead)} ahead of this "
        "machine's clock. Dates and deadlines follow the machine's clock, so check that it is "
        "right. An --as-at before that time leaves out all that has been recorded since the clock "
        "jumped; leave --as-at out to see it"
    )


def clock(
    service: str, tick: Callable[[date], Message]
) -> Callable[[Cluster, Clock], Awaitable[None]]:
    """A background task that sends a service one message each day."""

    async def tell_the_day(cluster: Cluster, machine: Clock) -> None:
        told = None
        while True:
            if (today := market_day(await machine.now())) != told:
                async with Publisher(_source(service), cluster) as publisher:
                    await publisher.publish(tick(today))
                told = today
            await asyncio.sleep(_LOOK_SECONDS)

    return tell_the_day


def is_from_clock(service: str, given: Input) -> bool:
    """Whether the service sent this input to itself."""
    return given.source == _source(service) and given.authid is None


def _source(service: str) -> str:
    return f"/haulage/{service}/clock"


def _moment(moment: datetime) -> str:
    return moment.astimezone(MARKET_TIME).isoformat(timespec="seconds")


def _length(span: timedelta) -> str:
    if span >= timedelta(days=2):
        return f"{round(span / timedelta(days=1)):,} days"
    if span >= timedelta(hours=2):
        return f"{round(span / timedelta(hours=1))} hours"
    return f"{round(span / timedelta(minutes=1))} minutes"
