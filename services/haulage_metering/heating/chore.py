"""After heating values are noted, converts again the reads that they reach, in bounded steps."""

from collections.abc import Sequence

from sqlalchemy import func, select, text
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.envelope import Message
from haulage_contracts.heating_values import ConversionAdvanced
from haulage_metering.decisions import convert_again
from haulage_metering.heating.projection import conversion_steps, heating_values
from haulage_metering.state import load_points

POINTS_A_STEP = 500

# A value carries on to later days, and it can free a read that ended since the value before it.
_REACHED = text("""
WITH changed AS (
    SELECT zone, min(day) AS day FROM heating_values
    WHERE partition = :partition AND sequence > :after AND sequence <= :up_to GROUP BY zone
), since AS (
    SELECT zone, coalesce((
        SELECT max(day) FROM heating_values h
        WHERE h.partition = :partition AND h.zone = changed.zone AND h.day < changed.day
          AND NOT EXISTS (
              SELECT FROM heating_values t
              WHERE (t.partition, t.zone, t.day) = (h.partition, h.zone, h.day) AND t.value IS NULL
          )
    ), '-infinity') AS day FROM changed
)
SELECT DISTINCT p.mirn FROM records p JOIN since ON since.zone = p.hv_zone
WHERE p.hv_zone IS NOT NULL AND p.partition = :partition AND p.mirn > :mirn AND EXISTS (
    SELECT FROM records r WHERE r.mirn = p.mirn AND r.energy_mj IS NULL AND r.last_day > since.day
)
ORDER BY p.mirn LIMIT :most
""")


async def conversion_step(database: AsyncConnection, partition: int) -> Sequence[Message]:
    steps = select(conversion_steps).filter_by(partition=partition)
    last = (
        await database.execute(steps.order_by(conversion_steps.c.sequence.desc()).limit(1))
    ).first()
    if last and last.mirn:
        after, up_to = last.after, last.up_to
    else:
        noted = select(func.max(heating_values.c.sequence)).where(
            heating_values.c.partition == partition
        )
        after, up_to = last.up_to if last else 0, await database.scalar(noted) or 0
    if after == up_to:
        return []
    wanted = {"partition": partition, "after": after, "up_to": up_to, "most": POINTS_A_STEP}
    start = (last and last.mirn) or ""
    mirns = (await database.scalars(_REACHED, wanted | {"mirn": start})).all()
    points = await load_points(database, mirns, partition=partition)
    events = filter(None, (convert_again(points[mirn]) for mirn in mirns))
    reached = mirns[-1] if len(mirns) == POINTS_A_STEP else None
    return [*events, ConversionAdvanced(after=after, up_to=up_to, mirn=reached)]
