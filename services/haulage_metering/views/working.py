"""The indexes, volume and factors behind a read's energy."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.api.metering import EnergyWorking
from haulage_contracts.periods import Period
from haulage_contracts.submissions import Meter, ReadingSubmitted, ReadSubmitted
from haulage_metering.points.records import Record
from haulage_metering.reads.energy import M3_PER_HUNDRED_CUBIC_FEET, energy_of, units_passed
from haulage_metering.reads.index_readings import meter_between
from haulage_metering.tables import records
from haulage_metering.usage.derive import Derivation
from haulage_runtime.store.tables import recorded_by


async def energy_working(
    database: AsyncConnection, mirn: str, record: int, days: Period, as_at: datetime | None
) -> EnergyWorking | None:
    query = select(*records.c[Record._fields]).where(records.c.mirn == mirn)
    found = await database.execute(
        query.where(recorded_by(records, as_at)).order_by(records.c.number)
    )
    return working_of([Record._make(row) for row in found], record, days)


def working_of(history: Sequence[Record], number: int, days: Period) -> EnergyWorking | None:
    """The records must have their bodies."""
    if number > len(history):
        return None
    record = history[number - 1]
    if record.kind == "read" and (record.first_day, record.last_day) == days:
        return _working(number, record.parsed(ReadSubmitted))
    verdicts = Derivation(history).verdicts.overlapping(days)
    for verdict in sorted(verdicts, key=lambda verdict: verdict.state != "prevails"):
        if number in verdict.read.readings and verdict[:2] == days:
            start, end = (history[n - 1].parsed(ReadingSubmitted) for n in verdict.read.readings)
            whole = ReadSubmitted.model_construct(
                **days._asdict(),
                type=end.type,
                meter=meter_between(start, end),
                previous_index=start.index,
                current_index=end.index,
            )
            return _working(number, whole)
    return None


def _working(number: int, read: ReadSubmitted) -> EnergyWorking | None:
    if (energy := energy_of(read)).mj is None:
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
