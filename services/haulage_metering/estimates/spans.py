"""Loads the days on which each point can be charged. Points that are alike share a timeline."""

import asyncio
from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

import numpy as np
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.standing import Standing
from haulage_metering.points.amendments import Amended
from haulage_metering.points.timeline import Timeline, timeline_from, timeline_of
from haulage_metering.state import load_records
from haulage_rating import service_code
from haulage_rating.plans.bulk import Integers
from haulage_rating.schedule.fees import CONNECTS
from haulage_runtime.store.database import driver

_POINTS_AT_ONCE = 2000
_KNOWN = "recorded_at <= coalesce($1::timestamptz, 'infinity')"
# Neither a customer's reference nor the day of a point's only record makes it unlike the others.
_ALIKE = f"""
    WITH changes AS (
        SELECT mirn, calculated_at, fingerprint, count(*) OVER (PARTITION BY mirn) AS records,
            CASE WHEN customer IS NULL THEN body
                ELSE (body::jsonb #- '{{standing,customer}}')::text END AS body,
            substr(body, length('{{"first_day":"') + 1, 10) AS day
        FROM records WHERE kind = 'point' AND {_KNOWN}
    )
    SELECT ARRAY[replace(body, day, '1990-01-01') COLLATE "C"],
        string_agg(mirn, ''), string_agg(day, '')
    FROM changes WHERE records = 1 GROUP BY replace(body, day, '1990-01-01') COLLATE "C"
    UNION ALL
    SELECT bodies, string_agg(mirn, ''), NULL FROM (
        SELECT mirn, array_agg(body COLLATE "C" ORDER BY calculated_at, fingerprint) AS bodies
        FROM changes WHERE records > 1 GROUP BY mirn
    ) AS points GROUP BY bodies
"""
# An order may cut a point off, and an amendment may take back an order or standing data.
_AMENDED = f"""
    SELECT kind, body::jsonb ->> 'service', body LIKE '%"ends_charges":true%', array_agg(mirn)
    FROM records AS own WHERE kind IN ('order', 'withdrawal', 'restore') AND {_KNOWN} AND (
        kind = 'order' OR EXISTS (
            SELECT FROM records AS named
            WHERE named.mirn = own.mirn AND named.kind NOT IN ('read', 'reading')
                AND coalesce(own.body::jsonb -> 'records', own.body::jsonb -> 'record')
                    @> to_jsonb(named.number)
        )
    ) GROUP BY 1, 2, 3
"""
_EPOCH = date(1970, 1, 1).toordinal()


class Spans:
    """Runs of connected days, each with a network and a retailer."""

    def __init__(self) -> None:
        self.standings: dict[Standing, int] = {}
        """Each distinct standing, with its number."""
        self._parts = [np.zeros((4, 0), np.int64)]

    def add(self, sites: Integers, timeline: Timeline, first_days: Integers | None = None) -> None:
        for span in timeline.spans:
            if span.is_known and span.connected:
                standing = span.standing.model_copy(update={"customer": None})
                part = np.empty((4, len(sites)), np.int64)
                part[0], part[2] = sites, span.last_day.toordinal()
                part[1] = span.first_day.toordinal() if first_days is None else first_days
                part[3] = self.standings.setdefault(standing, len(self.standings))
                self._parts.append(part)

    def columns(self) -> Integers:
        """Returns the sites, first days, last days and standings, in order of site and day."""
        joined = np.concatenate(self._parts, axis=1)
        return joined[:, np.lexsort((joined[1], joined[0]))]


async def load_spans(database: AsyncConnection, as_at: datetime | None) -> Spans:
    connection, spans = await driver(database), Spans()
    apart: set[str] = set()
    for kind, service, ends_charges, mirns in await connection.fetch(_AMENDED, as_at):
        if kind != "order" or ends_charges or service_code(service) in CONNECTS:
            apart.update(mirns)
    listed = sorted(apart)
    for start in range(0, len(listed), _POINTS_AT_ONCE):
        histories = await load_records(database, listed[start : start + _POINTS_AT_ONCE], as_at)
        for mirn, history in histories.items():
            spans.add(_sites(mirn), timeline_of(Amended(history).records))
    alike = await connection.fetch(_ALIKE, as_at)
    await asyncio.to_thread(_add_alike, spans, alike, _sites("".join(listed)))
    return spans


def _add_alike(spans: Spans, groups: Sequence[Any], apart: Integers) -> None:
    every = _sites("".join(mirns for _, mirns, _ in groups))
    is_plain, start = ~np.isin(every, apart), 0
    for bodies, mirns, days in groups:
        rows = slice(start, start := start + len(mirns) // 10)
        first_days = None
        if days:
            dates = np.frombuffer(days.encode(), "S10").astype("datetime64[D]")
            first_days = dates.astype(np.int64)[is_plain[rows]] + _EPOCH
        spans.add(every[rows][is_plain[rows]], timeline_from(tuple(bodies), ()), first_days)


def _sites(mirns: str) -> Integers:
    """Reads MIRNs that have been joined, ten characters each, in base 36."""
    letters = np.frombuffer(mirns.encode(), np.uint8).reshape(-1, 10)
    digits = np.where(letters >= ord("A"), letters - np.uint8(55), letters - np.uint8(48))
    sites: Integers = digits @ 36 ** np.arange(9, -1, -1, dtype=np.int64)
    return sites
