"""A loose test of whether a point could have used what a read says."""

from collections.abc import Iterable
from datetime import timedelta
from decimal import Decimal

from haulage_contracts.periods import market_day
from haulage_contracts.values import gigajoules
from haulage_metering.points.timeline import Span
from haulage_metering.reads.meter_read import ESTIMATES, MeterRead

TIMES_HISTORY = 20
MEMORY = timedelta(days=400)
LEAST_HISTORY_DAYS = 28
ALWAYS_PLAUSIBLE_MJ_A_DAY = 500


def beyond_mhq(read: MeterRead, spans: Iterable[Span]) -> str | None:
    most_mj = Decimal(0)
    for span in spans:
        if not span.standing.mhq_gj:
            return None
        most_mj += span.standing.mhq_gj * 24_000 * ((span.last_day - span.first_day).days + 1)
    if read.energy_mj <= most_mj:
        return None
    return (
        f"{gigajoules(read.energy_mj)} GJ is more than the {gigajoules(int(most_mj))} GJ "
        "that the point's MHQ allows over these days"
    )


def in_the_future(read: MeterRead) -> str | None:
    """Only an estimate can be for days that have not happened."""
    if read.last_day < read.received_at.date() or read.type in ESTIMATES:
        return None
    if read.last_day <= (received_on := market_day(read.received_at)):
        return None
    return f"it ends on {read.last_day}, after it was received on {received_on}"


def is_small(read: MeterRead) -> bool:
    return read.energy_mj <= ALWAYS_PLAUSIBLE_MJ_A_DAY * read.days


def vouches_for(earlier: MeterRead, read: MeterRead) -> bool:
    """One plausible read that is recent and large enough settles the matter."""
    return (
        not earlier.stand_in
        and read.first_day - earlier.last_day <= MEMORY
        and read.energy_mj * earlier.days <= TIMES_HISTORY * earlier.energy_mj * read.days
    )


def beyond_history(read: MeterRead, history: Iterable[MeterRead]) -> str | None:
    """`history` is the plausible reads that ended before this one began."""
    if is_small(read):
        return None
    days = highest_mj = 0
    for earlier in history:
        if vouches_for(earlier, read):
            return None
        if earlier.stand_in or read.first_day - earlier.last_day > MEMORY:
            continue
        days += earlier.days
        highest_mj = max(highest_mj, earlier.energy_mj // earlier.days)
    if days < LEAST_HISTORY_DAYS:
        return None
    return (
        f"{gigajoules(read.energy_mj // read.days)} GJ a day is over {TIMES_HISTORY} times the "
        f"point's highest recent average, {gigajoules(highest_mj)} GJ a day"
    )
