"""Files of disputes: AEMO's dispute notification, or a plain one."""

from decimal import Decimal
from typing import Any

from pydantic import ValidationError

from haulage_contracts.disputes import REASONS, DisputeLine
from haulage_files.errors import RowError
from haulage_files.imports.columns import CHECK_DIGIT, MIRN, mirn_of
from haulage_files.tables import fields
from haulage_files.tables.fields import Field
from haulage_files.tables.layouts import Layout
from haulage_files.tables.records import Record

_INVOICE = fields.code("invoice", "invoice_number", "invoice_no")
_TRANSACTION = fields.code("transaction_id", "transaction")
_CODES = {code: code for code in REASONS}
_REASON_CODE = fields.choice(_CODES, "reason_code", "dispute_reason_code")
# It is read only if there is no other, since a file of rejected rows adds a column of this name.
_REASON = fields.choice(_CODES, "reason")
_COMMENT = fields.text("comment", "dispute_comment", "comments", "note")
_RETAILER = fields.code("retailer", "shipper")
_AMOUNT = fields.cents("amount", "disputed_amount_gst_excl", "disputed_amount")
_DAY = fields.day("date", "disputed_on", "dispute_date")
# These repeat what the invoice's line says, and the line itself is what counts.
_OF_THE_LINE = map(
    fields.text, ("transaction_date", "disputed_amount_gst_incl", "disputed_gst_amount")
)
_RESOLVED = fields.text("resolution_date")
_ATTRIBUTES: dict[str, Field[Any]] = {
    "invoice": _INVOICE,
    "transaction_id": _TRANSACTION,
    "comment": _COMMENT,
    "retailer": _RETAILER,
    "amount": _AMOUNT,
    "disputed_on": _DAY,
}

DISPUTES = Layout(
    required=[_INVOICE, _TRANSACTION],
    one_of={"reason_code": (_REASON_CODE, _REASON)},
    optional=[MIRN, CHECK_DIGIT, _COMMENT, _RETAILER, _AMOUNT, _DAY, _RESOLVED, *_OF_THE_LINE],
)


def dispute_of(record: Record) -> DisputeLine:
    if record.get(_RESOLVED):
        raise RowError(record.title(_RESOLVED), "this row is a resolution, and not a dispute")
    cents = record.get(_AMOUNT)
    try:
        return DisputeLine(
            invoice=record.need(_INVOICE),
            transaction_id=record.need(_TRANSACTION),
            reason=record.need(_REASON_CODE if record.has(_REASON_CODE) else _REASON),
            comment=record.get(_COMMENT),
            retailer=record.get(_RETAILER),
            mirn=mirn_of(record) if record.get(MIRN) else None,
            amount=None if cents is None else Decimal(cents).scaleb(-2),
            disputed_on=record.get(_DAY),
        )
    except ValidationError as error:
        raise record.refusal(error, _ATTRIBUTES) from None
