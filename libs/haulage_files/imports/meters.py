"""A read's indexes, volume and factors, in the units that their headers give."""

from decimal import Decimal
from typing import Any, Literal, NamedTuple

from haulage_contracts.submissions import Meter
from haulage_files.errors import RowError
from haulage_files.imports.columns import ENERGY
from haulage_files.tables import fields
from haulage_files.tables.fields import Field, folded
from haulage_files.tables.records import Record

Units = Literal["metric", "imperial", "hot-water"]

_M3_IN_HUNDRED_CUBIC_FEET = Decimal("2.832")
_UNITS: dict[str, Units] = {
    **dict.fromkeys(("metric", "m", "m3"), "metric"),
    **dict.fromkeys(("imperial", "i"), "imperial"),
    **dict.fromkeys(("hot-water", "w", "l", "litres"), "hot-water"),
}
_HEADER_UNITS: dict[Units, tuple[str, ...]] = {
    "metric": ("m3", "cubic metres", "cubic meters", "cu m"),
    "imperial": (
        *("ccf", "hcf", "100 ft3", "100 cf", "100 cu ft", "100 cubic feet", "x100 ft3"),
        *("hundreds of cubic feet", "hundred cubic feet", "100s of cubic feet", "hundreds of ft3"),
    ),
    "hot-water": ("litres", "liters", "l"),
}
_UNIT_NAMES = {"metric": "m3", "imperial": "hundreds of cubic feet", "hot-water": "litres"}
_OTHER_UNITS = ("ft3", "cf", "cu ft", "cubic feet", "mcf", "kl", "gallons", "gal", "kwh", "therms")
_PREVIOUS_NAMES = (
    *("previous_index", "previous_index_value", "previous_reading", "prev_index", "start_index"),
)
_INDEX_NAMES = (
    *("current_index", "current_index_value", "current_reading", "end_index", "index", "reading"),
)
_VOLUME_NAMES = ("volume", "consumption", "usage", "quantity")
_HEATING_NAMES = ("heating_value", "average_heating_value", "hv")


def _in(names: tuple[str, ...], *units: str) -> Field[Decimal]:
    joints = ("_", "_in_")
    return fields.number(*(name + j + unit for name in names for unit in units for j in joints))


def _by_units(*names: str) -> dict[Units, Field[Decimal]]:
    return {units: _in(names, *spellings) for units, spellings in _HEADER_UNITS.items()}


PREVIOUS_INDEX = fields.number(*_PREVIOUS_NAMES)
INDEX = fields.number(*_INDEX_NAMES)
VOLUME = fields.number("volume", "volume_flow", "volume_m3", "m3")
_LITRES = fields.number("litres", "volume_litres")
METER: dict[str, Field[Any]] = {
    "number": fields.code("meter", "meter_number", "gas_meter_number", "meter_serial_number"),
    "units": fields.choice(_UNITS, "units", "meter_units", "gas_meter_units"),
    "dials": fields.whole("dials", "number_of_meter_dials"),
    "pressure_factor": fields.number("pressure_factor", "pressure_correction_factor", "pcf"),
    "heating_value": fields.number(*_HEATING_NAMES),
    "multiplier": fields.number("multiplier"),
    "common_factor": fields.number("common_factor"),
}

_PREVIOUS_INDEX_IN = _by_units(*_PREVIOUS_NAMES)
_INDEX_IN = _by_units(*_INDEX_NAMES, "meter_reading", "meter_index")
_VOLUME_IN = _by_units(*_VOLUME_NAMES)
_FACTORS_IN = {
    "heating_value": _in(_HEATING_NAMES, "mj/m3", "mj per m3", "mj"),
    "common_factor": _in(("common_factor",), "mj/l", "mj/litre", "mj per litre"),
    "multiplier": fields.number("meter_multiplier", "multiplier_x"),
}
_WRONG_UNITS = {
    "previous_index": _in(_PREVIOUS_NAMES, *_OTHER_UNITS, "mj", "gj"),
    "index": _in(_INDEX_NAMES, *_OTHER_UNITS, "mj", "gj"),
    "volume": _in(("volume",), *_OTHER_UNITS),
    "heating_value": _in(_HEATING_NAMES, "kwh/m3", "kwh", "btu/ft3", "btu/cf", "gj/m3", "kj/m3"),
}

WITH_UNITS = (
    *(*_PREVIOUS_INDEX_IN.values(), *_INDEX_IN.values(), *_VOLUME_IN.values()),
    *(*_FACTORS_IN.values(), *_WRONG_UNITS.values()),
)
"""A row that states its energy does not use these. Such a row was once read without them, and
it must still repeat its earlier record."""
METERED = frozenset((PREVIOUS_INDEX, INDEX, VOLUME, _LITRES, *METER.values(), *WITH_UNITS))
PLAIN_QUANTITIES = (INDEX, VOLUME, _LITRES)
# A later field takes a spelling from an earlier one, so `volume_m3` stays with VOLUME.
QUANTITIES = (*_INDEX_IN.values(), *_VOLUME_IN.values(), *PLAIN_QUANTITIES)


class Metered(NamedTuple):
    meter: Meter | None = None
    previous_index: Decimal | None = None
    current_index: Decimal | None = None
    volume: Decimal | None = None
    """Cubic metres, or litres of hot water."""


def metered_of(record: Record, *, states_energy: bool) -> Metered:
    if METERED.isdisjoint(record.header.columns):
        return Metered()
    # Senders write a factor that they do not have as zero, so zero is taken as blank.
    stated = {name: value for name, field in METER.items() if (value := record.get(field))}
    previous_index, index = record.get(PREVIOUS_INDEX), record.get(INDEX)
    if not states_energy:
        for name, field in _FACTORS_IN.items():
            if name not in stated and (value := record.get(field)):
                stated[name] = value
        if previous_index is None:
            previous_index = _figure(record, _PREVIOUS_INDEX_IN, stated)
        if index is None:
            index = _figure(record, _INDEX_IN, stated)
    is_paired = previous_index is not None and index is not None
    volume = _volume(record, stated, is_needed=not (states_energy or is_paired))
    if not is_paired and volume and stated.get("units") == "imperial" and _is_bare(record):
        raise RowError(
            record.title(VOLUME),
            "could be m3 or hundreds of cubic feet, since the meter is imperial: "
            "head the column volume_m3 or volume_ccf",
        )
    if not states_energy:
        quantity = volume if index is None else index
        found = {"previous_index": previous_index, "index": quantity, "volume": quantity}
        _refuse_wrong_units(record, stated | found)
    return Metered(Meter(**stated) if stated else None, previous_index, index, volume)


def has_previous_index(record: Record) -> bool:
    with_units = _PREVIOUS_INDEX_IN.values() if record.get(ENERGY) is None else ()
    return any(record.get(field) is not None for field in (PREVIOUS_INDEX, *with_units))


def _figure(
    record: Record, columns: dict[Units, Field[Decimal]], stated: dict[str, Any]
) -> Decimal | None:
    """Reads a figure whose header gives its unit, and notes that as the meter's."""
    found = None
    for units, field in columns.items():
        if (figure := record.get(field)) is not None:
            if stated.setdefault("units", units) != units:
                raise _other_units(record, field, units, stated)
            found = figure
    return found


def _volume(record: Record, stated: dict[str, Any], *, is_needed: bool) -> Decimal | None:
    litres, volume = record.get(_LITRES), record.get(VOLUME)
    field: Field[Decimal] = VOLUME if litres is None else _LITRES
    units: Units | None = "hot-water" if litres is not None else None
    if litres is not None:
        volume = litres
    elif volume is not None:
        units = None if _is_bare(record) else "metric"
    elif is_needed:
        for each, column in _VOLUME_IN.items():
            if volume is None and (volume := record.get(column)) is not None:
                field, units = column, each
    if units == "hot-water" or ("common_factor" in stated and "heating_value" not in stated):
        stated.setdefault("units", "hot-water")
    if is_needed and units and (units == "hot-water") != (stated.get("units") == "hot-water"):
        raise _other_units(record, field, units, stated)
    return volume * _M3_IN_HUNDRED_CUBIC_FEET if volume and units == "imperial" else volume


def _is_bare(record: Record) -> bool:
    columns = record.header.columns.get(VOLUME, ())
    return {folded(c.title) for c in columns if record.cells[c.position].strip()} == {"volume"}


def _other_units(
    record: Record, field: Field[Decimal], units: Units, stated: dict[str, Any]
) -> RowError:
    counted = _UNIT_NAMES[stated["units"]]
    return RowError(
        record.title(field), f"is in {_UNIT_NAMES[units]}, but the row's meter counts {counted}"
    )


def _refuse_wrong_units(record: Record, found: dict[str, Any]) -> None:
    for name, field in _WRONG_UNITS.items():
        if found.get(name) is None and record.get(field) is not None:
            wanted = "MJ/m3" if name == "heating_value" else "m3, ccf or litres"
            raise RowError(record.title(field), f"is not in a unit that is read: give {wanted}")
