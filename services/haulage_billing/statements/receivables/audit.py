"""What `verify` checks of the money owed: reversals, statements and the journal."""

from collections import Counter
from datetime import date
from decimal import Decimal

from sqlalchemy import func, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.statements.receivables.books import Scope, load_books
from haulage_billing.statements.receivables.journal import draw_journal
from haulage_billing.statements.receivables.rules.owing import positions
from haulage_billing.statements.receivables.tables import payments, stands
from haulage_contracts.values import dollars

_END = date(2199, 12, 31)


async def check_receivables(database: AsyncConnection) -> str | None:
    """Gives the first thing that is wrong, if any."""
    return await _check_payments(database) or await _check_journal(database)


async def _check_payments(database: AsyncConnection) -> str | None:
    c, paid = payments.c, payments.alias("paid")
    twice = select(c.reference).where(stands(payments)).group_by(c.reference)
    if reference := await database.scalar(twice.having(func.count() > 1).limit(1)):
        return f"the payment {reference} counts more than once"
    opposite = select(paid.c.reference).where(
        stands(paid), paid.c.reference == c.reverses, paid.c.amount_cents == -c.amount_cents
    )
    stray = select(c.reference).where(stands(payments), c.reverses.is_not(None), ~opposite.exists())
    if reference := await database.scalar(stray.limit(1)):
        return f"the reversal {reference} is not the opposite of a payment in effect"
    return None


async def _check_journal(database: AsyncConnection) -> str | None:
    journal = await draw_journal(database, Scope(), None, _END)
    entries: Counter[str] = Counter()
    receivable: Counter[tuple[str | None, str | None]] = Counter()
    for line in journal.lines:
        cents = int((Decimal(line.debit) - Decimal(line.credit)).scaleb(2))
        entries[f"{line.entry} ({line.description})"] += cents
        receivable[line.network, line.retailer] += cents * (line.account == "receivables")
    for entry, cents in entries.items():
        if cents:
            return f"the journal's entry {entry} is out of balance by ${dollars(cents)}"
    for book in await load_books(database, Scope()):
        owing = sum(each.owing_cents for each in positions(book, _END))
        if owing != (posted := receivable[book.network, book.retailer]):
            return (
                f"{book.retailer} owes {book.network} ${dollars(owing)} by its statement, but "
                f"${dollars(posted)} by the journal"
            )
    return None
