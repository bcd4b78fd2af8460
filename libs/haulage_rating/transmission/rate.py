"""Rates any of a shipper's usage."""

from typing import assert_never

from haulage_contracts.flows import (
    InstalmentUsage,
    InterestUsage,
    TransmissionUsage,
    TrueUpUsage,
    WithdrawalUsage,
)
from haulage_contracts.lines import Segment
from haulage_rating.transmission.injections import instalment_segments, true_up_segments
from haulage_rating.transmission.payment import interest_segment
from haulage_rating.transmission.spans import Spans
from haulage_rating.transmission.withdrawals import withdrawal_segments


def rate_transmission(versions: Spans, usage: TransmissionUsage) -> tuple[Segment, ...]:
    """Prices a shipper's usage under `versions`, which must cover `usage.priced_over`.

    A quote or a replay gives one version for all of those days.
    """
    if isinstance(usage, WithdrawalUsage):
        return tuple(withdrawal_segments(versions, usage))
    if isinstance(usage, InstalmentUsage):
        return tuple(instalment_segments(versions, usage))
    if isinstance(usage, InterestUsage):
        return (interest_segment(versions, usage),)
    if isinstance(usage, TrueUpUsage):
        return tuple(true_up_segments(versions, usage))
    assert_never(usage)
