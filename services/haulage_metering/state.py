"""Loads points' histories. Every read passes through here, so it goes straight to the driver."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import datetime

from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.submissions import PointSubmitted, Submission
from haulage_metering.decisions import MeteringDecider
from haulage_metering.heating.projection import load_heating_values
from haulage_metering.heating.values import HeatingValues
from haulage_metering.points.point import Point
from haulage_metering.points.records import Cover, Record
from haulage_metering.points.standing_data import change_of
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
    database: AsyncConnection, partition: int, inputs: Sequence[Input]
) -> MeteringDecider:
    sent = [given.data for given in inputs if isinstance(given.data, Submission)]
    zones = {zone for e in sent if type(e) is PointSubmitted and (zone := e.standing.hv_zone)}
    histories = await load_records(database, {each.mirn for each in sent})
    heating = await load_heating_values(database, partition, zones | _zones_of(histories))
    return MeteringDecider(await _points(database, histories, heating, None), heating)


async def load_points(
    database: AsyncConnection,
    mirns: Collection[str],
    as_at: datetime | None = None,
    partition: int = 0,
) -> dict[str, Point]:
    """Once metering has caught up, every partition has noted the same heating values."""
    histories = await load_records(database, mirns, as_at)
    heating = await load_heating_values(database, partition, _zones_of(histories), as_at)
    return await _points(database, histories, heating, as_at)


async def _points(
    database: AsyncConnection,
    histories: dict[str, list[Record]],
    heating: HeatingValues,
    as_at: datetime | None,
) -> dict[str, Point]:
    covers: dict[str, list[Cover]] = defaultdict(list)
    for row in await (await driver(database)).fetch(_COVERS, list(histories), as_at):
        covers[row[0]].append(Cover._make(row[1:]))
    return {mirn: Point(history, covers[mirn], heating) for mirn, history in histories.items()}


def _zones_of(histories: dict[str, list[Record]]) -> set[str]:
    bodies = {r.body for history in histories.values() for r in history if r.kind == "point"}
    return {zone for body in bodies if body and (zone := change_of(body).standing.hv_zone)}


async def load_records(
    database: AsyncConnection, mirns: Collection[str], as_at: datetime | None = None
) -> dict[str, list[Record]]:
    histories: dict[str, list[Record]] = {mirn: [] for mirn in mirns}
    for row in await (await driver(database)).fetch(_RECORDS, list(mirns), as_at):
        histories[row[0]].append(Record._make(row))
    return histories
