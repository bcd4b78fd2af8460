"""The columns that several kinds of file share: the MIRN, the period and standing data."""

import re
from collections.abc import Iterator
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any, Literal, get_args, get_origin

from pydantic import ValidationError

from haulage_contracts.mirn import parse_mirn
from haulage_contracts.periods import MARKET_TIME, ONE_DAY, Period
from haulage_contracts.standing import Standing
from haulage_contracts.values import MAX_PERIOD_DAYS
from haulage_files.errors import RowError, shown
from haulage_files.tables import fields
from haulage_files.tables.fields import Field
from haulage_files.tables.numbers import Notation, parse_number
from haulage_files.tables.records import Record

_CENT, _SPREADSHEET_ERROR = Decimal("0.01"), Decimal("0.000001")
_NUMBER_FORMATTED = re.compile(r"([0-9]{10,11})[.,]0+|([0-9]{1,2}(?:[,. ][0-9]{3}){3})(?:[.,]0+)?")


def _parse_mirn(cell: str, _: Notation) -> str:
    if not cell.isalnum() and (found := _NUMBER_FORMATTED.fullmatch(cell)):
        cell = re.sub("[,. ]", "", found[1] or found[2])
    return parse_mirn(cell)


def mirn_field(*other_names: str) -> Field[str]:
    return fields.field(("mirn", "nmi", "delivery_point", "dpi", *other_names), _parse_mirn)


def one_line(cell: str, _: Notation) -> str:
    """Reads text that may have been typed on several lines of its cell, as an address is."""
    lines = (" ".join(line.split()).rstrip(",") for line in cell.splitlines())
    return ", ".join(filter(None, lines))


def parse_dollars(cell: str, notation: Notation) -> Decimal:
    """Reads whole cents. It forgives only the error of a spreadsheet's arithmetic."""
    number = parse_number(cell, notation)
    if "%" in cell or abs(number - (rounded := number.quantize(_CENT))) > _SPREADSHEET_ERROR:
        raise ValueError(f"{shown(cell)} is not an amount in dollars and whole cents")
    return rounded


MIRN = mirn_field()
NETWORK = fields.code("network", "distributor")
CHECK_DIGIT = fields.whole("check_digit", "checksum", "mirn_checksum", "nmi_checksum")
FROM = fields.day("from", "first_day", "from_date", "date_from", "start", "start_date")
TO = fields.day("to", "last_day", "to_date", "date_to", "end", "end_date")
PREVIOUS_DATE = fields.day("previous_read_date", "previous_date", "prev_read_date")
CURRENT_DATE = fields.day("current_read_date", "current_date")
ENERGY = fields.energy(
    *("", "energy", "consumption", "usage", "quantity", "total"),
    in_mj=("consumed_energy", "total_daily_consumption"),
)
CALCULATED_AT = fields.moment("calculated_at")
_DATE_STAMP = fields.day("energy_calculation_date_stamp")
_TIME_STAMP = fields.time_of_day("energy_calculation_time_stamp")
STAMPS = (CALCULATED_AT, _DATE_STAMP, _TIME_STAMP)

_OTHER_NAMES = {
    "tariff_class": ("class", "tariff", "tariff_code", "network_tariff_code"),
    "cycle": ("read_cycle", "billing_cycle", "meter_read_frequency"),
    "cd_gj": ("chargeable_demand",),
    "postcode": ("post_code", "site_address_postcode"),
}
_CODES = ("network", "retailer", "tariff_class", "postcode", "region")
_OTHER_CODES = {
    "cycle": {"m": "monthly", "q": "quarterly", "d": "daily"}
    | dict.fromkeys(("b", "bimonthly"), "two-monthly")
}


def _leaves(annotation: object) -> Iterator[object]:
    """The types and literal values inside unions and `Annotated`."""
    if get_origin(annotation) is Literal or not get_args(annotation):
        yield annotation
    else:
        for argument in get_args(annotation):
            yield from _leaves(argument)


def _standing_field(name: str, annotation: object) -> Field[Any]:
    names = (name, *_OTHER_NAMES.get(name, ()))
    leaves = list(_leaves(annotation))
    if codes := [code for leaf in leaves for code in get_args(leaf)]:
        return fields.choice({str(c): c for c in codes} | _OTHER_CODES.get(name, {}), *names)
    if Decimal in leaves and name.endswith("_gj"):
        return fields.gigajoules(*(each.removesuffix("_gj") for each in names))
    if name in _CODES:
        return fields.code(*names)
    kinds = {bool: fields.flag, int: fields.whole, Decimal: fields.number, date: fields.day}
    return next((make for kind, make in kinds.items() if kind in leaves), fields.text)(*names)


STANDING = {
    name: _standing_field(name, info.annotation) for name, info in Standing.model_fields.items()
}


def standing_of(record: Record) -> Standing:
    """Reads the standing data that a row states. A blank cell states nothing."""
    stated = {
        name: value
        for name, field in STANDING.items()
        if field in record.header.columns and (value := record.get(field)) is not None
    }
    try:
        return Standing(**stated)
    except ValidationError as error:
        raise record.refusal(error, STANDING) from None


def mirn_of(record: Record, field: Field[str] = MIRN) -> str:
    mirn = record.need(field)
    if (digit := record.get(CHECK_DIGIT)) is not None:
        try:
            parse_mirn(f"{mirn}{digit}")
        except ValueError as error:
            raise RowError(record.title(CHECK_DIGIT), str(error)) from None
    return mirn


def period_of(
    record: Record, current_date: Field[date] = CURRENT_DATE, *, to_is_read_date: bool = False
) -> Period:
    """Reads a row's period from its first and last gas day, or from its read dates.

    With read dates, the last gas day is the day before the current read.
    """
    if (first_day := record.get(FROM)) or not record.has(current_date):
        end, period = TO, Period(first_day or record.need(FROM), record.need(TO))
        fault = "is before the first day"
        if to_is_read_date:
            period = Period(period.first_day, period.last_day - ONE_DAY)
    else:
        end, fault = current_date, "is not after the previous read date"
        period = Period(record.need(PREVIOUS_DATE), record.need(end) - ONE_DAY)
    if (days := period.days) < 1:
        raise RowError(record.title(end), f"{record.need(end)} {fault}, {period.first_day}")
    if days > MAX_PERIOD_DAYS:
        raise RowError(record.title(end), f"a period is at most {MAX_PERIOD_DAYS} days, not {days}")
    return period


def calculated_at_of(record: Record) -> datetime | None:
    if (day := record.get(_DATE_STAMP)) is None:
        return record.get(CALCULATED_AT)
    return datetime.combine(day, record.get(_TIME_STAMP) or time(tzinfo=MARKET_TIME))
