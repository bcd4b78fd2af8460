"""What metering hands to billing in a preview."""

from typing import Annotated

from pydantic import AfterValidator, Field

from haulage_contracts.periods import Period
from haulage_contracts.usage import Revision, Usage
from haulage_contracts.values import MAX_ENERGY_MJ, Name

_MAX_MONTH_MJ = 31 * MAX_ENERGY_MJ  # A month of daily reads is one read here.


def _could_be_metered(usage: Usage) -> Usage:
    """Billing trusts the usage in the log. This comes from a request, so it is checked."""
    read, order, days = usage.read, usage.order, usage.period
    if usage.transmission or (read is None) == (order is None):
        raise ValueError("give a read or an order")
    span = read or days
    if not (span.first_day.year >= 1990 and span.last_day.year <= 2199):
        raise ValueError("its days must be in the years 1990 to 2199")
    if order and not (days.days == 1 and 0 < (order.quantity or 1) <= 10**9):
        raise ValueError("an order is for one day, and for a quantity of up to a billion")
    if read:
        whole = Period(read.first_day, read.last_day)
        if not whole.first_day <= days.first_day <= days.last_day <= whole.last_day:
            raise ValueError("its days must be among those of its read")
        if not 0 <= read.energy_mj <= _MAX_MONTH_MJ:
            raise ValueError(f"a read has from 0 to {_MAX_MONTH_MJ:,} MJ")
        daily = read.daily_mj
        if daily is not None and (
            (len(daily), sum(daily)) != (whole.days, read.energy_mj) or min(daily) < 0
        ):
            raise ValueError("daily_mj must share the read's energy among its days")
    return usage


class NetRevision(Revision):
    """All that some submissions would change for one point. It is never in the log."""

    TYPE = "haulage.usage.previewed.v1"

    account: Name = Field(description="A MIRN, or a shipper's account.")
    reassess: bool = Field(default=False, description="Rate its other charges again too.")
    added: tuple[Annotated[Usage, AfterValidator(_could_be_metered)], ...] = ()
    withdrawn: tuple[Annotated[int, Field(ge=1, lt=2**31)], ...] = ()
