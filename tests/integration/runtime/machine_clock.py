"""A made-up clock for services that run in the test's own process."""

from datetime import UTC, datetime, timedelta

from haulage_contracts import periods
from haulage_runtime import clock


def made_up_calendar(monkeypatch):
    """Set `moment` to let time pass. Set `error` to make the clock wrong by that much."""

    class Calendar(datetime):
        moment = datetime(2011, 3, 1, tzinfo=UTC)
        error = timedelta()

        @classmethod
        def now(cls, _):
            return cls.moment + cls.error

    for module in (periods, clock):
        monkeypatch.setattr(module, "datetime", Calendar)
    monkeypatch.setattr(clock, "uptime_seconds", lambda: Calendar.moment.timestamp())
    monkeypatch.setattr(clock, "_LOOK_SECONDS", 0.02)
    monkeypatch.setattr(clock, "_RETRY_SECONDS", 0.02)
    return Calendar
