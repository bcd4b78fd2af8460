"""Heating degree days, from a station's daily temperatures (Jemena 2010, Schedule 1)."""

import re
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from haulage_contracts.api.passthrough import HeatingDegreeDays
from haulage_contracts.periods import Period
from haulage_regulation.arrangement import RegulationError
from haulage_regulation.indices.values import Indices, Key

_COMFORT_C = Decimal(18)


class DegreeDays(NamedTuple):
    total: Decimal
    """The total for the days whose temperatures are known."""
    missing: tuple[date, ...]
    """Days that lack a minimum or a maximum, or whose minimum is above their maximum."""


def heating_degree_days(indices: Indices, station: str, period: Period) -> DegreeDays:
    total, missing = Decimal("0.00"), []
    for day in (period.first_day + timedelta(days=step) for step in range(period.days)):
        low = indices.get(Key("min-temperature", station, day.isoformat()))
        high = indices.get(Key("max-temperature", station, day.isoformat()))
        if low is None or high is None or low > high:
            missing.append(day)
        else:
            total += max(_COMFORT_C - (low + high) / 2, Decimal(0))
    return DegreeDays(total, tuple(missing))


def financial_year(name: str) -> Period:
    found = re.fullmatch("((?:18|19|20|21)[0-9]{2})[-–/]([0-9]{2})", name)
    if not found or (int(found[1]) + 1) % 100 != int(found[2]):
        raise RegulationError(f"{name} is not a financial year, such as 2010-11")
    return Period(date(int(found[1]), 7, 1), date(int(found[1]) + 1, 6, 30))


def years_degree_days(indices: Indices, station: str, year: str) -> HeatingDegreeDays:
    period = financial_year(year)
    total, missing = heating_degree_days(indices, station, period)
    return HeatingDegreeDays(
        year=year, station=station, hdd=total, days=period.days - len(missing), missing=[*missing]
    )


def days_in_brief(days: tuple[date, ...], most: int = 8) -> str:
    named = ", ".join(map(str, days[:most]))
    return f"{named} and {len(days) - most} more days" if len(days) > most else named
