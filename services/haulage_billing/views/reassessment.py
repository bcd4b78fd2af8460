"""Finds the accounts whose charges today's rules would price differently."""

import asyncio
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Row, func, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.decisions import REASSESSED, rebill
from haulage_billing.ledger.state import stored_charge
from haulage_billing.ledger.versions import KnownVersions, load_known_versions
from haulage_billing.tables import charges
from haulage_billing.views.queries import Selection
from haulage_contracts.api.reassessment import OutOfLine
from haulage_runtime.store.tables import live

CHARGES_A_PAGE = 5000


async def out_of_line(database: AsyncConnection, account: str | None, after: str) -> OutOfLine:
    """Rates a page of charges again. The page ends with the whole of its last account."""
    c = charges.c
    chosen = [live(charges), c.account > after, *Selection(account=account).conditions()]
    total = None if after else await database.scalar(select(func.count()).where(*chosen))
    edge = select(c.account).where(*chosen).order_by(c.account).offset(CHARGES_A_PAGE).limit(1)
    if last := await database.scalar(edge):
        chosen.append(c.account <= last)
    rows = (await database.execute(select(c.account, c.body).where(*chosen))).all()
    known_versions = await load_known_versions(database)
    points, shippers = await asyncio.to_thread(_differing, rows, known_versions)
    return OutOfLine(points=points, shippers=shippers, looked_at=len(rows), total=total, next=last)


def _differing(
    rows: Sequence[Row[Any, Any]], versions: KnownVersions
) -> tuple[list[str], list[str]]:
    points, shippers = set(), set()
    for account, body in rows:
        if rebill(account, charge := stored_charge(body), versions, REASSESSED):
            if month := charge.usage.transmission:
                shippers.add(month.shipper)
            else:
                points.add(account)
    return sorted(points), sorted(shippers)
