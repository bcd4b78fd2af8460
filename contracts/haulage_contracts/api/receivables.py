"""What billing answers about money owed. Amounts include GST unless they say otherwise."""

from datetime import date, datetime
from decimal import Decimal

from pydantic import Field

from haulage_contracts.api.answers import Answer, Dollars


class Payment(Answer):
    reference: str
    invoice: str
    retailer: str | None = Field(description="Absent while no such invoice has been issued.")
    day: date
    kind: str = Field(description="`payment`, `refund` or `reversal`.")
    amount: Dollars
    state: str = Field(description="`matched`, `unmatched` or `withdrawn`.")
    reverses: str | None
    transaction_id: str | None
    import_id: str | None
    recorded_at: datetime


class ReferenceRate(Answer):
    network: str
    first_day: date
    percent: Decimal
    recorded_at: datetime


class StatementLine(Answer):
    day: date
    kind: str = Field(description="`invoice`, `credit`, `payment`, `refund` or `reversal`.")
    invoice: str
    reference: str | None = Field(description="Or how many there were, if several on one day.")
    amount: Dollars
    balance: Dollars


class InvoiceOwing(Answer):
    invoice: str
    network: str
    issued_on: date
    due_on: date | None
    total: Dollars
    paid: Dollars
    set_off: Dollars = Field(description="Credit taken from other documents, or given if negative.")
    owing: Dollars
    overdue: Dollars
    disputed: Dollars
    interest: Dollars


class Statement(Answer):
    retailer: str
    on: date
    balance: Dollars = Field(description="Its invoices less its payments.")
    overdue: Dollars = Field(description="Unpaid after its due date, whether or not disputed.")
    undisputed_overdue: Dollars
    disputed: Dollars = Field(description="The lines of open disputes, paid or not.")
    interest: Dollars = Field(description="Accrued and not yet billed. It is not in the balance.")
    warnings: list[str] = Field(description="Missing rates, and invoices with no due date.")
    invoices: list[InvoiceOwing]
    lines: list[StatementLine]


class AgedBalance(Answer):
    """What one buyer owes one network, by days past the due date."""

    network: str
    retailer: str
    not_due: Dollars
    no_due_date: Dollars
    days_1_to_30: Dollars
    days_31_to_60: Dollars
    days_61_to_90: Dollars
    over_90_days: Dollars
    credit: Dollars = Field(description="Overpayments and credits with nothing to be set against.")
    balance: Dollars
    overdue: Dollars
    disputed: Dollars
    interest: Dollars


class Receivables(Answer):
    on: date
    items: list[AgedBalance]
    balance: Dollars
    overdue: Dollars
    disputed: Dollars
    interest: Dollars
    unmatched: Dollars = Field(description="Received for invoices that have not been issued.")
    warnings: list[str]


class InterestSpan(Answer):
    first_day: date
    last_day: date
    days: int
    amount: Dollars
    percent: Decimal = Field(description="The reference rate plus the margin.")


class InvoiceInterest(Answer):
    invoice: str
    network: str
    retailer: str
    accrued: Dollars
    billed: Dollars
    to_bill: Dollars
    working: list[InterestSpan]


class InterestPreview(Answer):
    up_to: date
    items: list[InvoiceInterest]
    to_bill: Dollars
    missing_rates: list[str] = Field(description="Nothing can be billed while there is one.")
    preview: str


class Exposure(Answer):
    network: str
    retailer: str
    balance: Dollars
    uninvoiced: Dollars = Field(description="Charges that wait for an invoice, before GST.")
    exposure: Dollars
    credit_rating: str | None
    guarantee: Dollars | None
    guarantee_limit: Dollars = Field(description="Three months' average invoices over 12 months.")
    uncovered: Dollars = Field(description="The exposure beyond the guarantee.")
    support: str = Field(description="`rated`, `covered`, `short` or `none`.")
    undisputed_overdue: Dollars
    overdue_since: date | None
    suspend_from: date | None = Field(description="On the VTS, if notice is given on the day.")
    cure_by: date | None = Field(description="On the VTS, the deed may be ended after this day.")


class JournalLine(Answer):
    entry: int
    day: date
    network: str | None
    retailer: str | None
    description: str
    account: str = Field(description="Haulage's own key, which never changes.")
    name: str
    debit: Dollars
    credit: Dollars


class JournalAccount(Answer):
    account: str
    name: str


class AccountMovement(JournalAccount):
    debit: Dollars
    credit: Dollars
    net: Dollars = Field(description="Debits less credits.")


class Journal(Answer):
    first_day: date | None
    last_day: date
    lines: list[JournalLine]
    accounts: list[AccountMovement]
    debits: Dollars
    credits: Dollars
    opening_receivables: Dollars
    closing_receivables: Dollars
    warnings: list[str] = Field(default=[], description="About the estimates in its accrual.")
