"""Works out a read's energy from its meter's figures."""

from decimal import Decimal
from fractions import Fraction
from math import prod
from typing import NamedTuple

from haulage_contracts.submissions import Meter, ReadSubmitted
from haulage_contracts.values import MAX_ENERGY_MJ

M3_PER_HUNDRED_CUBIC_FEET = Decimal("2.832")
TOLERANCE_MJ = 1


class Unconverted(NamedTuple):
    cubic_metres: Fraction
    pressure_factor: Decimal | None
    heating_value: Decimal | None


class Energy(NamedTuple):
    """Whole MJ, or else the fault that prevents it."""

    mj: int | None
    fault: str | None = None
    rolled_over: bool = False
    unconverted: Unconverted | None = None
    """The gas that it measured, if the point and its zone have to supply a factor."""


def energy_of(read: ReadSubmitted) -> Energy:
    """Stated energy is billed, whatever the read's other figures say."""
    return _worked_out(read) if read.energy_mj is None else Energy(read.energy_mj)


def disagreement(read: ReadSubmitted) -> str | None:
    """A warning, if the stated energy is not what the read's other figures give."""
    if read.energy_mj is None or (read.meter is None and read.hourly_mj is None):
        return None
    worked_mj = _worked_out(read).mj
    if worked_mj is None or abs(worked_mj - read.energy_mj) <= TOLERANCE_MJ:
        return None
    figures = "hours add up to" if read.hourly_mj else "meter's figures give"
    return f"the stated {read.energy_mj:,} MJ is billed, but the {figures} {worked_mj:,} MJ"


def units_passed(
    previous: Decimal, current: Decimal, dials: int | None
) -> tuple[Decimal | None, str | None]:
    """How far an index went forward, or else why its fall cannot be a rollover."""
    if current >= previous:
        return current - previous, None
    fell = f"the index fell from {previous:f} to {current:f}"
    if dials is None:
        return None, f"{fell}, and a rollover needs the meter's number of dials"
    full_turn = 10**dials
    if previous >= full_turn:
        return None, f"{fell}, and {dials} dials cannot show {previous:f}"
    if 2 * (passed := current - previous + full_turn) > full_turn:
        return None, f"{fell}, which as a rollover is over half a turn of the dials"
    return passed, None


def between_indexes(previous: Decimal, current: Decimal, meter: Meter) -> Energy:
    passed, fault = units_passed(previous, current, meter.dials)
    if passed is None:
        return Energy(None, fault)
    unit = M3_PER_HUNDRED_CUBIC_FEET if meter.units == "imperial" else Decimal(1)
    return _converted(meter, passed, unit)._replace(rolled_over=current < previous)


def _worked_out(read: ReadSubmitted) -> Energy:
    meter = read.meter or Meter()
    if read.hourly_mj is not None:
        return _bounded(sum(read.hourly_mj))
    if read.previous_index is not None and read.current_index is not None:
        return between_indexes(read.previous_index, read.current_index, meter)
    if read.volume is not None:
        return _converted(meter, read.volume)
    return Energy(None, "the read has no indexes and no volume")


def _converted(meter: Meter, *volume: Decimal) -> Energy:
    if missing := meter.missing_factors:
        energy = Energy(None, f"working out the energy needs {' and '.join(missing)}")
        if meter.units == "hot-water":
            return energy
        measured = prod(map(Fraction, (*volume, meter.multiplier or 1)), start=Fraction(1))
        own = meter.pressure_factor, meter.heating_value
        return energy._replace(unconverted=Unconverted(measured, *own))
    if meter.units == "hot-water":
        return multiplied(*volume, meter.multiplier, meter.common_factor)
    return multiplied(*volume, meter.multiplier, meter.pressure_factor, meter.heating_value)


def multiplied(*figures: Decimal | Fraction | None) -> Energy:
    # Whole numbers, since Decimal would round a long product before the one rounding allowed.
    ratios = [figure.as_integer_ratio() for figure in figures if figure is not None]
    above, below = prod(ratio[0] for ratio in ratios), prod(ratio[1] for ratio in ratios)
    return _bounded((2 * above + below) // (2 * below))


def _bounded(mj: int) -> Energy:
    if mj > MAX_ENERGY_MJ:
        return Energy(None, f"the figures give more than {MAX_ENERGY_MJ:,} MJ")
    return Energy(mj)
