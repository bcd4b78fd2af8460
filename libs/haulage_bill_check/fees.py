"""Checks an ancillary fee. Only the excluded services layout gives its quantity."""

from contextlib import suppress
from decimal import Decimal

from haulage_bill_check.billed_rows import Billed
from haulage_bill_check.pricing import METER_SIZES, Schedules, changed
from haulage_bill_check.verdicts import Explanation, Verdict, agrees, differs
from haulage_contracts.standing import Standing
from haulage_contracts.values import dollars
from haulage_rating import NotRated, Schedule, rate_order


def check_fee(
    row: Billed, standing: Standing, schedules: Schedules, tolerance_cents: int
) -> Verdict:
    """Judges a fee's row. Raises `NotRated` if it cannot be priced."""
    schedule = schedules.in_force(row, row.period, standing.network)[0][1]
    fees = _fees(row, standing, schedule, row.quantity)
    for cents in fees:
        if abs(cents - row.amount_cents) <= tolerance_cents:
            return agrees(row, cents, ("meter_m3h",) if len(fees) > 1 else ())
    for other in schedules.of(schedule.network):
        with suppress(NotRated):
            if row.amount_cents in _fees(row, standing, other, row.quantity):
                why = Explanation("version", f"priced under {other.name}, not {schedule.name}")
                return differs(row, fees[0], why)
    if row.quantity is not None:
        detail = f"{schedule.name} prices {row.quantity:f} of {row.code} at ${dollars(fees[0])}"
        return differs(row, fees[0], Explanation("fee", detail))
    for cents, terms in zip(fees, _sized(standing), strict=False):
        # Meters and reads are whole. Only an hourly fee accepts a fraction.
        for places in (0, 6) if cents else ():
            with suppress(NotRated):
                quantity = round(Decimal(row.amount_cents) / cents, places)
                fee = rate_order(schedule, row.code, row.period.first_day, terms, quantity)
                if abs(fee.amount_cents - row.amount_cents) <= tolerance_cents:
                    return agrees(row, fee.amount_cents, ("quantity",))
    detail = f"{schedule.name} prices {row.code} at ${dollars(fees[0])}, and no quantity fits"
    return differs(row, fees[0], Explanation("fee", detail))


def _sized(standing: Standing) -> list[Standing]:
    sizes = METER_SIZES if standing.meter_m3h is None else (standing.meter_m3h,)
    return [changed(standing, meter_m3h=size) for size in sizes]


def _fees(
    row: Billed, standing: Standing, schedule: Schedule, quantity: Decimal | None
) -> list[int]:
    """Returns the fee for a quantity, or else for one, for each size that the meter may be."""
    day = row.period.first_day
    fees = (rate_order(schedule, row.code, day, terms, quantity) for terms in _sized(standing))
    return list(dict.fromkeys(fee.amount_cents for fee in fees))
