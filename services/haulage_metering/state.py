"""Loads points' histories. Every read passes through here, so it goes straight to the driver."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import datetime

from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_metering.decisions import MeteringDecider
from haulage_metering.points.point import Point
from haulage_metering.points.records import Cover, Record
from haulage_runtime.store.database import driver
from haulage_runtime.stream import Input

_RECORDS = """
    SELECT mirn, number, kind, calculated_at, fingerprint, first_day, last_day, energy_mj,
        read_type, CASE WHEN energy_mj IS NULL THEN body END, received_at, has_own_time,
        import_id, line, meter, highest_hour_mj, rules, last_cover
    FROM records
    WHERE mirn = ANY($1) AND recorded_at <= coalesce($2::timestamptz, 'infinity')
    ORDER BY mirn, number
"""
_COVERS = """
    SELECT mirn, first_day, last_day, number, fingerprint, record, cause, service
    FROM coverage
    WHERE mirn = ANY($1) AND recorded_at <= coalesce($2::timestamptz, 'infinity')
        AND (ended_at IS NULL OR ended_at > $2)
"""


async def open_decider(
    database: AsyncConnection, _: int, inputs: Sequence[Input]
) -> MeteringDecider:
    mirns = {key for given in inputs if (key := given.data.key)}
    return MeteringDecider(await load_points(database, mirns))


async def load_points(
    database: AsyncConnection, mirns: Collection[str], as_at: datetime | None = None
) -> dict[str, Point]:
    histories = await load_records(database, mirns, as_at)
    covers: dict[str, list[Cover]] = defaultdict(list)
    for row in await (await driver(database)).fetch(_COVERS, list(mirns), as_at):
        covers[row[0]].append(Cover._make(row[1:]))
    return {mirn: Point(histories[mirn], covers[mirn]) for mirn in mirns}


async def load_records(
    database: AsyncConnection, mirns: Collection[str], as_at: datetime | None = None
) -> dict[str, list[Record]]:
    histories: dict[str, list[Record]] = {mirn: [] for mirn in mirns}
    for row in await (await driver(database)).fetch(_RECORDS, list(mirns), as_at):
        histories[row[0]].append(Record._make(row))
    return histories
