"""Finds what has to be withdrawn to take back an import of shippers' records."""

from collections import defaultdict
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.amendments import MAX_WITHDRAWN
from haulage_contracts.api.imports import Undoing
from haulage_metering.transmission.filing import load_amendments
from haulage_metering.transmission.tables import shipper_records
from haulage_runtime.store.tables import recorded_by


async def shipper_undoings(
    database: AsyncConnection, import_id: str, as_at: datetime | None
) -> list[Undoing]:
    """The import's records, restores and withdrawals that are not withdrawn, by shipper."""
    c = shipper_records.c
    query = select(c.shipper, c.number).where(
        c.import_id == import_id, recorded_by(shipper_records, as_at)
    )
    rows = (await database.execute(query.order_by(c.shipper, c.number))).all()
    amendments = await load_amendments(database, [row.number for row in rows], as_at)
    left: dict[str, list[int]] = defaultdict(list)
    for shipper, number in rows:
        if not amendments.withdrawal_of(number):
            left[shipper].append(number)
    return [
        Undoing(account=shipper, is_shipper=True, records=numbers[start : start + MAX_WITHDRAWN])
        for shipper, numbers in left.items()
        for start in range(0, len(numbers), MAX_WITHDRAWN)
    ]
