"""Which service orders are in effect, and when they cut a point off."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from haulage_contracts.submissions import CancelOrder, OrderSubmitted
from haulage_contracts.usage import Order
from haulage_metering.points.records import Record, in_time_order
from haulage_rating import service_code
from haulage_rating.schedule.fees import CONNECTS
from haulage_runtime.faults import Refusal


class DoneOrder(NamedTuple):
    day: date
    order: Order


def check_order(sent: OrderSubmitted) -> None:
    connects = CONNECTS.get(service := service_code(sent.service))
    if connects is not None and sent.ends_charges == connects:
        does = "never ends" if connects else "always ends"
        raise Refusal(f"ends_charges: a {service} {does} a point's charges, so leave this out")


def cancelled(records: Sequence[Record]) -> set[str]:
    return {each.parsed(CancelOrder).order for each in records if each.kind == "cancellation"}


def orders_in_effect(records: Sequence[Record]) -> list[DoneOrder]:
    """The latest of each reference. Cancelling is final, so it may arrive before the order."""
    latest = {}
    for record in in_time_order(each for each in records if each.kind == "order"):
        sent = record.parsed(OrderSubmitted)
        service = service_code(sent.service)
        order = Order(
            record=record.number,
            order=sent.order,
            service=service,
            quantity=sent.quantity,
            ends_charges=sent.ends_charges,
        )
        latest[sent.order] = DoneOrder(sent.day, order)
    gone = cancelled(records)
    return [done for reference, done in latest.items() if reference not in gone]


def switchings(orders: Sequence[DoneOrder]) -> tuple[tuple[date, bool], ...]:
    """Whether the point is connected from each day. On one day, a reconnection comes last."""
    switched = [
        (day, CONNECTS.get(order.service, False))
        for day, order in orders
        if order.service in CONNECTS or order.ends_charges
    ]
    return tuple(sorted(switched))
