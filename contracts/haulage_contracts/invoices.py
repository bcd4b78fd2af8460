"""Invoices: statements that name a cut of the ledger."""

from datetime import date
from decimal import Decimal
from typing import Literal

from pydantic import Field

from haulage_contracts.envelope import Message
from haulage_contracts.flows import Settlement
from haulage_contracts.submissions import ReadType
from haulage_contracts.values import GasDay, Value


class RunInvoices(Message):
    """Invoices every entry not yet invoiced whose last gas day is `up_to` or earlier."""

    TYPE = "haulage.invoices.run.v1"
    IS_COMMAND = True

    up_to: GasDay
    issued_on: GasDay | None = Field(
        default=None, description="Today, in market time, if left out."
    )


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


class InvoicesIssued(Message):
    TYPE = "haulage.invoices.issued.v1"

    run: int
    up_to: date
    cut: tuple[int, ...] = Field(description="The last sequence number of each ledger partition.")
    invoices: tuple[Invoice, ...]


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
    amount_cents: int
    gst_cents: int = Field(description="This row's share. The shares add up to the invoice's.")
