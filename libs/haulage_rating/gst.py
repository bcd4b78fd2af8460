"""Goods and services tax."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

from haulage_rating.schedule.prices import rounded

# Each rate with its first day, oldest first.
# A New Tax System (Goods and Services Tax) Act 1999, sections 1-2 and 9-70.
_RATES = (
    (date.min, Decimal("0.00")),
    (date(2000, 7, 1), Decimal("0.10")),
)


def gst_rate(day: date) -> Decimal:
    return next(rate for first_day, rate in reversed(_RATES) if first_day <= day)


def gst_cents(total_cents: int, day: date) -> int:
    """Returns the tax, rounded half away from zero so that a credit's mirrors the charge's."""
    cents = rounded(abs(total_cents) * Fraction(gst_rate(day)))
    return cents if total_cents >= 0 else -cents
