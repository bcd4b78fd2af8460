"""Loads what deciding one batch needs."""

from collections.abc import Sequence

from sqlalchemy import ARRAY, Integer, Text, any_, bindparam, func, literal, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.decisions import LedgerDecider, asks_to_reassess
from haulage_billing.ledger.versions import load_known_versions
from haulage_billing.tables import charges
from haulage_contracts import manual_charges
from haulage_contracts.cluster import partition_of
from haulage_contracts.ledger import Charge
from haulage_contracts.topics import BILLING_EVENTS
from haulage_contracts.usage import Revision
from haulage_runtime.store.checkpoints import load_checkpoints
from haulage_runtime.store.tables import live
from haulage_runtime.stream import Input

_WANTED = (
    func.unnest(bindparam("accounts", type_=ARRAY(Text)), bindparam("usages", type_=ARRAY(Integer)))
    .table_valued("account", "usage")
    .render_derived()
)
_LATEST = (
    select(charges.c.body)
    .where(charges.c.account == _WANTED.c.account, charges.c.usage == _WANTED.c.usage)
    .order_by(charges.c.edition.desc())
    .limit(1)
    .scalar_subquery()
)


async def open_decider(
    database: AsyncConnection, partition: int, inputs: Sequence[Input]
) -> LedgerDecider:
    revisions = [given.data for given in inputs if isinstance(given.data, Revision)]
    withdrawn = [(each.account, number) for each in revisions for number in each.withdrawn]
    known_versions = await load_known_versions(database, partition)
    reassessed = {each.account for each in revisions if asks_to_reassess(each)}
    found = [*await latest_charges(database, withdrawn), *await _live_of(database, reassessed)]
    partitions = 1
    if any(isinstance(each, manual_charges.EVENTS) for each in revisions):
        partitions = sum(c.topic == BILLING_EVENTS.name for c in await load_checkpoints(database))

    def is_own(account: str) -> bool:
        return partition_of(account, partitions) == partition

    return LedgerDecider(known_versions, found, set(withdrawn), reassessed, is_own)


async def _live_of(database: AsyncConnection, accounts: set[str]) -> list[tuple[str, Charge]]:
    if not accounts:
        return []
    chosen = charges.c.account == any_(literal(list(accounts), ARRAY(Text)))
    query = select(charges.c.account, charges.c.body).where(chosen, live(charges))
    return [(account, stored_charge(body)) for account, body in await database.execute(query)]


async def latest_charges(
    database: AsyncConnection, usages: Sequence[tuple[str, int]]
) -> list[tuple[str, Charge]]:
    """The latest edition for each account and usage that has one, with its account."""
    if not usages:
        return []
    accounts, numbers = zip(*usages, strict=True)
    wanted = {"accounts": accounts, "usages": numbers}
    rows = await database.execute(select(_WANTED.c.account, _LATEST), wanted)
    return [(account, stored_charge(body)) for account, body in rows if body]


def stored_charge(body: str) -> Charge:
    return Charge.model_validate_json(body)
