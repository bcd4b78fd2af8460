"""Finds the points whose records today's rules would turn into other usage or holds."""

import asyncio

from sqlalchemy import func, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.api.reassessment import OutOfLine
from haulage_metering.state import load_points
from haulage_metering.tables import records

POINTS_A_PAGE = 1000


async def out_of_line(database: AsyncConnection, account: str | None, after: str) -> OutOfLine:
    c = records.c
    chosen = [c.number == 1, c.mirn > after, *([c.mirn == account.upper()] if account else [])]
    total = None if after else await database.scalar(select(func.count()).where(*chosen))
    page = select(c.mirn).where(*chosen).order_by(c.mirn).limit(POINTS_A_PAGE)
    mirns = (await database.scalars(page)).all()
    points = await load_points(database, mirns)
    found = await asyncio.to_thread(lambda: [m for m in mirns if points[m].is_out_of_line()])
    last = mirns[-1] if len(mirns) == POINTS_A_PAGE else None
    return OutOfLine(points=found, looked_at=len(mirns), total=total, next=last)
