"""The cut of the ledger that a statement is made at."""

from collections.abc import Sequence

from sqlalchemy import text
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.topics import BILLING_EVENTS, BILLING_STATEMENTS
from haulage_runtime.faults import NotReady
from haulage_runtime.store.checkpoints import load_checkpoints

# By partition: how many decisions on versions it has learnt of, and how many it has rebilled for.
_REBILLS = text("""
SELECT count(*), count(*) FILTER (WHERE EXISTS (
    SELECT FROM rebill_steps s WHERE (s.partition, s.note) = (n.partition, n.sequence) AND finished
))
FROM noted_versions n WHERE standing IN ('approved', 'set-aside') GROUP BY partition
""")
_UNPOSTED = text("""
SELECT EXISTS (
    SELECT FROM manual_charges m LEFT JOIN charges c USING (account, usage)
    WHERE m.sequence <= :recorded AND c.account IS NULL
       OR m.ended_sequence <= :recorded AND c.ended_sequence IS NULL
)
""")


async def ledger_cut(database: AsyncConnection, last: Sequence[int]) -> tuple[int, ...]:
    """How far this snapshot has folded, which must be no earlier than the last statement's.

    Raises `NotReady` in the middle of a rebill, when the ledger is partly at the old prices.
    """
    found = await load_checkpoints(database)
    ledger = [each for each in found if each.topic == BILLING_EVENTS.name]
    cut = tuple(each.sequence for each in ledger)
    if not all(each.whole for each in ledger) or any(map(int.__lt__, cut, last)):
        raise NotReady("a statement is waiting for the ledger to catch up with its log")
    rebills = (await database.execute(_REBILLS)).all()
    if rebills and (len(rebills) < len(ledger) or len({n for row in rebills for n in row}) > 1):
        raise NotReady("a statement is waiting for a rebill to finish")
    [recorded] = [each.sequence for each in found if each.topic == BILLING_STATEMENTS.name]
    if await database.scalar(_UNPOSTED, {"recorded": recorded}):
        raise NotReady("a statement is waiting for the ledger to post a manual charge")
    return cut
