"""Loads what is known of shippers. Every flow passes through here, so it uses the driver."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from typing import Any

from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.flows import FlowSubmitted, TransmissionSubmission
from haulage_contracts.periods import Period
from haulage_contracts.shippers import Charges, FlowsTotalled
from haulage_metering.transmission.decisions import ShippersDecider
from haulage_metering.transmission.records import KINDS, Record, Slot, slot_of
from haulage_metering.transmission.revisions import Cover
from haulage_metering.transmission.zones import Zones
from haulage_runtime.store.database import driver
from haulage_runtime.stream import Input

_NOTES = "SELECT standing, text FROM zone_notes WHERE partition = $1 ORDER BY sequence"
# OFFSET 0 keeps each of these to one look-up a key, whatever a young table's statistics say.
_IN_SLOTS = """
    SELECT w.kind, w.day, w.shipper, w.mirn, r.body, r.calculated_at
    FROM unnest($1::text[], $2::date[], $3::text[], $4::text[]) AS w (kind, day, shipper, mirn),
    LATERAL (
        SELECT body, calculated_at FROM shipper_records
        WHERE kind = w.kind AND day = w.day AND shipper = w.shipper AND mirn = w.mirn OFFSET 0
    ) AS r
"""
_ON_DAYS = """
    SELECT w.day, w.shipper, r.body, r.calculated_at
    FROM unnest($1::date[], $2::text[]) AS w (day, shipper),
    LATERAL (
        SELECT body, calculated_at FROM shipper_records
        WHERE kind = 'flow' AND day = w.day AND shipper = w.shipper OFFSET 0
    ) AS r
"""
_IN_PERIOD = """
    SELECT body, calculated_at FROM shipper_records WHERE kind = $1 AND day BETWEEN $2 AND $3
"""
_TOTALS = """
    SELECT DISTINCT ON (day, shipper) body FROM shipper_days WHERE day = ANY($1)
    ORDER BY day DESC, shipper DESC, sequence DESC
"""
_HAS_TOTALS = "SELECT EXISTS (SELECT FROM shipper_days WHERE day BETWEEN $1 AND $2)"
_COVERS = """
    SELECT account, number, fingerprint, cause IS NOT NULL FROM shipper_coverage
    WHERE charges = $1 AND first_day BETWEEN $2 AND $3 AND ended_at IS NULL
    ORDER BY account, number
"""
_LAST_NUMBERS = "SELECT account, max(number) FROM shipper_coverage GROUP BY account"


async def open_shippers_decider(
    database: AsyncConnection, partition: int, inputs: Sequence[Input]
) -> ShippersDecider:
    sent = (given.data for given in inputs if isinstance(given.data, TransmissionSubmission))
    filed: dict[Slot, list[Record[Any]]] = {slot_of(each): [] for each in sent}
    if filed:
        for *slot, body, time in await _fetch(database, _IN_SLOTS, *zip(*filed, strict=True)):
            filed[Slot(*slot)].append(Record(KINDS[slot[0]].model_validate_json(body), time))
    return ShippersDecider(await load_zones(database, partition), filed)


async def load_zones(database: AsyncConnection, partition: int) -> Zones:
    return Zones(await _fetch(database, _NOTES, partition))


async def load_flows(
    database: AsyncConnection, days: Collection[tuple[date, str]]
) -> dict[tuple[date, str], list[Record[FlowSubmitted]]]:
    flows: dict[tuple[date, str], list[Record[FlowSubmitted]]] = defaultdict(list)
    for day, shipper, body, time in await _fetch(database, _ON_DAYS, *zip(*days, strict=True)):
        flows[day, shipper].append(Record(FlowSubmitted.model_validate_json(body), time))
    return flows


async def load_dated(database: AsyncConnection, kind: str, period: Period) -> list[Any]:
    """Notices, volumes or interest, each with the time that ranks it."""
    rows = await _fetch(database, _IN_PERIOD, kind, *period)
    return [Record(KINDS[kind].model_validate_json(body), time).dated() for body, time in rows]


async def load_totals(database: AsyncConnection, days: Collection[date]) -> Iterator[FlowsTotalled]:
    """Every shipper's. Each is parsed as it is taken, so a year's are never all held as objects."""
    rows = await _fetch(database, _TOTALS, list(days))
    return (FlowsTotalled.model_validate_json(body) for (body,) in rows)


async def has_totals(database: AsyncConnection, period: Period) -> bool:
    [(found,)] = await _fetch(database, _HAS_TOTALS, *period)
    return bool(found)


async def load_covers(database: AsyncConnection, charges: Charges, period: Period) -> list[Cover]:
    return [Cover._make(row) for row in await _fetch(database, _COVERS, charges, *period)]


async def load_last_numbers(database: AsyncConnection) -> dict[str, int]:
    return dict(await _fetch(database, _LAST_NUMBERS))


async def _fetch(database: AsyncConnection, query: str, *arguments: object) -> list[Any]:
    rows: list[Any] = await (await driver(database)).fetch(query, *arguments)
    return rows
