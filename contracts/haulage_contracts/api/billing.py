"""The ledger and its invoices, as the billing service shows them. Amounts exclude GST."""

from datetime import date, datetime
from decimal import Decimal
from typing import Literal

from pydantic import Field

from haulage_contracts.api.answers import Answer, Dollars, Gigajoules, Page
from haulage_contracts.api.proceedings import DueDate
from haulage_contracts.parties import Party, PartyKind
from haulage_contracts.usage import Manual, Usage

ChargeKind = Literal["volume", "demand", "ancillary", "transmission"]


class Bill(Answer):
    """One charge. While it is `held` it has no price."""

    charge: str
    account: str = Field(description="A MIRN, or a shipper.")
    network: str
    retailer: str
    kind: ChargeKind
    tariff_class: str
    first_day: date
    last_day: date
    gj: Gigajoules
    read_type: str | None
    amount: Dollars
    versions: list[str]
    held: str | None
    recorded_at: datetime
    reversed_at: datetime | None


class ExplainedLine(Answer):
    price: str
    quantity: Decimal
    unit: str
    rate: Decimal
    fraction: str
    amount: Dollars
    clause: str


class ExplainedSegment(Answer):
    first_day: date
    last_day: date
    version: str
    source: str = Field(description="The document that the clauses are in.")
    tariff_class: str
    gj: Gigajoules
    amount: Dollars
    lines: list[ExplainedLine]
    notes: list[str] = Field(description="What decided the class, and the like.")
    why_cross_system: str | None = Field(default=None, description="If a line is at that rate.")


class ExplainedMatch(Answer):
    """Some of a shipper's gas on one day. Gas that was not matched has only one of the zones."""

    gas_day: date
    withdrawal_zone: str | None
    tariff: str | None = None
    injection_zone: str | None
    injector: str | None = Field(description="Another shipper, if the gas was assigned.")
    gj: Gigajoules
    km: Decimal | None = None
    prices: list[str] = Field(default_factory=list, description="The lines that count it.")


class Rebill(Answer):
    """Charges that took the place of others. A retailer is given only its own."""

    reversed: list[Bill]
    charged: list[Bill] = Field(description="This charge, and any that took over with it.")
    net: Dollars = Field(description="What was charged, less what was reversed.")


class Explanation(Bill):
    why: str = Field(description="What led to this charge.")
    usage: Usage = Field(description="A retailer is given only its own days of the read.")
    segments: list[ExplainedSegment]
    matches: list[ExplainedMatch] = Field(
        default_factory=list, description="A month's withdrawals, or a true-up's peak days."
    )
    replaces: str | None
    reversed_why: str | None
    invoice: str | None
    cancelled_on_invoice: str | None
    manual: Manual | None = None
    rebill: Rebill | None = None
    replaced_by: list[Bill] = Field(default_factory=list)


class LedgerEntry(Answer):
    """One step in an account's story."""

    recorded_at: datetime
    entry: Literal["charged", "held", "reversed", "released", "invoiced", "credited"]
    charge: str
    first_day: date
    last_day: date
    amount: Dollars
    why: str


class Revenue(Answer):
    month: date = Field(description="The first of the month that a segment ends in.")
    network: str
    tariff_class: str
    gj: Gigajoules
    amount: Dollars


class LedgerSummary(Answer):
    charges: int
    held: int
    amount: Dollars
    revenue: list[Revenue]


class AdjustedMonth(Answer):
    """The net of a shipper's cancels and rebills."""

    month: date = Field(description="Its first day.")
    tariff_class: str
    amount: Dollars


class Adjusted(Answer):
    """An earlier invoice that this one adjusts."""

    number: str
    issued_on: date
    amount: Dollars
    gst: Dollars
    why: list[str]


class InvoiceSummary(Answer):
    number: str
    kind: Literal["tax-invoice", "adjustment-note"]
    network: str
    retailer: str
    issued_on: date
    due_on: date | None
    up_to: date
    entries: int
    new: Dollars
    cancelled: Dollars
    rebilled: Dollars
    total: Dollars
    gst: Dollars
    total_with_gst: Dollars
    adjustments: list[AdjustedMonth] = Field(default_factory=list)
    title: str = Field(default="", description="What the document calls itself.")
    supplier: str = ""
    buyer: str | None = Field(default=None, description="Its legal name.")
    lacks: list[str] = Field(default_factory=list)
    adjusts: list[Adjusted] = Field(default_factory=list)


class InvoicePreview(Page[InvoiceSummary]):
    preview: str = Field(description="Give this to a run, which is refused if it has changed.")
    warnings: list[str]


class InvoiceDeadline(DueDate):
    """When a month's injections or withdrawals must be invoiced. `arrangement` is the network."""

    month: date = Field(description="Its first day.")


class RegisteredParty(Answer):
    """A party's details from a day on, with what earlier rows gave."""

    kind: PartyKind
    code: str
    first_day: date | None
    party: Party


class MarketCode(Answer):
    network: str
    kind: Literal["class", "service"]
    name: str
    code: str


class ManualCharge(Answer):
    charge: str
    reference: str
    network: str
    retailer: str
    mirn: str | None
    day: date
    amount: Dollars
    gst: bool
    reason: str
    interest_on: str | None
    by: str | None
    recorded_at: datetime
    withdrawn_at: datetime | None
