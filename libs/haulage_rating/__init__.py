"""Schedules, class assignment and charges. Pure: it reads nothing but its own data."""

from typing import TYPE_CHECKING

from haulage_rating.assignment.classify import Assignment, classify
from haulage_rating.assignment.counterparts import counterpart
from haulage_rating.assignment.reassignment import check_reassignment
from haulage_rating.errors import Mistake, NotRated, ScheduleError
from haulage_rating.gst import gst_cents, gst_rate
from haulage_rating.labels import is_variable
from haulage_rating.plans.orders import rate_order
from haulage_rating.plans.rate import Metered, blended_rate, quote, rate
from haulage_rating.revision import RULES_REVISION
from haulage_rating.schedule.bundle import bundled, bundled_names, bundled_text, bundled_version
from haulage_rating.schedule.differences import PriceChange, RuleChange, ScheduleDiff, diff
from haulage_rating.schedule.distribution import Schedule
from haulage_rating.schedule.fees import service_code
from haulage_rating.schedule.header import Version
from haulage_rating.schedule.load import load_schedule, load_version
from haulage_rating.schedule.prices import Price
from haulage_rating.schedule.reprice import reprice
from haulage_rating.schedule.versions import VersionCalendar
from haulage_rating.transmission.schedule import TransmissionSchedule

if TYPE_CHECKING:
    from haulage_rating.plans.bulk import Reads, rate_many
else:

    def __getattr__(name: str) -> object:
        # NumPy is slow to import, and only a replay needs it.
        if name in ("Reads", "rate_many"):
            from haulage_rating.plans import bulk

            return getattr(bulk, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


__all__ = [
    "RULES_REVISION",
    "Assignment",
    "Metered",
    "Mistake",
    "NotRated",
    "Price",
    "PriceChange",
    "Reads",
    "RuleChange",
    "Schedule",
    "ScheduleDiff",
    "ScheduleError",
    "TransmissionSchedule",
    "Version",
    "VersionCalendar",
    "blended_rate",
    "bundled",
    "bundled_names",
    "bundled_text",
    "bundled_version",
    "check_reassignment",
    "classify",
    "counterpart",
    "diff",
    "gst_cents",
    "gst_rate",
    "is_variable",
    "load_schedule",
    "load_version",
    "quote",
    "rate",
    "rate_many",
    "rate_order",
    "reprice",
    "service_code",
]
