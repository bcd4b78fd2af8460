"""Files of indices: temperatures, degree days, CPI, or rows that name their series."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from haulage_contracts.api.estimates import VICTORIA
from haulage_contracts.indices import OBSERVATORY_HILL, IndexValue, RecordIndices
from haulage_files.errors import FileError, RowError
from haulage_files.imports.columns import CALCULATED_AT
from haulage_files.imports.stream import Import
from haulage_files.market.abs_cpi import ABS_CPI, AbsCpi
from haulage_files.tables import fields
from haulage_files.tables.fields import Field
from haulage_files.tables.layouts import Layout
from haulage_files.tables.numbers import Notation, check_unambiguous, parse_number
from haulage_files.tables.records import Record
from haulage_files.tables.table import Table


def _parse_figure(cell: str, notation: Notation) -> Decimal:
    if not notation.is_certain:  # A value may be a rate or millions of dollars.
        check_unambiguous(cell, ",")
    number = parse_number(cell, notation)
    return number.scaleb(-2) if "%" in cell else number


def _temperature(short: str, long: str) -> Field[Decimal]:
    units = ("c", "", "temp", "temperature", "temperature_c", "temperature_degree_c")
    return fields.number(*(f"{name}_{unit}" for name in (short, long) for unit in units))


_SERIES = fields.text("series")
_VALUE = fields.field(("value", "amount"), _parse_figure, "number")
_SCOPE = fields.text(
    *("scope", "arrangement", "base", "network", "station", "station_number"),
    "bureau_of_meteorology_station_number",
)
_PERIOD = fields.text("period", "quarter", "year", "tariff_year")
_DATE = fields.day("date", "gas_date", "gas_day", "edd_date")
_MONTH, _DAY = fields.whole("month"), fields.whole("day")
_SOURCE = fields.text("source", "product_code")
_TEMPERATURES = {
    "min-temperature": _temperature("min", "minimum"),
    "max-temperature": _temperature("max", "maximum"),
}
_CPI = fields.number("cpi", "index", "index_number")
_CPI_ON_BASE = {
    "2011-12": fields.number("index_2011_12_base"),
    "2025-09": fields.number("index_2025_09_base", "index_rereferenced"),
}
_EDD = fields.number("edd", "edd_value", "effective_degree_days")
# These are in MIBB's report INT091, where type 1 is the figure for billing.
_EDD_TYPE = fields.whole("edd_type")
_EDD_UPDATE, _REPORT_TIME = fields.moment("edd_update"), fields.text("current_date")
_FIGURES = (_VALUE, _EDD, *_TEMPERATURES.values(), _CPI, *_CPI_ON_BASE.values())
_OF_THE_BUREAU = fields.text(
    *("quality", "min_quality", "max_quality"),
    *(f"days_of_accumulation_of_{kind}_temperature" for kind in ("minimum", "maximum")),
)

_LAYOUT = Layout(
    required=[],
    optional=[
        *(_SERIES, _SCOPE, _MONTH, _DAY, _SOURCE, CALCULATED_AT, _OF_THE_BUREAU),
        *(_EDD_TYPE, _EDD_UPDATE, _REPORT_TIME),
    ],
    one_of={
        "series and value, or min_c and max_c, or cpi, or edd": _FIGURES,
        "period or date": (_PERIOD, _DATE),
    },
    together=[(_SERIES, _VALUE), (_MONTH, _DAY)],
)


def open_indices(path: Path, *, name: str | None = None, encoding: str | None = None) -> Import:
    """Opens a file of indices, or raises `FileError`. Error messages call the file `name`."""
    try:
        # It is tried first, since its contents sheet has cells that read as `index` and `quarter`.
        table = Table(path, ABS_CPI, name=name, encoding=encoding)
    except FileError:
        rows = Import(Table(path, _LAYOUT, name=name, encoding=encoding), _indices_of)
        rows.name_passed_over(_is_not_for_billing, "its edd_type is not 1, the type for billing")
        return rows
    return Import(table, AbsCpi(table).indices_of)


def _is_not_for_billing(record: Record) -> bool:
    return record.has(_EDD_TYPE) and record.need(_EDD_TYPE) != 1


def _indices_of(record: Record) -> RecordIndices | None:
    if _is_not_for_billing(record):
        return None
    if not (values := tuple(_values(record))):
        titles = [record.title(figure) for figure in _FIGURES if record.has(figure)]
        raise RowError(" and ".join(titles), f"blank, so {_period(record)} stays missing")
    source, calculated_at = (
        record.get(_SOURCE),
        record.get(CALCULATED_AT) or record.get(_EDD_UPDATE),
    )
    try:
        return RecordIndices(values=values, source=source, calculated_at=calculated_at)
    except ValidationError as error:
        raise record.refusal(error, {"source": _SOURCE, "calculated_at": CALCULATED_AT}) from None


def _values(record: Record) -> Iterator[IndexValue]:
    if record.get(_VALUE) is not None:
        yield _value(record, record.need(_SERIES), record.need(_SCOPE), _VALUE)
    for series, figure in _TEMPERATURES.items():
        if record.get(figure) is not None:
            station = record.need(_SCOPE) if record.has(_SCOPE) else OBSERVATORY_HILL
            yield _value(record, series, station, figure)
    if record.get(_EDD) is not None:
        if not (network := record.get(_SCOPE) or (VICTORIA if record.has(_EDD_TYPE) else None)):
            raise RowError("network", "is missing: degree days need the code of their network")
        yield _value(record, "edd", network, _EDD)
    if record.get(_CPI) is not None:
        if (base := record.get(_SCOPE)) is None:
            raise RowError("base", "is missing: an index number needs its base, such as 2011-12")
        yield _value(record, "cpi", base, _CPI)
    for base, figure in _CPI_ON_BASE.items():
        if record.get(figure) is not None:
            yield _value(record, "cpi", base, figure)


def _value(record: Record, series: str, scope: str, figure: Field[Decimal]) -> IndexValue:
    try:
        return IndexValue(
            series=series, scope=scope, period=_period(record), value=record.need(figure)
        )
    except ValidationError as error:
        columns: dict[str, Field[Any]] = {"series": _SERIES, "scope": _SCOPE, "period": _PERIOD}
        raise record.refusal(error, columns | {"value": figure}) from None


def _period(record: Record) -> str:
    if day := record.get(_DATE):
        return day.isoformat()
    if not record.has(_PERIOD):
        raise RowError(record.title(_DATE), "is blank")
    if not record.has(_MONTH):
        return record.need(_PERIOD)
    year, month, day_of_month = record.need(_PERIOD), record.need(_MONTH), record.need(_DAY)
    try:
        return date(int(year), month, day_of_month).isoformat()
    except (ValueError, OverflowError):
        problem = f"{year[:10]}-{month}-{day_of_month} is not a day in the calendar"
        raise RowError(record.title(_DAY), problem) from None
