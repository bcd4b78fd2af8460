"""Works out interest on what was really overdue, and not in dispute, on each day."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from haulage_billing.statements.receivables.rules.book import Book, Dispute, Document
from haulage_billing.statements.receivables.rules.owing import set_off
from haulage_contracts.periods import ONE_DAY
from haulage_rating.interest import Lateness, simple_interest_cents

Rates = Sequence[tuple[date, Decimal]]
"""One network's reference rates, each with its first day, in order."""


class LateSpan(NamedTuple):
    first_day: date
    last_day: date
    amount_cents: int
    percent: Decimal | None
    """With the margin. It is None if no rate is recorded for these days."""

    @property
    def days(self) -> int:
        return (self.last_day - self.first_day).days + 1


@dataclass
class Accrual:
    """The interest on one invoice."""

    spans: list[LateSpan] = field(default_factory=list)
    billed_cents: int = 0

    @property
    def accrued_cents(self) -> int:
        return simple_interest_cents(
            Lateness(each.amount_cents, each.percent, each.days)
            for each in self.spans
            if each.percent is not None
        )

    @property
    def unbilled_cents(self) -> int:
        return self.accrued_cents - self.billed_cents

    def extend(self, span: LateSpan) -> None:
        last = self.spans[-1] if self.spans else None
        if last and last[2:] == span[2:] and last.last_day + ONE_DAY == span.first_day:
            self.spans[-1] = last._replace(last_day=span.last_day)
        else:
            self.spans.append(span)


def accrue(book: Book, rates: Rates, up_to: date) -> dict[str, Accrual]:
    """Gives each document's interest to the end of a day, and what had been billed by then."""
    accruals = {each.number: Accrual() for each in book.documents}
    for billed in book.billed:
        if billed.day <= up_to:
            accruals[billed.invoice].billed_cents += billed.amount_cents
    receipts = [each for each in book.receipts if each.day <= up_to]
    receipts.sort(key=lambda each: each.value_day, reverse=True)
    exempt = list(_exemptions(book, up_to))
    paid: Counter[str] = Counter()
    for day, next_change in pairwise(_changes(book, rates, exempt, up_to)):
        # The day of payment bears interest, so each day takes what was owing as it began.
        while receipts and receipts[-1].value_day < day:
            receipt = receipts.pop()
            paid[receipt.invoice] += receipt.amount_cents
        disputed: Counter[str] = Counter()
        for dispute in exempt:
            if dispute.is_open(day):
                disputed[dispute.invoice] += dispute.amount_cents
        owing = set_off(book.documents, day - ONE_DAY, paid, disputed)
        for each in book.documents:
            cents = owing[each.number] - max(disputed[each.number], 0)
            if cents > 0 and each.due_on and each.due_on < day:
                span = LateSpan(day, next_change - ONE_DAY, cents, _percent(rates, each, day))
                accruals[each.number].extend(span)
    return accruals


def missing_rate(network: str, accruals: dict[str, Accrual]) -> str | None:
    """Names the days that bear interest but have no rate."""
    gaps = [(n, s) for n, each in accruals.items() for s in each.spans if s.percent is None]
    if not gaps:
        return None
    first, last = min(s.first_day for _, s in gaps), max(s.last_day for _, s in gaps)
    number, *others = dict.fromkeys(number for number, _ in gaps)
    more = f" and {len(others):,} more" if others else ""
    return (
        f"{network} has no reference rate from {first} to {last}, so the interest on "
        f"{number}{more} leaves those days out. `haulage import rates` records one"
    )


def _exemptions(book: Book, up_to: date) -> Iterator[Dispute]:
    """A line bears no interest while it is disputed, nor while it then waits for its credit."""
    for dispute in book.disputes:
        if dispute.ended_on is None or dispute.ended_on > up_to:
            yield dispute._replace(ended_on=None)
        elif not dispute.payable:
            credits = (d.issued_on for d in book.documents if _may_credit(d, dispute))
            credited_on = min(credits, default=None)
            yield dispute._replace(ended_on=credited_on and credited_on + ONE_DAY)


def _may_credit(document: Document, dispute: Dispute) -> bool:
    """A manual credit names no invoice, so any document after the dispute's end may carry it."""
    return document.number != dispute.invoice and document.issued_on >= (
        dispute.ended_on or date.max
    )


def _changes(book: Book, rates: Rates, exempt: list[Dispute], up_to: date) -> list[date]:
    """Lists the days on which an amount or a rate may differ from the day before."""
    eves = {day for each in book.documents for day in (each.issued_on, each.due_on) if day}
    eves.update(each.value_day for each in book.receipts)
    days = {day + ONE_DAY for day in eves} | {day for day, _ in rates}
    days.update(day for each in exempt for day in (each.first_day, each.ended_on) if day)
    return [*sorted(day for day in days if day <= up_to), up_to + ONE_DAY]


def _percent(rates: Rates, document: Document, day: date) -> Decimal | None:
    count = bisect_right(rates, day, key=lambda rate: rate[0])
    return rates[count - 1][1] + document.margin_percent if count else None
