"""Lays a period's entries out as lines of debits and credits, with each account's total."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date

from haulage_billing.statements.receivables.rules.journal import Entry, name_of
from haulage_contracts.api.receivables import AccountMovement, Journal, JournalLine
from haulage_contracts.values import dollars


def journal_of(
    entries: Sequence[Entry], first_day: date | None, last_day: date, names: Mapping[str, str]
) -> Journal:
    """Takes the entries of all time, since those before the period give its opening balance."""
    start = first_day or date.min
    within = (e for e in entries if start <= e.day <= last_day and any(c for _, c in e.postings))
    debits: Counter[str] = Counter()
    credits: Counter[str] = Counter()
    lines = []
    for number, entry in enumerate(sorted(within, key=lambda entry: entry.day), start=1):
        for account, cents in entry.postings:
            if cents:
                (debits if cents > 0 else credits)[account] += abs(cents)
                lines.append(_line(number, entry, account, name_of(account, names), cents))
    earlier = (posting for entry in entries if entry.day < start for posting in entry.postings)
    opening_cents = sum(cents for account, cents in earlier if account == "receivables")
    return Journal(
        first_day=first_day,
        last_day=last_day,
        lines=lines,
        accounts=[
            AccountMovement(
                account=account,
                name=name_of(account, names),
                debit=dollars(debits[account]),
                credit=dollars(credits[account]),
                net=dollars(debits[account] - credits[account]),
            )
            for account in sorted({*debits, *credits})
        ],
        debits=dollars(debits.total()),
        credits=dollars(credits.total()),
        opening_receivables=dollars(opening_cents),
        closing_receivables=dollars(opening_cents + debits["receivables"] - credits["receivables"]),
    )


def _line(number: int, entry: Entry, account: str, name: str, cents: int) -> JournalLine:
    return JournalLine(
        entry=number,
        day=entry.day,
        network=entry.network,
        retailer=entry.retailer,
        description=entry.description,
        account=account,
        name=name,
        debit=dollars(max(cents, 0)),
        credit=dollars(max(-cents, 0)),
    )
