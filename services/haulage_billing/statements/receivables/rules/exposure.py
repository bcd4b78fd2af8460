"""Sets what a buyer owes against its credit support (Envestra 6.3; VTS Schedule F)."""

import re
from datetime import date, timedelta

from haulage_billing.statements.receivables.rules.book import Book
from haulage_billing.statements.receivables.rules.owing import positions
from haulage_contracts.api.receivables import Exposure
from haulage_contracts.periods import ONE_DAY
from haulage_contracts.values import dollars
from haulage_rating.business_days import MELBOURNE
from haulage_rating.months import months_after

SUSPENSION_NOTICE = timedelta(days=7)
CURE_BUSINESS_DAYS = 7

# BBB or better, on S&P's and Fitch's scale or on Moody's. BBB- and Baa3 fall short.
_ACCEPTED = re.compile(r"AAA|AA?[-+123]?|BBB\+?|BAA[12]")


def exposure(
    book: Book,
    day: date,
    *,
    uninvoiced_cents: int,
    rating: str | None,
    guarantee_cents: int | None,
    is_transmission: bool,
) -> Exposure:
    balance_cents = book.balance_cents(day)
    uncovered_cents = max(balance_cents + uninvoiced_cents - (guarantee_cents or 0), 0)
    late = [each for each in positions(book, day) if each.undisputed_overdue_cents]
    due_on = min((each.document.due_on or day for each in late), default=None)
    may_give_notice = is_transmission and bool(late)
    return Exposure(
        network=book.network,
        retailer=book.retailer,
        balance=dollars(balance_cents),
        uninvoiced=dollars(uninvoiced_cents),
        exposure=dollars(balance_cents + uninvoiced_cents),
        credit_rating=rating,
        guarantee=None if guarantee_cents is None else dollars(guarantee_cents),
        guarantee_limit=dollars(_three_months_cents(book, day)),
        uncovered=dollars(uncovered_cents),
        support=_support(rating, guarantee_cents, uncovered_cents),
        undisputed_overdue=dollars(sum(each.undisputed_overdue_cents for each in late)),
        overdue_since=due_on + ONE_DAY if due_on else None,
        suspend_from=day + SUSPENSION_NOTICE if may_give_notice else None,
        cure_by=MELBOURNE.after(day, CURE_BUSINESS_DAYS) if may_give_notice else None,
    )


def _three_months_cents(book: Book, day: date) -> int:
    """Takes a quarter of the last 12 months' invoices, rounded down since it is a limit."""
    year_ago = months_after(day, -12)
    return max(sum(d.total_cents for d in book.documents if year_ago < d.issued_on <= day), 0) // 4


def _support(rating: str | None, guarantee_cents: int | None, uncovered_cents: int) -> str:
    if rating and _ACCEPTED.fullmatch(rating.upper().replace(" ", "")):
        return "rated"
    if not guarantee_cents:
        return "none"
    return "short" if uncovered_cents else "covered"
