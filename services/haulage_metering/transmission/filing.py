"""Loads shippers' records with the amendments that bear on them."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import UTC, datetime
from typing import Any

from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.periods import Period
from haulage_metering.transmission.amendments import Amendment, Amendments
from haulage_metering.transmission.records import KINDS, Record, Slot
from haulage_metering.transmission.register import Register
from haulage_runtime.store.database import driver

_NOW = datetime.max.replace(tzinfo=UTC)

# OFFSET 0 keeps each of these to one look-up a key, whatever a young table's statistics say.
_IN_SLOTS = """
    SELECT w.kind, r.body, r.calculated_at, r.number
    FROM unnest($2::text[], $3::date[], $4::text[], $5::text[]) AS w (kind, day, shipper, mirn),
    LATERAL (
        SELECT body, calculated_at, number FROM shipper_records
        WHERE kind = w.kind AND day = w.day AND shipper = w.shipper AND mirn = w.mirn
            AND recorded_at <= $1 OFFSET 0
    ) AS r
"""
_ON_DAYS = """
    SELECT w.kind, r.body, r.calculated_at, r.number
    FROM unnest($2::text[], $3::date[], $4::text[]) AS w (kind, day, shipper),
    LATERAL (
        SELECT body, calculated_at, number FROM shipper_records
        WHERE kind = w.kind AND day = w.day AND shipper = w.shipper AND recorded_at <= $1 OFFSET 0
    ) AS r
"""
_IN_PERIOD = """
    SELECT kind, body, calculated_at, number FROM shipper_records
    WHERE kind = $1 AND day BETWEEN $2 AND $3
"""
_AMENDING = """
    SELECT a.* FROM unnest($1::bigint[]) AS w (number), LATERAL (
        SELECT number, action, shipper, calculated_at, target FROM shipper_amendments
        WHERE {column} = w.number AND recorded_at <= $2 OFFSET 0
    ) AS a
"""
_DAYS_OF = """
    SELECT DISTINCT kind, day, shipper FROM shipper_records
    WHERE number = ANY($1) AND kind = ANY($2)
"""
_SHIPPERS = "SELECT DISTINCT shipper FROM shipper_codes"
_LAST_NUMBER = "SELECT coalesce(max(number), 0) FROM shipper_records"


async def load_register(
    database: AsyncConnection,
    slots: Collection[Slot],
    amended: Collection[int] = (),
    as_at: datetime | None = None,
) -> Register:
    """Loads the rivals of some slots, and all that amending some records could change."""
    links = await _follow(database, "number", amended, as_at)
    named = {*amended, *(link["target"] for link in links)}
    days = {slot[:3] for slot in slots if not slot.mirn}
    if named:
        days |= set(map(tuple, await fetch(database, _DAYS_OF, list(named), list(KINDS))))
    meters = {s._replace(mirn=m) for s in slots if s[:3] not in days for m in (s.mirn, "")}
    records = await _load(database, _ON_DAYS, days, as_at)
    records += await _load(database, _IN_SLOTS, meters, as_at)
    links += await _follow(database, "target", named | {each.number for each in records}, as_at)
    shippers = [code for (code,) in await fetch(database, _SHIPPERS)]
    [(last_number,)] = await fetch(database, _LAST_NUMBER)
    return Register(records, _amendments(links), shippers, last_number)


async def load_days(database: AsyncConnection, days: Collection[Any]) -> list[Record[Any]]:
    """What is not withdrawn, for each kind, day and shipper."""
    return await _amended(database, await _load(database, _ON_DAYS, days, None))


async def load_period(database: AsyncConnection, kind: str, days: Period) -> list[Record[Any]]:
    """What is not withdrawn, of one kind, in a period."""
    return await _amended(database, _records(await fetch(database, _IN_PERIOD, kind, *days)))


async def load_amendments(
    database: AsyncConnection, numbers: Collection[int], as_at: datetime | None = None
) -> Amendments:
    return _amendments(await _follow(database, "target", numbers, as_at))


async def fetch(database: AsyncConnection, query: str, *arguments: object) -> list[Any]:
    """Every flow passes through here, so it uses the driver."""
    rows: list[Any] = await (await driver(database)).fetch(query, *arguments)
    return rows


async def _amended(database: AsyncConnection, records: list[Record[Any]]) -> list[Record[Any]]:
    return (await load_amendments(database, [each.number for each in records])).applied(records)


async def _load(
    database: AsyncConnection, query: str, keys: Collection[Any], as_at: datetime | None
) -> list[Record[Any]]:
    if not keys:
        return []
    return _records(await fetch(database, query, as_at or _NOW, *zip(*keys, strict=True)))


def _records(rows: Iterable[Any]) -> list[Record[Any]]:
    return [Record(KINDS[kind].model_validate_json(body), *rest) for kind, body, *rest in rows]


async def _follow(
    database: AsyncConnection, column: str, numbers: Collection[int], as_at: datetime | None
) -> list[Any]:
    """By `target`, what amends these at any remove. By `number`, what they amend."""
    query, onward = _AMENDING.format(column=column), "number" if column == "target" else "target"
    links: list[Any] = []
    seen = set(numbers)
    while numbers:
        links += (found := await fetch(database, query, list(numbers), as_at or _NOW))
        numbers = {link[onward] for link in found} - seen
        seen |= numbers
    return links


def _amendments(links: Iterable[Any]) -> Amendments:
    targets: dict[tuple[Any, ...], set[int]] = defaultdict(set)
    for *amendment, target in links:
        targets[tuple(amendment)].add(target)
    return Amendments(Amendment._make((*each, found)) for each, found in targets.items())
