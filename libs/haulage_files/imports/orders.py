"""Files of service orders, for ancillary fees."""

from typing import Any

from pydantic import ValidationError

from haulage_contracts.submissions import CancelOrder, OrderSubmitted
from haulage_files.imports.columns import CALCULATED_AT, CHECK_DIGIT, MIRN, mirn_of
from haulage_files.tables import fields
from haulage_files.tables.fields import Field
from haulage_files.tables.layouts import Layout
from haulage_files.tables.records import Record

_ORDER = fields.code("order", "order_id", "order_number", "service_order", "work_request_number")
_SERVICE = fields.code("service", "service_code", "service_type")
_DAY = fields.day("date", "day", "service_date", "completed_on")
_QUANTITY = fields.number("quantity", "qty", "hours")
_ENDS_CHARGES = fields.flag("ends_charges")
_CANCELLED = fields.flag("cancelled", "canceled", "cancel")
_ATTRIBUTES: dict[str, Field[Any]] = {
    "order": _ORDER,
    "service": _SERVICE,
    "day": _DAY,
    "quantity": _QUANTITY,
    "calculated_at": CALCULATED_AT,
}

ORDERS = Layout(
    required=[MIRN, _ORDER],
    optional=[CHECK_DIGIT, _DAY, _QUANTITY, _ENDS_CHARGES, CALCULATED_AT],
    one_of={"service and date, or cancelled": (_SERVICE, _CANCELLED)},
    together=[(_SERVICE, _DAY)],
)


def order_of(record: Record) -> OrderSubmitted | CancelOrder:
    mirn, order, calculated_at = mirn_of(record), record.need(_ORDER), record.get(CALCULATED_AT)
    try:
        if record.get(_CANCELLED):
            return CancelOrder(mirn=mirn, order=order, calculated_at=calculated_at)
        return OrderSubmitted(
            mirn=mirn,
            order=order,
            service=record.need(_SERVICE),
            day=record.need(_DAY),
            quantity=record.get(_QUANTITY),
            ends_charges=record.get(_ENDS_CHARGES),
            calculated_at=calculated_at,
        )
    except ValidationError as error:
        raise record.refusal(error, _ATTRIBUTES) from None
