"""Simple interest over a year of 365 days. Retailers' and shippers' interest both come here."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from haulage_rating.schedule.prices import rounded

YEAR_DAYS = 365


class Lateness(NamedTuple):
    """An amount that was late for some days, at one yearly rate that includes the margin."""

    amount_cents: int
    percent: Decimal
    days: int


def simple_interest_cents(spans: Iterable[Lateness]) -> int:
    """Adds the spans exactly and rounds once. A credit earns what the same debt would bear."""
    exact = sum((s.amount_cents * Fraction(s.percent) * s.days for s in spans), Fraction(0))
    cents = rounded(abs(exact) / (100 * YEAR_DAYS))
    return cents if exact >= 0 else -cents
