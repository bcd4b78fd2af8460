"""The indexes, volume and factors behind a read's energy."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any

from sqlalchemy import select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.api.metering import EnergyWorking
from haulage_contracts.exact import to_places
from haulage_contracts.periods import Period
from haulage_contracts.submissions import Meter, ReadingSubmitted, ReadSubmitted
from haulage_metering.heating.conversion import factors_for
from haulage_metering.heating.values import NotKnown
from haulage_metering.points.records import Record
from haulage_metering.reads.energy import (
    M3_PER_HUNDRED_CUBIC_FEET,
    Energy,
    energy_of,
    multiplied,
    units_passed,
)
from haulage_metering.reads.index_readings import meter_between
from haulage_metering.state import load_points
from haulage_metering.tables import records
from haulage_metering.usage.derive import Derivation
from haulage_runtime.store.tables import recorded_by

_MEAN_PLACES = 6
"""For showing. The energy is worked out from the exact mean."""


async def energy_working(
    database: AsyncConnection, mirn: str, record: int, days: Period, as_at: datetime | None
) -> EnergyWorking | None:
    """`as_at` also chooses the heating values, so give it the time of the charge."""
    query = select(records.c.partition, *records.c[Record._fields]).where(records.c.mirn == mirn)
    query = query.where(recorded_by(records, as_at)).order_by(records.c.number)
    if not (rows := (await database.execute(query)).all()):
        return None
    point = (await load_points(database, [mirn], as_at, rows[0].partition))[mirn]
    return working_of([Record._make(row[1:]) for row in rows], point.derivation, record, days)


def working_of(
    history: Sequence[Record], derivation: Derivation, number: int, days: Period
) -> EnergyWorking | None:
    """The records must have their bodies."""
    if number > len(history) or not (read := _as_one_read(history, derivation, number, days)):
        return None
    if (gas := energy_of(read).unconverted) is None:
        return _working(number, read, energy_of(read))
    try:
        found = factors_for(gas, days, derivation.timeline, derivation.heating)
    except NotKnown:
        return None
    energy = multiplied(gas.cubic_metres, found.pressure_factor, found.heating_value)
    mean = Decimal(f"{to_places(found.heating_value, _MEAN_PLACES).normalize():f}")
    supplied = {"pressure_factor": found.pressure_factor, "heating_value": mean}
    read = read.model_copy(update={"meter": (read.meter or Meter()).model_copy(update=supplied)})
    shown = _working(number, read, energy._replace(rolled_over=energy_of(read).rolled_over))
    if not (shown and found.zones):
        return shown
    source = (
        f"the heating value is the mean of zone {' and '.join(found.zones)} over {days.days} days"
    )
    return shown.model_copy(
        update={"hv_zones": found.zones, "working": f"{shown.working}; {source}"}
    )


def _as_one_read(
    history: Sequence[Record], derivation: Derivation, number: int, days: Period
) -> ReadSubmitted | None:
    record = history[number - 1]
    if record.kind == "read" and (record.first_day, record.last_day) == days:
        return record.parsed(ReadSubmitted)
    verdicts = derivation.verdicts.overlapping(days)
    for verdict in sorted(verdicts, key=lambda verdict: verdict.state != "prevails"):
        if number in verdict.read.readings and verdict[:2] == days:
            start, end = (history[n - 1].parsed(ReadingSubmitted) for n in verdict.read.readings)
            return ReadSubmitted.model_construct(
                **days._asdict(),
                type=end.type,
                meter=meter_between(start, end),
                previous_index=start.index,
                current_index=end.index,
            )
    return None


def _working(number: int, read: ReadSubmitted, energy: Energy) -> EnergyWorking | None:
    if energy.mj is None:
        return None
    meter, volume, steps = read.meter or Meter(), read.volume, []
    unit = "litres" if meter.units == "hot-water" else "m³"
    if read.previous_index is not None and read.current_index is not None:
        passed, _ = units_passed(read.previous_index, read.current_index, meter.dials)
        if passed is not None:
            turn = " + a full turn" if read.current_index < read.previous_index else ""
            volume = passed * M3_PER_HUNDRED_CUBIC_FEET if meter.units == "imperial" else passed
            each = f" × {M3_PER_HUNDRED_CUBIC_FEET}" if meter.units == "imperial" else ""
            steps.append(f"({read.current_index:f} − {read.previous_index:f}{turn}){each}")
    factors = _factors(meter)
    if volume is not None:
        words = (f" × {name.replace('_', ' ')} {value:f}" for name, value in factors.items())
        steps.append(f"{volume:f} {unit}" + "".join(words))
    elif read.hourly_mj:
        steps.append("the sum of 24 hours")
    return EnergyWorking(
        record=number,
        first_day=read.first_day,
        last_day=read.last_day,
        type=read.type,
        energy_mj=energy.mj,
        stated=read.energy_mj is not None,
        meter=meter.number,
        units=meter.units if volume is not None else None,
        previous_index=read.previous_index,
        current_index=read.current_index,
        rolled_over=energy.rolled_over,
        volume=volume,
        **factors,
        working=_in_a_line(steps, energy.mj, is_stated=read.energy_mj is not None),
    )


def _factors(meter: Meter) -> Mapping[str, Any]:
    gas = ("multiplier", "pressure_factor", "heating_value")
    names = ("multiplier", "common_factor") if meter.units == "hot-water" else gas
    return {name: value for name in names if (value := getattr(meter, name)) is not None}


def _in_a_line(steps: Sequence[str], energy_mj: int, *, is_stated: bool) -> str:
    figures = " gives ".join(steps)
    if is_stated:
        return f"{energy_mj:,} MJ, as the sender stated" + (f", from {figures}" if steps else "")
    return f"{figures} = {energy_mj:,} MJ"
