"""Rates a service order."""

from datetime import date
from decimal import Decimal

from haulage_contracts.lines import Segment
from haulage_contracts.standing import Terms
from haulage_rating.errors import NotRated
from haulage_rating.schedule.distribution import Schedule
from haulage_rating.schedule.fees import CONNECTS, service_code
from haulage_rating.schedule.prices import tidy
from haulage_rating.spelling import folded

MAX_QUANTITY = 10**9


def rate_order(
    schedule: Schedule, service: str, day: date, terms: Terms, quantity: Decimal | None
) -> Segment:
    """Prices an ancillary fee. `quantity` counts hours, meters or reads, and defaults to one."""
    fees = schedule.file.ancillary
    if (code := _fee_code(schedule, service)) is None:
        offered = ", ".join(fees) or "no service"
        raise NotRated(f"{schedule.name} has no fee for {service}; it prices {offered}")
    fee = fees[code]
    # Fees are the same for every class, so a point need not have one that the schedule knows.
    tariff_class = schedule.find_class(terms.tariff_class or "") or ""
    if fee.only_for and tariff_class and tariff_class not in fee.only_for:
        raise NotRated(
            f"{schedule.name} prices {code} only for {', '.join(fee.only_for)} ({fee.clause}), "
            f"and the point is {tariff_class}"
        )
    quantity = Decimal(1) if quantity is None else quantity
    if not quantity.is_finite() or not 0 < quantity <= MAX_QUANTITY:
        raise NotRated(f"the quantity of {code} must be above 0 and at most {MAX_QUANTITY:,}")
    if fee.per == "hour":
        quantity = max(quantity, Decimal(1))
    elif quantity % 1:
        raise NotRated(f"{code} is charged by the {fee.per}, so {quantity} must be a whole number")
    prices = list(fee.prices(code))
    price = prices[0]
    if fee.large_meter:
        if terms.meter_m3h is None:
            raise NotRated(f"the fee for {code} needs the point's meter_m3h, which is not given")
        price = prices[terms.meter_m3h > fee.large_meter.over_m3h]
    line = price.line(tidy(quantity), fee.per)
    return Segment(day, day, schedule.version, tariff_class, 0, (line,))


def check_ending(schedule: Schedule, service: str, ends_charges: bool | None) -> None:
    """Refuses an order that is silent about ending a point's charges, if its fee says that it does.

    Metering cuts a point's days by its orders alone, so the point would go on being charged.
    """
    code = _fee_code(schedule, service)
    if code is None or code in CONNECTS or ends_charges is not None:
        return
    if schedule.file.ancillary[code].ends_charges:
        raise NotRated(
            f"under {schedule.name}, {code} ends a point's charges, but the order does not say so "
            "and the point is still being charged: send the order again with ends_charges"
        )


def _fee_code(schedule: Schedule, service: str) -> str | None:
    wanted = folded(service_code(service))
    return next((code for code in schedule.file.ancillary if folded(code) == wanted), None)
