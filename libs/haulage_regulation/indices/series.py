"""The series that can be recorded, and the one spelling of each value's scope and period."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

from haulage_contracts.api.estimates import MAX_EDD
from haulage_contracts.indices import IndexValue
from haulage_rating.spelling import hint
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.indices.bases import check_on_base

_MOST, _HALF = Decimal(10**12), Decimal("0.5")
_QUARTER_ENDS = {"mar": 1, "jun": 2, "sep": 3, "dec": 4, "03": 1, "06": 2, "09": 3, "12": 4}
_QUARTERS = (
    re.compile(r"(?P<year>[0-9]{4})[- ]?q(?P<number>[1-4])"),
    re.compile(r"q(?P<number>[1-4])[- ]?(?P<year>[0-9]{4})"),
    re.compile(r"(?P<month>mar|jun|sep|dec)[a-z]*[- ](?P<year>[0-9]{4})"),
    re.compile(r"(?P<year>[0-9]{4})-(?P<month>03|06|09|12)(?:-[0-9]{2}(?:[ t]00:00:00)?)?"),
)


class Series(NamedTuple):
    meaning: str
    unit: str
    least: Decimal = Decimal(0)
    most: Decimal = _MOST
    scope: Literal["base", "station", "network", "arrangement"] = "arrangement"


def _temperature(meaning: str) -> Series:
    return Series(meaning, "°C", Decimal(-60), Decimal(60), "station")


def _carried(factor: str) -> Series:
    return Series(f"{factor}, in place of a fixed adjustment's", "fraction", -_HALF, Decimal(1))


SERIES = {
    "cpi": Series("A quarter's index number", "index", Decimal(1), Decimal(10**5), "base"),
    "min-temperature": _temperature("A day's minimum"),
    "max-temperature": _temperature("A day's maximum"),
    "edd": Series("A day's effective degree days", "EDD", most=Decimal(MAX_EDD), scope="network"),
    "hdd": Series("Heating degree days, in place of the days' sum", "HDD", most=Decimal(10**4)),
    "wacc": Series("Real weighted average cost of capital", "fraction", most=_HALF),
    "x": Series("The X factor", "fraction", -_HALF, _HALF),
    "smoothed-revenue": Series("The final decision's smoothed revenue", "$", Decimal(1)),
    "average-volume-price": Series("Average throughput price of volume customers", "$/GJ"),
    "uag-receipts-gj": Series("Gas received into the network", "GJ"),
    "uag-daily-metered-gj": Series("Withdrawals at daily metered points", "GJ"),
    "uag-price": Series("Average cost of unaccounted-for gas", "$/GJ"),
    "uag-allowance": Series("Allowance for unaccounted-for gas", "$"),
    "licence-fees": Series("Licence fees and statutory charges paid", "$", -_MOST),
    "licence-fees-forecast": Series("Licence fees allowed for", "$"),
    "carbon": Series("Carbon costs incurred", "$", -_MOST),
    "carbon-forecast": Series("Carbon costs allowed for", "$"),
    "tax": Series("Relevant taxes paid", "$", -_MOST),
    "tax-forecast": Series("Relevant taxes allowed for", "$"),
    "hdd-forecast": Series("Heating degree days, where none are published", "HDD"),
    "v-prime": _carried("V'"),
    "a-prime": _carried("A'"),
    "pt-prime": _carried("PT'"),
    "target-revenue": Series("Target revenue, in base-year dollars", "$"),
    "target-volume": Series("Target withdrawals", "volume", Decimal("0.001")),
    "withdrawals": Series("Actual or forecast withdrawals", "volume"),
    "sensitivity": Series("Change in withdrawals for one effective degree day", "volume"),
    "target-edd": Series("Effective degree days in a standard year", "EDD"),
    "actual-edd": Series("Actual or forecast effective degree days", "EDD"),
    "revenue": Series("Actual or forecast revenue", "$"),
    "deflator": Series(
        "Estimate of December's CPI over the base year's", "ratio", _HALF, Decimal(3)
    ),
    "incremental-volume": Series("Forecast withdrawals under an incremental tariff", "GJ"),
    "incremental-price": Series("The incremental part of that tariff", "$/GJ"),
    "carried-forward": Series("CFA from the last period, in base-year dollars", "$", -_MOST),
}


def series_named(name: str) -> Series:
    if name not in SERIES:
        raise RegulationError(f"{name} is not a series; {hint(name, SERIES)}")
    return SERIES[name]


def checked(given: IndexValue, arrangement_named: Callable[[str], Arrangement]) -> IndexValue:
    """Returns the value in its standard spelling. Raises `RegulationError` if it is invalid."""
    series = series_named(given.series)
    if not series.least <= given.value <= series.most:
        raise RegulationError(
            f"{given.series} is from {series.least:,} to {series.most:,} ({series.unit}), "
            f"not {given.value:f}"
        )
    scope, period = given.scope, given.period
    if series.scope == "base":
        scope, period = _base(scope), quarter_named(period)
        check_on_base(scope, period, given.value)
    elif series.scope == "station":
        scope, period = station_number(scope), _day(period)
    elif series.scope == "network":
        if not "1990" <= (period := _day(period)) < "2200":
            raise RegulationError(f"{period} is not between the years 1990 and 2199")
    else:
        period = re.sub(r"[-–/](?:[0-9]{2})?([0-9]{2})$", r"-\1", period)
        arrangement_named(scope).year_named(period)
    return given.model_copy(update={"scope": scope, "period": period})


def station_number(text: str) -> str:
    if not re.fullmatch("[0-9]{1,6}", text):
        raise RegulationError(f"{text} is not a Bureau of Meteorology station, such as 066062")
    return text.zfill(6)  # A spreadsheet drops the leading zero.


def _base(text: str) -> str:
    if not (found := re.fullmatch("([0-9]{4})[-–/]([0-9]{2})", text)):
        raise RegulationError(f"{text} is not a CPI base, such as 2011-12")
    return f"{found[1]}-{found[2]}"


def quarter_named(text: str) -> str:
    for spelling in _QUARTERS:
        if found := spelling.fullmatch(text.lower()):
            parts = found.groupdict()
            return f"{parts['year']}-Q{parts.get('number') or _QUARTER_ENDS[parts['month']]}"
    raise RegulationError(f"{text} is not a quarter, such as 2012-Q4 or Dec 2012")


def _day(text: str) -> str:
    with suppress(ValueError):
        if date.fromisoformat(text).isoformat() == text:
            return text
    raise RegulationError(f"{text} is not a day, such as 2010-07-31")
