"""Takes out of a charge's usage whatever is the business of another retailer or shipper."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import Row

from haulage_billing.ledger.kinds import OF_FAMILY, WITHDRAWAL
from haulage_billing.ledger.lost_days import days_lost
from haulage_contracts.flows import InstalmentPlan, InstalmentUsage, TrueUpUsage
from haulage_contracts.periods import Period
from haulage_contracts.usage import Read, Usage
from haulage_rating.transmission.instalments import shared

_MILLIONTHS = 1_000_000
_DAYS_A_YEAR = 366


def as_its_payer_sees(usage: Usage, charge: Row[Any], account: Sequence[Row[Any]]) -> Usage:
    """`account` is every charge of the account as it is now, so that no earlier time shows more."""
    own = [each for each in account if each.retailer == charge.retailer and _beside(each, charge)]
    others = [each for each in account if each.retailer != charge.retailer]
    changes: dict[str, object] = {}
    if others:  # It tells when an earlier retailer asked for which class.
        changes["reassignment"] = None
    if usage.read:
        lost = _metered_days([each for each in others if each.ended_sequence is None])
        changes["read"] = _own_part(usage.read, charge, _metered_days(own), lost)
    if isinstance(month := usage.transmission, InstalmentUsage | TrueUpUsage):
        kept: dict[str, object] = {"plan": _own_plan(month.plan, month.year, own)}
        if isinstance(month, TrueUpUsage):  # An assignor's true-up holds its assignees' flows.
            kept["days"] = tuple(day for day in month.days if day.shipper == month.shipper)
        changes["transmission"] = month.model_copy(update=kept)
    return usage.model_copy(update=changes)


def _beside(other: Row[Any], charge: Row[Any]) -> bool:
    """Says whether the other charge stood when this one was posted."""
    ended = other.ended_sequence
    return bool(other.sequence <= charge.sequence and (ended is None or ended > charge.sequence))


def _metered_days(charges: Sequence[Row[Any]]) -> list[Period]:
    return [Period(c.first_day, c.last_day) for c in charges if OF_FAMILY[c.family].metered]


def _own_part(read: Read, charge: Row[Any], own: list[Period], lost: list[Period]) -> Read:
    """Cuts a read down to the charge's days, unless the whole of it is this retailer's.

    A charge whose days have since gone to another retailer keeps its total, which was billed, and
    loses its daily figures.
    """
    whole, days = Period(read.first_day, read.last_day), Period(charge.first_day, charge.last_day)
    if not days_lost([whole], own) and not any(map(whole.overlaps, lost)):
        return read
    start = (days.first_day - whole.first_day).days
    daily_mj = read.daily_mj and read.daily_mj[start : start + days.days]
    return Read(
        record=read.record,
        first_day=days.first_day,
        last_day=days.last_day,
        energy_mj=sum(daily_mj) if daily_mj else charge.energy_mj,
        type=read.type,
        daily_mj=None if any(map(days.overlaps, lost)) else daily_mj,
    )


def _own_plan(plan: InstalmentPlan, year: int, own: Sequence[Row[Any]]) -> InstalmentPlan:
    """A shipper that withdrew nothing last year has the others' load, and sees only its shape."""
    withdrew = any(c.family == WITHDRAWAL.family and c.last_day.year == year - 1 for c in own)
    if withdrew or sum(plan.profile) <= _DAYS_A_YEAR:
        return plan
    return plan.model_copy(update={"profile": tuple(shared(_MILLIONTHS, plan.profile))})
