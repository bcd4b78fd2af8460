"""Gives a read the factors that it lacks, from its point and its zone."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from haulage_contracts.periods import Period
from haulage_metering.heating.values import HeatingValues, NotKnown
from haulage_metering.points.timeline import Timeline
from haulage_metering.reads.energy import Unconverted, multiplied
from haulage_metering.reads.meter_read import MeterRead


class Factors(NamedTuple):
    pressure_factor: Decimal
    heating_value: Fraction
    zones: list[str]
    """Those whose values the heating value is the mean of."""


def converted(read: MeterRead, timeline: Timeline, heating: HeatingValues) -> MeterRead:
    if read.unconverted is None:
        return read
    try:
        found = factors_for(
            read.unconverted, Period(read.first_day, read.last_day), timeline, heating
        )
    except NotKnown as missing:
        return read._replace(waits_for=str(missing))
    energy = multiplied(read.unconverted.cubic_metres, found.pressure_factor, found.heating_value)
    return read._replace(energy_mj=energy.mj or 0, fault=energy.fault)


def factors_for(
    gas: Unconverted, days: Period, timeline: Timeline, heating: HeatingValues
) -> Factors:
    """A read's own figures outrank the point's. Each day takes the value of its own zone."""
    parts = timeline.conversions_over(days)
    if (pressure_factor := gas.pressure_factor or parts[-1][1].pressure_factor) is None:
        raise NotKnown("a pressure_factor: give one in the read, or in the point's standing data")
    if gas.heating_value:
        return Factors(pressure_factor, Fraction(gas.heating_value), [])
    total = Fraction(0)
    zones: dict[str, None] = {}
    for period, (_, zone, _) in parts:
        if zone is None:
            wanted = f"the point an hv_zone from {period.first_day}"
            raise NotKnown(f"a heating_value: give the read one, or {wanted}")
        total += heating.total(zone, period)
        zones[zone] = None
    return Factors(pressure_factor, total / days.days, list(zones))
