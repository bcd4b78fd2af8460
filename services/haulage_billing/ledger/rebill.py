"""After a version is approved or set aside, walks the ledger in bounded steps and rebills."""

from collections.abc import Sequence
from datetime import date

from sqlalchemy import ColumnElement, and_, literal, select, tuple_
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.decisions import rebill
from haulage_billing.ledger.state import stored_charge
from haulage_billing.ledger.versions import load_known_versions
from haulage_billing.tables import charges, noted_versions, rebill_steps
from haulage_contracts.envelope import Message
from haulage_contracts.flows import FLOWS_NETWORK
from haulage_contracts.ledger import RebillAdvanced
from haulage_contracts.periods import Period
from haulage_runtime.store.tables import live

LOOKED_AT_A_STEP = 40_000
RATED_A_STEP = 1_000
SHIPPERS_MONTHS_A_STEP = 25

_KEY = charges.c.account, charges.c.usage


def touched_by(network: str, period: Period) -> ColumnElement[bool]:
    """Selects the charges that a version of these days may reprice."""
    first_day, last_day = period
    if network == FLOWS_NETWORK:  # A true-up is priced over the months before it too.
        last_day = date(last_day.year, 12, 31)
    c = charges.c
    return and_(c.network == network, c.first_day <= last_day, c.last_day >= first_day)


async def rebill_step(database: AsyncConnection, partition: int) -> Sequence[Message]:
    last = (
        await database.execute(
            select(rebill_steps)
            .where(rebill_steps.c.partition == partition)
            .order_by(rebill_steps.c.sequence.desc())
            .limit(1)
        )
    ).first()
    noted = (
        await database.execute(
            select(noted_versions)
            .where(
                noted_versions.c.partition == partition,
                noted_versions.c.standing.in_(["approved", "set-aside"]),
            )
            .where(noted_versions.c.sequence >= (last.note + last.finished if last else 0))
            .order_by(noted_versions.c.sequence)
            .limit(1)
        )
    ).first()
    if noted is None:
        return []
    start = (last.account, last.usage) if last and not last.finished else ("", 0)
    ahead = select(*_KEY).where(tuple_(*_KEY) > tuple_(*map(literal, start))).order_by(*_KEY)
    horizon = (await database.execute(ahead.offset(LOOKED_AT_A_STEP).limit(1))).first()
    most = SHIPPERS_MONTHS_A_STEP if noted.network == FLOWS_NETWORK else RATED_A_STEP
    affected = ahead.add_columns(charges.c.body).where(
        charges.c.partition == partition,
        charges.c.sequence < noted.sequence,
        touched_by(noted.network, Period(noted.first_day, noted.last_day)),
        live(charges),
    )
    if horizon:
        affected = affected.where(tuple_(*_KEY) <= tuple_(*map(literal, horizon)))
    rows = (await database.execute(affected.limit(most))).all()

    known_versions = await load_known_versions(database, partition)
    why = f"{noted.version} {noted.standing.replace('-', ' ')}"
    posted = [rebill(row.account, stored_charge(row.body), known_versions, why) for row in rows]
    reached = rows[-1] if len(rows) == most else horizon
    account, usage = (reached.account, reached.usage) if reached else start
    step = RebillAdvanced(note=noted.sequence, account=account, usage=usage, finished=not reached)
    return [*filter(None, posted), step]
