"""Files of payments: a plain list, or AEMO's payment advice, which pays line by line."""

from decimal import Decimal
from typing import Any

from pydantic import ValidationError

from haulage_contracts.receivables import RecordPayment
from haulage_contracts.values import dollars
from haulage_files.errors import RowError, shown
from haulage_files.imports.columns import CHECK_DIGIT, MIRN
from haulage_files.tables import fields
from haulage_files.tables.fields import Field
from haulage_files.tables.layouts import Layout
from haulage_files.tables.numbers import Notation, parse_number
from haulage_files.tables.records import Record


def _whole_cents(cell: str, notation: Notation) -> int:
    """A bank moves whole cents. Only a spreadsheet's binary noise is rounded away."""
    if "%" in cell:
        raise ValueError(f"{shown(cell)} is a percentage, not dollars")
    cents = parse_number(cell, notation).scaleb(2)
    if abs(cents - round(cents)) > Decimal("0.001"):
        raise ValueError(f"{shown(cell)} is not a whole number of cents")
    return round(cents)


def _money(*names: str) -> Field[int]:
    return fields.field(names, _whole_cents, "number")


_REFERENCE = fields.code("reference", "ref", "payment_reference", "payment_ref", "receipt")
_INVOICE = fields.code("invoice", "invoice_number", "invoice_no")
_DAY = fields.day("date", "day", "paid_date", "paid_on", "date_paid", "payment_date")
_AMOUNT = _money(
    *("amount", "amount_paid", "paid", "amount_aud", "amount_with_gst", "amount_incl_gst"),
    *("amount_inc_gst", "payment_amount"),
)
_REVERSES = fields.code("reverses", "reversal_of")
_TRANSACTION = fields.code("transaction_id")
_INCLUSIVE = _money("gst_inclusive_amount_paid")
_EXCLUSIVE = _money("gst_exclusive_amount_paid")
_GST = _money("gst_amount")

_ADVICE = Layout(
    required=[_INVOICE, _TRANSACTION, _INCLUSIVE],
    optional=[MIRN, CHECK_DIGIT, _GST, _EXCLUSIVE, _DAY],
)
PAYMENTS = Layout(
    required=[_REFERENCE, _INVOICE, _DAY, _AMOUNT], optional=[_REVERSES], otherwise=[_ADVICE]
)

_PLAIN_COLUMNS: dict[str, Field[Any]] = {
    "reference": _REFERENCE,
    "invoice": _INVOICE,
    "day": _DAY,
    "amount_cents": _AMOUNT,
    "reverses": _REVERSES,
}
_ADVICE_COLUMNS = _PLAIN_COLUMNS | {
    "reference": _TRANSACTION,
    "transaction_id": _TRANSACTION,
    "amount_cents": _INCLUSIVE,
}


def payment_of(record: Record) -> RecordPayment:
    is_advice = record.has(_INCLUSIVE)
    try:
        return _advised(record) if is_advice else _plain(record)
    except ValidationError as error:
        raise record.refusal(error, _ADVICE_COLUMNS if is_advice else _PLAIN_COLUMNS) from None


def _plain(record: Record) -> RecordPayment:
    return RecordPayment(
        reference=record.need(_REFERENCE),
        invoice=record.need(_INVOICE),
        day=record.need(_DAY),
        amount_cents=record.need(_AMOUNT),
        reverses=record.get(_REVERSES),
    )


def _advised(record: Record) -> RecordPayment:
    """An advice has no references, so a payment is known by its line and its day."""
    invoice, line, day = record.need(_INVOICE), record.need(_TRANSACTION), record.get(_DAY)
    cents, gst, before = record.need(_INCLUSIVE), record.get(_GST), record.get(_EXCLUSIVE)
    if gst is not None and before is not None and before + gst != cents:
        parts = f"{dollars(before)} plus GST of {dollars(gst)}"
        raise RowError(record.title(_INCLUSIVE), f"{dollars(cents)} is not {parts}")
    return RecordPayment(
        reference=f"{invoice}:{line}:{day}" if day else f"{invoice}:{line}",
        invoice=invoice,
        day=day,
        amount_cents=cents,
        transaction_id=line,
    )
