"""Reads parties and market codes. There are few, so they are loaded whole."""

from datetime import datetime
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.statements.parties.projection import party_records
from haulage_billing.statements.parties.register import Parties
from haulage_contracts.api.billing import MarketCode
from haulage_contracts.parties import RecordMarketCode, RecordParty
from haulage_rating.spelling import folded
from haulage_runtime.store.tables import recorded_by

Fact = RecordParty | RecordMarketCode


class Filed(NamedTuple):
    record: int
    fact: Fact
    import_id: str | None = None
    counts: bool = True
    """It has not been withdrawn."""


async def load_filed(database: AsyncConnection, as_at: datetime | None = None) -> list[Filed]:
    query = select(party_records).where(recorded_by(party_records, as_at))
    filed = []
    for row in await database.execute(query.order_by(party_records.c.record)):
        model: type[Fact] = RecordParty if row.type == RecordParty.TYPE else RecordMarketCode
        counts = row.ended_at is None or (as_at is not None and row.ended_at > as_at)
        filed.append(Filed(row.record, model.model_validate_json(row.body), row.import_id, counts))
    return filed


async def load_parties(database: AsyncConnection, as_at: datetime | None = None) -> Parties:
    facts = (each.fact for each in await load_filed(database, as_at) if each.counts)
    return Parties(fact for fact in facts if isinstance(fact, RecordParty))


async def load_market_codes(
    database: AsyncConnection, as_at: datetime | None = None
) -> list[MarketCode]:
    """The latest for each class and service, however its name was spelt."""
    facts = (each.fact for each in await load_filed(database, as_at) if each.counts)
    latest = {(f.network, f.kind, folded(f.name)): f for f in facts if type(f) is RecordMarketCode}
    return [MarketCode.model_validate(dict(latest[key])) for key in sorted(latest)]
