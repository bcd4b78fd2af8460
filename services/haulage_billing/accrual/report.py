"""Adds up what had been earned by a day and not invoiced, from the ledger and from estimates."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from typing import TypeAlias

from sqlalchemy import func, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.kinds import OF_FAMILY
from haulage_billing.statements.receivables.books import Scope, load_invoices
from haulage_billing.statements.receivables.rules.journal import income_account
from haulage_billing.tables import charges
from haulage_contracts.api.estimates import Accrual, AccrualRow, Earned
from haulage_contracts.values import dollars, gigajoules
from haulage_runtime.store.tables import live

Sums: TypeAlias = Counter[tuple[str, str, str]]
"""By network, class and retailer."""


async def draw_accrual(
    database: AsyncConnection, scope: Scope, day: date, unread: Sequence[Earned]
) -> Accrual:
    uninvoiced, read_later, held = await _charged(database, scope, day)
    for invoice in await load_invoices(database, scope):
        for each in invoice.classes if invoice.issued_on <= day else ():
            uninvoiced[invoice.network, each.tariff_class, invoice.retailer] -= each.amount_cents
    estimated: Sums = Counter()
    estimated_mj: Sums = Counter()
    for earned in (each for each in unread if scope.takes(each.network, each.retailer)):
        key = earned.network, earned.tariff_class, earned.retailer
        estimated[key] += earned.amount_cents
        estimated_mj[key] += earned.energy_mj
    parts = uninvoiced, read_later, estimated, estimated_mj
    keys = sorted({key for part in parts for key in part if part[key]})
    unpriced = f"The figures leave out {held:,} of the charges, which billing could not price."
    return Accrual(
        day=day,
        rows=[_row(key, *(part[key] for part in parts)) for key in keys],
        total=_row(("", "Total", ""), *(part.total() for part in parts)),
        warnings=[unpriced] if held else [],
    )


async def beyond_the_ledger(
    database: AsyncConnection, scope: Scope, day: date, unread: Iterable[Earned]
) -> Counter[tuple[str, str]]:
    """What a journal adds to the charges that had ended by a day, by network and account."""
    income: Counter[tuple[str, str]] = Counter()
    for (network, heading, _), cents in (await _charged(database, scope, day))[1].items():
        income[network, income_account(heading)] += cents
    for each in unread:
        if scope.takes(each.network, each.retailer):
            income[each.network, income_account(each.tariff_class)] += each.amount_cents
    return income


async def _charged(database: AsyncConnection, scope: Scope, day: date) -> tuple[Sums, Sums, int]:
    """Returns the charges that had ended, the share of those that had begun, and a count held."""
    c = charges.c
    days, passed = c.last_day - c.first_day + 1, day - c.first_day + 1
    share = func.div(2 * c.amount_cents * passed + days, 2 * days)
    alike = c.network, c.retailer, c.family, c.tariff_class
    query = select(
        *alike,
        func.sum(c.amount_cents).filter(c.last_day <= day),
        func.sum(share).filter(c.last_day > day),
        func.count(c.held),
    )
    query = query.where(live(charges, scope.as_at), c.first_day <= day).group_by(*alike)
    ended: Sums = Counter()
    begun: Sums = Counter()
    held = 0
    for network, retailer, family, name, whole, part, unpriced in await database.execute(query):
        if scope.takes(network, retailer):
            key = network, OF_FAMILY[family].heading or name, retailer
            ended[key] += int(whole or 0)
            begun[key] += int(part or 0)
            held += unpriced
    return ended, begun, held


def _row(
    key: tuple[str, str, str], uninvoiced: int, read_later: int, estimated: int, energy_mj: int
) -> AccrualRow:
    return AccrualRow(
        network=key[0],
        tariff_class=key[1],
        retailer=key[2],
        uninvoiced=dollars(uninvoiced),
        read_later=dollars(read_later),
        estimated=dollars(estimated),
        estimated_gj=gigajoules(energy_mj),
        total=dollars(uninvoiced + read_later + estimated),
    )
