"""Warns of what metering holds back from an invoice run, since billing cannot know of it."""

from collections.abc import Iterable
from datetime import date

from haulage_contracts.api.answers import Page
from haulage_contracts.api.billing import InvoiceSummary
from haulage_contracts.api.metering import Gap, HeldRead
from haulage_contracts.periods import ONE_DAY

LOOKED_AT = 1000
"""One page of each list is enough for a warning."""


def gaps_from(up_to: date, issued: Iterable[InvoiceSummary]) -> date:
    """The first day to search for gaps: that of the run's month, or the day after an earlier run.

    A search of all time would have to work through every point's whole history.
    """
    month = up_to.replace(day=1)
    return max((each.up_to + ONE_DAY for each in issued if each.up_to < month), default=month)


def unbilled_warnings(held: Page[HeldRead], gaps: Page[Gap], up_to: date) -> list[str]:
    """Takes the first page of held reads, and that of the gaps up to the run's day."""
    warnings = []
    if reads := [each for each in held.items if each.first_day <= up_to]:
        what = _counted(len(reads), "held read", is_part=bool(held.next))
        warnings.append(f"Metering has {what} for days up to {up_to}, such as at {reads[0].mirn}.")
    elif held.next:
        warnings.append(f"Metering holds over {len(held.items):,} reads, perhaps for these days.")
    if gaps.items:
        days = _counted(sum(each.days for each in gaps.items), "unbilled day", bool(gaps.next))
        points = _counted(len({each.mirn for each in gaps.items}), "point", is_part=False)
        since = min(each.first_day for each in gaps.items)
        warnings.append(f"Metering has {days} at {points}, between {since} and {up_to}.")
    return warnings


def _counted(count: int, noun: str, is_part: bool) -> str:
    return f"{'at least ' if is_part else ''}{count:,} {noun}{'' if count == 1 else 's'}"
