"""The versions that price a shipper's usage, each with its days."""

from collections.abc import Sequence
from typing import TypeAlias

from haulage_contracts.periods import Period
from haulage_rating.errors import NotRated
from haulage_rating.schedule.header import Version
from haulage_rating.transmission.schedule import TransmissionSchedule

Spans: TypeAlias = Sequence[tuple[Period, Version]]


def over(versions: Spans, period: Period) -> list[tuple[Period, TransmissionSchedule]]:
    """Cuts the spans down to a period. They must cover each of its days exactly once."""
    spans = []
    for span, version in versions:
        if span.overlaps(period):
            if not isinstance(version, TransmissionSchedule):
                raise NotRated(f"{version.name} is not a transmission schedule")
            spans.append((span.within(period), version))
    if sum(span.days for span, _ in spans) != period.days:
        raise NotRated(f"the versions given do not cover each day of {period} once")
    return spans
