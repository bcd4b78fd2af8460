"""Works out what is owing on each document, once credits have been set against debts."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from haulage_billing.statements.receivables.rules.book import Book, Document

AGES = {"days_1_to_30": 30, "days_31_to_60": 60, "days_61_to_90": 90}


class Position(NamedTuple):
    """One document at the end of a day."""

    document: Document
    day: date
    paid_cents: int
    owing_cents: int
    disputed_cents: int

    @property
    def days_late(self) -> int:
        return (self.day - (self.document.due_on or self.day)).days

    @property
    def overdue_cents(self) -> int:
        return max(self.owing_cents, 0) if self.days_late > 0 else 0

    @property
    def undisputed_overdue_cents(self) -> int:
        return max(self.overdue_cents - max(self.disputed_cents, 0), 0)

    @property
    def age(self) -> str:
        if self.owing_cents < 0:
            return "credit"
        if self.document.due_on is None:
            return "no_due_date"
        if self.days_late <= 0:
            return "not_due"
        return next((age for age, most in AGES.items() if self.days_late <= most), "over_90_days")


def positions(book: Book, day: date) -> list[Position]:
    """Gives the documents that had been issued or paid by the end of a day."""
    paid: Counter[str] = Counter()
    disputed: Counter[str] = Counter()
    for receipt in book.receipts:
        if receipt.day <= day:
            paid[receipt.invoice] += receipt.amount_cents
    for dispute in book.disputes:
        if dispute.is_open(day):
            disputed[dispute.invoice] += dispute.amount_cents
    owing = set_off(book.documents, day, paid, disputed)
    return [
        Position(each, day, paid[each.number], owing[each.number], disputed[each.number])
        for each in book.documents
        if each.issued_on <= day or each.number in paid
    ]


def set_off(
    documents: Sequence[Document], day: date, paid: Mapping[str, int], disputed: Mapping[str, int]
) -> dict[str, int]:
    """Gives what is owing on each document. Credit only moves, so the sum is the balance."""
    owing = {
        each.number: each.total_cents * (each.issued_on <= day) - paid.get(each.number, 0)
        for each in documents
    }
    for document in documents:
        if document.issued_on <= day:
            _credit_adjusted_invoices(document, owing)
    by_due_date = sorted(documents, key=lambda each: each.due_on or each.issued_on)
    for spared in (disputed, {}):
        _spend_spare_credit([each.number for each in by_due_date], owing, spared)
    return owing


def _credit_adjusted_invoices(document: Document, owing: dict[str, int]) -> None:
    for invoice, change_cents in document.adjusts:
        cents = min(-change_cents, owing.get(invoice, 0))
        if document.total_cents < 0:  # It cannot give what has been refunded.
            cents = min(cents, -owing[document.number])
        if cents > 0:
            owing[invoice] -= cents
            owing[document.number] += cents


def _spend_spare_credit(
    numbers: list[str], owing: dict[str, int], spared: Mapping[str, int]
) -> None:
    """Nothing is overdue while the network holds the buyer's money, so the oldest debt takes it."""
    credits = [number for number in reversed(numbers) if owing[number] < 0]
    for debt in numbers:
        while credits and (wanted := owing[debt] - max(spared.get(debt, 0), 0)) > 0:
            cents = min(wanted, -owing[credits[-1]])
            owing[debt] -= cents
            owing[credits[-1]] += cents
            if owing[credits[-1]] == 0:
                credits.pop()
