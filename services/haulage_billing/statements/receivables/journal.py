"""Loads what the journal needs, and decides the names of its accounts."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date, datetime

from sqlalchemy import func, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.accrual.report import beyond_the_ledger
from haulage_billing.ledger.kinds import OF_FAMILY
from haulage_billing.statements.answers import Answer
from haulage_billing.statements.receivables.books import Scope, load_invoices, load_receipts
from haulage_billing.statements.receivables.rules.journal import (
    ACCOUNTS,
    OF_CLASS,
    Entry,
    Sale,
    accrual_entries,
    income_account,
    name_of,
    receipt_entry,
    sale_entry,
)
from haulage_billing.statements.receivables.rules.journal_lines import journal_of
from haulage_billing.statements.receivables.tables import journal_names
from haulage_billing.tables import charges
from haulage_contracts.api.estimates import UnreadRevenue
from haulage_contracts.api.receivables import Journal, JournalAccount
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.invoices import Invoice
from haulage_contracts.periods import ONE_DAY
from haulage_contracts.receivables import JournalAccountNamed, NameJournalAccount
from haulage_runtime.faults import Refusal
from haulage_runtime.store.tables import live, recorded_by
from haulage_runtime.stream import Input


async def draw_journal(
    database: AsyncConnection,
    scope: Scope,
    first_day: date | None,
    last_day: date,
    unread: UnreadRevenue | None = None,
) -> Journal:
    """A payment for an unknown invoice has no network, so only the whole journal has it."""
    sales = {each.number: _sale(each) for each in await load_invoices(database, scope)}
    receipts = await load_receipts(database, scope.as_at, list(sales) if scope.network else None)
    entries: list[Entry] = []
    if first_day:
        eve = first_day - ONE_DAY
        opening = await _income(database, scope, eve)
        if unread:
            opening.update(await beyond_the_ledger(database, scope, eve, unread.opening))
        entries += accrual_entries(opening, sales.values(), eve, reversed_on=first_day)
    entries += map(sale_entry, sales.values())
    entries += (receipt_entry(each, sales.get(each.invoice)) for each in receipts)
    closing = await _income(database, scope, last_day)
    if unread:
        closing.update(await beyond_the_ledger(database, scope, last_day, unread.closing))
    entries += accrual_entries(closing, sales.values(), last_day)
    return journal_of(entries, first_day, last_day, await _names(database, scope.as_at))


async def charged_cents(
    database: AsyncConnection, scope: Scope, day: date
) -> Counter[tuple[str, str, str]]:
    """Adds up the charges for gas days up to `day`, by network, buyer and journal account."""
    c = charges.c
    alike = c.network, c.retailer, c.family, c.tariff_class
    query = select(*alike, func.sum(c.amount_cents)).group_by(*alike)
    query = query.where(live(charges, scope.as_at), c.held.is_(None), c.last_day <= day)
    found: Counter[tuple[str, str, str]] = Counter()
    for network, retailer, family, tariff_class, cents in await database.execute(query):
        if scope.takes(network, retailer):
            account = income_account(OF_FAMILY[family].heading or tariff_class)
            found[network, retailer, account] += int(cents)
    return found


async def list_accounts(database: AsyncConnection, as_at: datetime | None) -> list[JournalAccount]:
    names = await _names(database, as_at)
    used = {key for _, key in await _income(database, Scope(as_at=as_at), date.max)}
    for invoice in await load_invoices(database, Scope(as_at=as_at)):
        used.update(_sale(invoice).income)
    keys = dict.fromkeys([*ACCOUNTS, *sorted(used | set(names))])
    return [JournalAccount(account=key, name=name_of(key, names)) for key in keys]


async def decide_names(database: AsyncConnection, inputs: Sequence[Input]) -> list[Answer]:
    [asked] = [given.data for given in inputs if isinstance(given.data, NameJournalAccount)]
    known = {each.account.casefold(): each.account for each in await list_accounts(database, None)}
    if (account := known.get(asked.account.casefold())) is None:
        return [
            Refusal(
                f"account: the journal has no account {asked.account}. It has "
                f"{', '.join(ACCOUNTS)}, and {OF_CLASS}CLASS for each class that has been charged"
            )
        ]
    if (await _names(database, None)).get(account) == asked.name:
        return [[InputRepeated()]]
    return [[JournalAccountNamed(account=account, name=asked.name)]]


async def _income(database: AsyncConnection, scope: Scope, day: date) -> Counter[tuple[str, str]]:
    income: Counter[tuple[str, str]] = Counter()
    for (network, _, account), cents in (await charged_cents(database, scope, day)).items():
        income[network, account] += cents
    return income


async def _names(database: AsyncConnection, as_at: datetime | None) -> Mapping[str, str]:
    query = select(journal_names).where(recorded_by(journal_names, as_at)).order_by("sequence")
    latest = {row.account: row.name for row in await database.execute(query)}
    return {account: name for account, name in latest.items() if name}


def _sale(invoice: Invoice) -> Sale:
    income: Counter[str] = Counter()
    for each in invoice.classes:
        income[income_account(each.tariff_class)] += each.amount_cents
    about = invoice.number, invoice.network, invoice.retailer, invoice.issued_on
    return Sale(*about, invoice.total_cents + invoice.gst_cents, invoice.gst_cents, income)
