"""Lays out the gas behind a shipper's charge: its matching, and a true-up's peak days."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from haulage_contracts.api.billing import ExplainedMatch, Explanation
from haulage_contracts.flows import TrueUpUsage


class PeakDay(NamedTuple):
    gas_day: date
    gj: Decimal
    matches: list[ExplainedMatch]


def month_totals(matches: Iterable[ExplainedMatch]) -> list[ExplainedMatch]:
    """Adds up the days' matches that have the same two ends and pay the same prices."""
    alike: dict[tuple[str, ...], list[ExplainedMatch]] = defaultdict(list)
    for each in matches:
        ends = each.withdrawal_zone, each.tariff, each.injection_zone, each.injector, each.km
        alike[*(str(end or "") for end in ends), *each.prices].append(each)
    return [alike[key][0].model_copy(update={"gj": str(_gj(alike[key]))}) for key in sorted(alike)]


def peak_days(charge: Explanation) -> dict[str, list[PeakDay]]:
    """Lists each injection zone's peak days, with those on which the shipper injected nothing."""
    if charge.held or not isinstance(month := charge.usage.transmission, TrueUpUsage):
        return {}

    def peak_day(zone: str, day: date) -> PeakDay:
        own = [m for m in charge.matches if (m.injection_zone, m.gas_day) == (zone, day)]
        return PeakDay(day, _gj(own), own)

    return {zone: [peak_day(zone, day) for day in days] for zone, days in month.peak_days.items()}


def _gj(matches: Iterable[ExplainedMatch]) -> Decimal:
    return sum((Decimal(each.gj) for each in matches), Decimal("0.000"))
