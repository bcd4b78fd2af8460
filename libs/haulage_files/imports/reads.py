"""Files of reads: our own columns, and AEMO's consumption and interval data, in one layout."""

from datetime import date
from decimal import Decimal
from typing import Any, Literal, get_args

from pydantic import ValidationError

from haulage_contracts.periods import Period
from haulage_contracts.submissions import Meter, ReadingSubmitted, ReadSubmitted, ReadType
from haulage_files.errors import RowError
from haulage_files.imports.columns import (
    CALCULATED_AT,
    CHECK_DIGIT,
    CURRENT_DATE,
    ENERGY,
    FROM,
    MIRN,
    PREVIOUS_DATE,
    STAMPS,
    TO,
    calculated_at_of,
    mirn_of,
    period_of,
)
from haulage_files.tables import fields
from haulage_files.tables.fields import Field
from haulage_files.tables.layouts import Layout
from haulage_files.tables.records import Record

_TYPES: dict[str, ReadType] = {
    **{code: name for name in get_args(ReadType) for code in (name, name[0])},
    "estimate": "estimated",
    "substitute": "substituted",
}
_UNITS: dict[str, Literal["metric", "imperial", "hot-water"]] = {
    **dict.fromkeys(("metric", "m", "m3"), "metric"),
    **dict.fromkeys(("imperial", "i"), "imperial"),
    **dict.fromkeys(("hot-water", "w", "l", "litres"), "hot-water"),
}

_TYPE = fields.choice(_TYPES, "type", "read_type", "type_of_read")
_DAY = fields.day("gas_day", "gas_date", "date", "day", "read_date", "reading_date")
_PREVIOUS_INDEX = fields.number(
    "previous_index", "previous_index_value", "previous_reading", "prev_index", "start_index"
)
_INDEX = fields.number(
    "current_index", "current_index_value", "current_reading", "end_index", "index", "reading"
)
_VOLUME = fields.number("volume", "volume_flow", "volume_m3", "m3")
_LITRES = fields.number("litres", "volume_litres")
_HOURS = tuple(
    fields.energy(
        *(f"{stem}{n}" for stem in ("hr", "hour", "h") for n in (f"{hour:02}", hour)),
        in_mj=(f"consumption_hr{hour:02}", f"consumption_hr{hour}"),
    )
    for hour in range(1, 25)
)
_METER: dict[str, Field[Any]] = {
    "number": fields.text("meter", "meter_number", "gas_meter_number", "meter_serial_number"),
    "units": fields.choice(_UNITS, "units", "meter_units", "gas_meter_units"),
    "dials": fields.whole("dials", "number_of_meter_dials"),
    "pressure_factor": fields.number("pressure_factor", "pressure_correction_factor", "pcf"),
    "heating_value": fields.number("heating_value", "average_heating_value", "hv"),
    "multiplier": fields.number("multiplier"),
    "common_factor": fields.number("common_factor"),
}
_METERED = frozenset((_PREVIOUS_INDEX, _INDEX, _VOLUME, _LITRES, *_METER.values()))
_ATTRIBUTES = _METER | {
    "first_day": FROM,
    "last_day": TO,
    "day": _DAY,
    "energy_mj": ENERGY,
    "previous_index": _PREVIOUS_INDEX,
    "current_index": _INDEX,
    "index": _INDEX,
    "volume": _VOLUME,
    "calculated_at": CALCULATED_AT,
}

READS = Layout(
    required=[MIRN],
    optional=[CHECK_DIGIT, FROM, PREVIOUS_DATE, _TYPE, *STAMPS, *_HOURS, *_METERED],
    one_of={
        "the days (from and to, previous_read_date and current_read_date, or gas_day)": (
            TO,
            CURRENT_DATE,
            _DAY,
        ),
        "the energy with its unit (mj, gj or tj) or the index": (
            *(ENERGY, _INDEX, _VOLUME, _LITRES),
            _HOURS[0],
        ),
    },
    together=[(FROM, TO)],
)


def read_of(record: Record, *, to_is_read_date: bool = False) -> ReadSubmitted | ReadingSubmitted:
    try:
        return _read_of(record, to_is_read_date)
    except ValidationError as error:
        raise record.refusal(error, _ATTRIBUTES) from None


def _read_of(record: Record, to_is_read_date: bool) -> ReadSubmitted | ReadingSubmitted:
    mirn, energy_mj, hourly_mj = mirn_of(record), record.get(ENERGY), _hourly_mj(record)
    calculated_at, read_type = calculated_at_of(record), record.get(_TYPE) or "actual"
    meter = previous_index = index = volume = None
    if not _METERED.isdisjoint(record.header.columns):
        previous_index, index = record.get(_PREVIOUS_INDEX), record.get(_INDEX)
        meter, volume = _meter_and_volume(record)
    if index is not None and previous_index is None and not (energy_mj or hourly_mj or volume):
        day = _reading_day(record, is_stated=energy_mj is not None)
        if day is not None:
            return ReadingSubmitted(
                mirn=mirn,
                day=day,
                index=index,
                type=read_type,
                meter=meter or Meter(),
                calculated_at=calculated_at,
            )
    if energy_mj is None and record.has(ENERGY) and (hourly_mj, index, volume) == (None,) * 3:
        record.need(ENERGY)
    first_day, last_day = _period(record, to_is_read_date)
    return ReadSubmitted(
        mirn=mirn,
        first_day=first_day,
        last_day=last_day,
        energy_mj=energy_mj,
        type=read_type,
        meter=meter,
        previous_index=previous_index,
        current_index=index,
        volume=volume if previous_index is None or index is None else None,
        hourly_mj=hourly_mj,
        calculated_at=calculated_at,
    )


def _reading_day(record: Record, *, is_stated: bool) -> date | None:
    """Returns the day of a lone index reading, unless the row says that a period used no gas."""
    start = record.get(PREVIOUS_DATE) or record.get(FROM)
    if is_stated and start:
        return None
    return record.get(CURRENT_DATE) or record.get(_DAY)


def _period(record: Record, to_is_read_date: bool) -> Period:
    if record.has(_DAY) and all(record.get(end) is None for end in (FROM, TO, CURRENT_DATE)):
        day = record.need(_DAY)
        if record.get(PREVIOUS_DATE):
            return period_of(record, current_date=_DAY)
        if record.get(_PREVIOUS_INDEX) is not None and "read" in record.title(_DAY).lower():
            raise RowError(record.title(PREVIOUS_DATE), "is needed with a previous index")
        return Period(day, day)
    return period_of(record, to_is_read_date=to_is_read_date)


def _hourly_mj(record: Record) -> tuple[int, ...] | None:
    if not record.has(_HOURS[0]) or all(record.get(hour) is None for hour in _HOURS):
        return None
    hourly_mj = tuple(record.need(hour) for hour in _HOURS)
    if (least := min(hourly_mj)) < 0:
        raise RowError(record.title(_HOURS[hourly_mj.index(least)]), "is negative")
    return hourly_mj


def _meter_and_volume(record: Record) -> tuple[Meter | None, Decimal | None]:
    # Senders write a factor that they do not have as zero, so zero is taken as blank.
    stated = {name: value for name, field in _METER.items() if (value := record.get(field))}
    litres = record.get(_LITRES)
    if litres is not None or ("common_factor" in stated and "heating_value" not in stated):
        stated.setdefault("units", "hot-water")
    return Meter(**stated) if stated else None, record.get(_VOLUME) if litres is None else litres
