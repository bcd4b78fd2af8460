"""Shippers' charges on a transmission system.

Flows go through `resolve`, `shipper_days` and `assign` to become usage, which `rate_transmission`
prices. Clauses are those of APA GasNet's Access Arrangement 2013-17.
"""

from haulage_rating.transmission.assignments import Assigned, assign, check_assignment
from haulage_rating.transmission.flow_zones import Flow, resolve
from haulage_rating.transmission.injections import true_up_injections
from haulage_rating.transmission.instalments import (
    InstalmentPlans,
    instalment_usages,
    resolve_volume,
    true_up_usages,
)
from haulage_rating.transmission.matching import Match, match_day
from haulage_rating.transmission.payment import check_correction, due_date, interest
from haulage_rating.transmission.peaks import PeakInjection, peak_days
from haulage_rating.transmission.precedence import prevailing, shipper_days
from haulage_rating.transmission.quote import FlowsQuote, QuotedLine
from haulage_rating.transmission.rate import rate_transmission
from haulage_rating.transmission.withdrawals import (
    PricedMatch,
    withdrawal_matches,
    withdrawal_usages,
)

__all__ = [
    "Assigned",
    "Flow",
    "FlowsQuote",
    "InstalmentPlans",
    "Match",
    "PeakInjection",
    "PricedMatch",
    "QuotedLine",
    "assign",
    "check_assignment",
    "check_correction",
    "due_date",
    "instalment_usages",
    "interest",
    "match_day",
    "peak_days",
    "prevailing",
    "rate_transmission",
    "resolve",
    "resolve_volume",
    "shipper_days",
    "true_up_injections",
    "true_up_usages",
    "withdrawal_matches",
    "withdrawal_usages",
]
