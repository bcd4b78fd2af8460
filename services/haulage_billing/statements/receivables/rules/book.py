"""A book is all that has passed between one network and one buyer. Amounts include GST."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple


class Document(NamedTuple):
    """An invoice, or a credit document if its total is negative."""

    number: str
    issued_on: date
    due_on: date | None
    total_cents: int
    margin_percent: Decimal = Decimal(0)
    adjusts: tuple[tuple[str, int], ...] = ()
    """Each earlier invoice that it changes, and by how much."""


class Receipt(NamedTuple):
    """One day's payments of one kind against one invoice."""

    invoice: str
    day: date
    amount_cents: int
    value_day: date
    """For a reversal, the day of the payment that was never really made. Otherwise `day`."""
    kind: str = "payment"
    reference: str = ""


class Dispute(NamedTuple):
    invoice: str
    amount_cents: int
    first_day: date
    ended_on: date | None = None
    """The day on which it stopped being open."""
    payable: bool = False
    """It ended with the line standing, so the line bears interest as if it was never disputed."""

    def is_open(self, day: date) -> bool:
        return self.first_day <= day and (self.ended_on is None or day < self.ended_on)


class BilledInterest(NamedTuple):
    invoice: str
    day: date
    amount_cents: int


@dataclass
class Book:
    network: str
    retailer: str
    documents: list[Document] = field(default_factory=list)
    """In the order of issue."""
    receipts: list[Receipt] = field(default_factory=list)
    disputes: list[Dispute] = field(default_factory=list)
    billed: list[BilledInterest] = field(default_factory=list)

    def balance_cents(self, day: date) -> int:
        issued = sum(each.total_cents for each in self.documents if each.issued_on <= day)
        return issued - sum(each.amount_cents for each in self.receipts if each.day <= day)
