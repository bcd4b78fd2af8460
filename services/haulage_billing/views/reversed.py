"""What one source's submissions did, all told, to the charges that stood before them."""

from collections import defaultdict
from datetime import datetime

from sqlalchemy import and_, exists, func, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.kinds import VOLUME
from haulage_billing.ledger.lost_days import days_lost
from haulage_billing.ledger.projection import source_mark
from haulage_billing.tables import charges, reversals
from haulage_contracts.api.preview import LOST_SHOWN, LostDays, Reversed
from haulage_contracts.periods import Period
from haulage_contracts.values import dollars
from haulage_runtime.store.tables import recorded_by

_ACCOUNTS_A_QUERY = 5000


async def reversed_by(database: AsyncConnection, source: str, as_at: datetime | None) -> Reversed:
    """A charge that the source both made and reversed does not count."""
    mark, c, r, made = source_mark(source), charges.c, reversals.c, charges.alias().c
    its_own = exists().where(
        made.account == c.account,
        made.usage == c.usage,
        made.edition <= c.edition,
        made.source == mark,
    )
    same = and_(r.account == c.account, r.usage == c.usage, r.edition == c.edition)
    query = (
        select(c.account, c.first_day, c.last_day, c.family, c.amount_cents)
        .select_from(reversals.join(charges, same))
        .where(r.source == mark, recorded_by(reversals, as_at), c.held.is_(None), ~its_own)
    )
    rows = (await database.execute(query)).all()
    before: dict[str, list[Period]] = defaultdict(list)
    for row in rows:
        if row.family == VOLUME.family:
            before[row.account].append(Period(row.first_day, row.last_day))
    accounts = sorted(before)
    lost: list[tuple[str, Period]] = []
    for start in range(0, len(accounts), _ACCOUNTS_A_QUERY):
        some = accounts[start : start + _ACCOUNTS_A_QUERY]
        after = await _charged_afterwards(database, some, mark, as_at)
        lost += [(name, days) for name in some for days in days_lost(before[name], after[name])]
    return Reversed(
        charges_reversed=len(rows),
        reversed=dollars(-sum(row.amount_cents for row in rows)),
        lost_days=sum(days.days for _, days in lost),
        lost=[LostDays(account=name, **days._asdict()) for name, days in lost[:LOST_SHOWN]],
    )


async def _charged_afterwards(
    database: AsyncConnection, accounts: list[str], mark: int | None, as_at: datetime | None
) -> dict[str, list[Period]]:
    """Each account's priced days, as the source's last posting to that account left them."""
    c, r = charges.c, reversals.c
    last_reversal = (
        select(r.account, func.max(r.sequence).label("sequence"))
        .where(r.account.in_(accounts), r.source == mark, recorded_by(reversals, as_at))
        .group_by(r.account)
    )
    last = {row.account: row.sequence for row in await database.execute(last_reversal)}
    columns = c.account, c.first_day, c.last_day, c.held, c.source, c.sequence, c.ended_sequence
    query = select(*columns).where(
        c.account.in_(accounts), c.family == VOLUME.family, recorded_by(charges, as_at)
    )
    rows = (await database.execute(query)).all()
    for row in rows:
        if row.source == mark:
            last[row.account] = max(last[row.account], row.sequence)
    found: dict[str, list[Period]] = defaultdict(list)
    for row in rows:
        then = last[row.account]
        if row.held is None and row.sequence <= then < (row.ended_sequence or then + 1):
            found[row.account].append(Period(row.first_day, row.last_day))
    return found
