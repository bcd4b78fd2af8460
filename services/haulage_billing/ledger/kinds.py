"""Each kind of charge, described once. The ledger, invoices and quantities all ask here."""

from dataclasses import dataclass, replace
from typing import assert_never

from haulage_contracts.api.billing import ChargeKind
from haulage_contracts.flows import (
    InstalmentUsage,
    InterestUsage,
    TransmissionUsage,
    TrueUpUsage,
    WithdrawalUsage,
)
from haulage_contracts.usage import Usage


@dataclass(frozen=True, slots=True)
class Kind:
    label: ChargeKind
    """What the API and an invoice's rows call it."""
    family: str
    """A charge may replace an earlier one of the same account and family."""
    heading: str | None = None
    """What an invoice totals it under, if that is not its tariff class."""
    taxed: bool = True
    metered: bool = False
    """It rests on a delivery point's read, so the schedule's criteria decide its class."""
    counted: bool = True
    """It is tariff revenue, so it is part of a price control's quantities."""
    priced: bool = True
    """A schedule gives its amount, so it is rebilled and replayed when schedules change."""
    monthly: bool = False
    """An invoice lists its adjustments month by month (VTS, clause F.2)."""


VOLUME = Kind("volume", "gas", metered=True)
DEMAND = Kind("demand", "gas", metered=True)
FEE = Kind("ancillary", "fee", heading="Ancillary")
WITHDRAWAL = Kind("transmission", "withdrawal", monthly=True)
INSTALMENT = Kind("transmission", "instalment", monthly=True)
TRUE_UP = Kind("transmission", "true-up", monthly=True)
INTEREST = Kind("transmission", "interest", monthly=True, taxed=False, counted=False)
MANUAL = Kind("ancillary", "manual", heading="Manual", counted=False, priced=False)
MANUAL_GST_FREE = replace(MANUAL, family="manual-gst-free", taxed=False)
LATE_INTEREST = replace(MANUAL_GST_FREE, family="late-interest", heading="Interest")

KINDS = (
    *(VOLUME, DEMAND, FEE, WITHDRAWAL, INSTALMENT, TRUE_UP, INTEREST),
    *(MANUAL, MANUAL_GST_FREE, LATE_INTEREST),
)
OF_FAMILY = {kind.family: kind for kind in KINDS}
"""Kinds of one family differ only in their labels."""


def kind_of(usage: Usage) -> Kind:
    """Raises `TypeError` for usage that no kind describes, so that it is never billed as gas."""
    if usage.read:
        terms = usage.standing
        by_volume = terms.cd_gj is None and terms.mdq_gj is None and terms.runs is None
        return VOLUME if by_volume else DEMAND
    if usage.order:
        return FEE
    if usage.transmission:
        return _kind_of_month(usage.transmission)
    if manual := usage.manual:
        return LATE_INTEREST if manual.interest_on else MANUAL if manual.taxed else MANUAL_GST_FREE
    raise TypeError(f"usage {usage.number} is of a kind that this release cannot charge for")


def _kind_of_month(month: TransmissionUsage) -> Kind:
    match month:
        case WithdrawalUsage():
            return WITHDRAWAL
        case InstalmentUsage():
            return INSTALMENT
        case TrueUpUsage():
            return TRUE_UP
        case InterestUsage():
            return INTEREST
        case _:
            assert_never(month)


def may_replace(new: Usage, old: Usage) -> bool:
    """A fee replaces that of the same order, and any other charge one for some of its days."""
    if kind_of(new).family != kind_of(old).family:
        return False
    if new.order and old.order:
        return new.order.order == old.order.order
    return new.period.overlaps(old.period)
