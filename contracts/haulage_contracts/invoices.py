"""Invoices: statements that name a cut of the ledger."""

import zlib
from base64 import b64decode, b64encode
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Literal

from pydantic import Field, TypeAdapter

from haulage_contracts.envelope import Message, Outcome
from haulage_contracts.flows import Settlement
from haulage_contracts.parties import State
from haulage_contracts.submissions import ReadType
from haulage_contracts.values import GasDay, LowerCode, Name, Remark, UpperCode, Value, is_none


class RunInvoices(Message):
    """Invoices every entry not yet invoiced whose last gas day is `up_to` or earlier."""

    TYPE = "haulage.invoices.run.v1"
    IS_COMMAND = True

    up_to: GasDay
    issued_on: GasDay | None = Field(
        default=None, description="Today, in market time, if left out."
    )
    network: LowerCode | None = Field(default=None, description="Every network, if left out.")
    retailer: UpperCode | None = Field(default=None, description="Every buyer, if left out.")
    preview: Name | None = Field(
        default=None,
        description="The preview that it confirms, which must not have changed.",
    )
    note: Remark | None = None


class ClassTotal(Value):
    tariff_class: str
    entries: int
    energy_mj: int
    amount_cents: int


class MonthAdjustment(Value):
    """The net of a shipper's cancels and rebills for one month and class of charge."""

    month: date = Field(description="Its first day.")
    tariff_class: str
    amount_cents: int


class Identity(Value):
    """What an invoice says of a party. It is read as it was recorded, with no check."""

    legal_name: str | None = None
    abn: str | None = None
    address: str | None = None
    participant_id: str | None = None
    state: State | None = None
    bsb: str | None = Field(default=None, description="Only a seller's bank account is given.")
    account_number: str | None = None


class AdjustedInvoice(Value):
    """The net of the cancels and rebills that adjust one earlier invoice."""

    number: str
    issued_on: date
    amount_cents: int
    gst_cents: int
    why: tuple[str, ...]


Document = Literal["invoice", "adjustment", "both"]
"""Whether it has new supplies, adjustments to earlier ones, or both."""


class Invoice(Value):
    """What one network bills one retailer in one run. Amounts exclude GST unless they say so."""

    number: str
    kind: Literal["tax-invoice", "adjustment-note"]
    network: str
    supplier: str
    supplier_abn: str | None = None
    retailer: str
    issued_on: date
    due_on: date | None = None
    up_to: date
    first_day: date
    last_day: date
    new_cents: int
    cancel_cents: int = Field(description="Charges on earlier invoices, negated.")
    rebill_cents: int
    total_cents: int
    untaxed_cents: int = Field(default=0, description="The part of the total that is interest.")
    gst_rate: Decimal
    gst_cents: int
    classes: tuple[ClassTotal, ...]
    adjustments: tuple[MonthAdjustment, ...] = ()
    parts: int = Field(
        default=0,
        description="How many events record its rows. With none, they follow from the cut.",
    )
    document: Document | None = Field(default=None, description="The first release gave none.")
    is_tax_document: bool = Field(default=True, description="It has all that the GST law asks for.")
    lacks: tuple[str, ...] = Field(default=(), description="What it could not say, in words.")
    seller: Identity | None = None
    buyer: Identity | None = None
    adjustment_cents: int = Field(default=0, description="Cancels, rebills and manual credits.")
    adjustment_gst_cents: int = 0
    adjusts: tuple[AdjustedInvoice, ...] = ()
    interest_margin_percent: Decimal | None = None

    @property
    def title(self) -> str:
        if self.document is None:
            return "Tax invoice" if self.kind == "tax-invoice" else "Adjustment note"
        return _TITLES[self.document][self.is_tax_document]


_TITLES = {
    "invoice": ("Invoice", "Tax invoice"),
    "adjustment": ("Adjustment", "Adjustment note"),
    "both": ("Invoice and adjustment", "Tax invoice and adjustment note"),
}


class InvoicesIssued(Message):
    TYPE = "haulage.invoices.issued.v1"

    run: int
    up_to: date
    cut: tuple[int, ...] = Field(description="The last sequence number of each ledger partition.")
    invoices: tuple[Invoice, ...]
    warnings: tuple[str, ...] = ()
    note: str | None = None

    @property
    def outcome(self) -> tuple[Outcome, str | None]:
        return "accepted", "\n".join(self.warnings) or None


class InvoiceRow(Value):
    """One entry on an invoice. On a cancel, the energy and the amounts are negative."""

    transaction_id: str
    indicator: Literal["N", "C", "R"] = Field(description="New, cancel or rebill.")
    old_transaction_id: str | None = None
    old_invoice_number: str | None = None
    charge: str
    account: str
    kind: Literal["volume", "demand", "ancillary", "transmission"]
    tariff_class: str
    service: str | None = Field(default=None, description="What an ancillary fee is for.")
    first_day: date
    last_day: date
    energy_mj: int
    read_type: ReadType | Settlement | None = None
    demand_gj: Decimal | None = Field(default=None, description="Chargeable Demand, or MDQ.")
    variable_cents: int = Field(description="The part of the amount that is throughput.")
    peak_cents: int | None = Field(
        default=None, exclude_if=is_none, description="The peak season's share of that part."
    )
    amount_cents: int
    gst_cents: int = Field(description="This row's share. The shares add up to the invoice's.")
    why: str | None = Field(default=None, description="What led to a cancel or a rebill.")
    description: str | None = Field(default=None, description="A manual charge's reason.")
    order: str | None = Field(default=None, description="An order's or manual charge's reference.")
    quantity: Decimal | None = Field(default=None, description="Of a fee's service.")
    rate: Decimal | None = Field(default=None, description="Dollars for each of that quantity.")
    interest_on: str | None = Field(default=None, description="The invoice that it is interest on.")
    mhq_gj: Decimal | None = Field(default=None, description="The point's agreed hourly maximum.")
    highest_hour_mj: int | None = None
    highest_hour_of_year_mj: int | None = Field(
        default=None, description="In the calendar year, up to the row's last day."
    )


class InvoiceRowsRecorded(Message):
    """Some of an issued invoice's rows, in order. They are in the transaction that issued it."""

    TYPE = "haulage.invoice-rows.recorded.v1"
    TELLS_OUTCOME = False

    number: str
    part: int = Field(description="Counts from 1 for each invoice.")
    first_account: str
    last_account: str
    packed: str = Field(description="A JSON array of rows, compressed with zlib, in base 64.")


@cache
def _rows_adapter() -> TypeAdapter[Sequence[InvoiceRow]]:
    return TypeAdapter(Sequence[InvoiceRow])


def pack_rows(rows: Sequence[InvoiceRow]) -> str:
    """A run of a million rows is one transaction, so they are held at a tenth of their size."""
    return b64encode(zlib.compress(_rows_adapter().dump_json(rows, exclude_none=True))).decode()


def unpack_rows(packed: str) -> Sequence[InvoiceRow]:
    return _rows_adapter().validate_json(zlib.decompress(b64decode(packed)), extra="ignore")
