"""Draws up statements and aged balances."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from haulage_billing.statements.receivables.rules.book import Book
from haulage_billing.statements.receivables.rules.interest import (
    Accrual,
    Rates,
    accrue,
    missing_rate,
)
from haulage_billing.statements.receivables.rules.owing import AGES, Position, positions
from haulage_contracts.api.receivables import (
    AgedBalance,
    InvoiceOwing,
    Receivables,
    Statement,
    StatementLine,
)
from haulage_contracts.values import dollars

_HEADLINES = ("balance", "overdue", "disputed", "interest")
_AGED = ("not_due", "no_due_date", *AGES, "over_90_days", "credit", *_HEADLINES)


class _Reckoning:
    """One book at the end of a day."""

    def __init__(self, book: Book, rates: Mapping[str, Rates], day: date) -> None:
        self.book, self.positions = book, positions(book, day)
        self.accruals = accrue(book, rates.get(book.network, ()), day)
        self.cents: Counter[str] = Counter()
        for each in self.positions:
            self.cents.update({each.age: each.owing_cents})
            self.cents.update(
                balance=each.owing_cents,
                overdue=each.overdue_cents,
                undisputed_overdue=each.undisputed_overdue_cents,
                disputed=each.disputed_cents,
                interest=self.accruals[each.document.number].unbilled_cents,
            )

    def warnings(self) -> Iterator[str]:
        if missing := missing_rate(self.book.network, self.accruals):
            yield missing
        if cents := self.cents["no_due_date"]:
            yield (
                f"${dollars(cents)} that {self.book.retailer} owes {self.book.network} is on "
                "invoices with no due date, so it is never overdue and bears no interest"
            )


def statement(
    retailer: str, books: Sequence[Book], rates: Mapping[str, Rates], day: date
) -> Statement:
    reckoned = [_Reckoning(book, rates, day) for book in books]
    return Statement(
        retailer=retailer,
        on=day,
        **_totals(reckoned, (*_HEADLINES, "undisputed_overdue")),
        warnings=[warning for each in reckoned for warning in each.warnings()],
        invoices=[
            _owing(each.book.network, position, each.accruals[position.document.number])
            for each in reckoned
            for position in each.positions
        ],
        lines=list(_lines(books, day)),
    )


def receivables(
    books: Sequence[Book], rates: Mapping[str, Rates], day: date, unmatched_cents: int
) -> Receivables:
    reckoned = [_Reckoning(book, rates, day) for book in books]
    warnings = [warning for each in reckoned for warning in each.warnings()]
    if unmatched_cents:
        warnings.append(
            f"${dollars(unmatched_cents)} was received for invoices that have not been issued. "
            "`haulage payment list --unmatched` shows it"
        )
    return Receivables(
        on=day,
        items=[
            AgedBalance(network=r.book.network, retailer=r.book.retailer, **_totals([r], _AGED))
            for r in reckoned
            if r.positions
        ],
        **_totals(reckoned, _HEADLINES),
        unmatched=dollars(unmatched_cents),
        warnings=warnings,
    )


def _totals(reckoned: Sequence[_Reckoning], names: Sequence[str]) -> dict[str, str]:
    return {name: dollars(sum(each.cents[name] for each in reckoned)) for name in names}


def _owing(network: str, position: Position, accrual: Accrual) -> InvoiceOwing:
    document = position.document
    total_cents = document.total_cents if document.issued_on <= position.day else 0
    return InvoiceOwing(
        invoice=document.number,
        network=network,
        issued_on=document.issued_on,
        due_on=document.due_on,
        total=dollars(total_cents),
        paid=dollars(position.paid_cents),
        set_off=dollars(total_cents - position.paid_cents - position.owing_cents),
        owing=dollars(position.owing_cents),
        overdue=dollars(position.overdue_cents),
        disputed=dollars(position.disputed_cents),
        interest=dollars(accrual.unbilled_cents),
    )


def _lines(books: Sequence[Book], up_to: date) -> Iterator[StatementLine]:
    moves: list[tuple[date, str, str, str | None, int]] = [
        (d.issued_on, "credit" if d.total_cents < 0 else "invoice", d.number, None, d.total_cents)
        for book in books
        for d in book.documents
    ]
    for book in books:
        moves += ((r.day, r.kind, r.invoice, r.reference, -r.amount_cents) for r in book.receipts)
    balance_cents = 0
    for day, kind, invoice, reference, cents in sorted(moves, key=lambda move: move[0]):
        if day <= up_to:
            balance_cents += cents
            yield StatementLine(
                day=day,
                kind=kind,
                invoice=invoice,
                reference=reference,
                amount=dollars(cents),
                balance=dollars(balance_cents),
            )
