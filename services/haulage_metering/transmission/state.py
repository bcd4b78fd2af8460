"""Loads what is known of shippers."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date, datetime
from typing import Any

from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.amendments import RestoreShipperRecord, WithdrawShipperRecords
from haulage_contracts.flows import FlowSubmitted, TransmissionSubmission
from haulage_contracts.periods import Period
from haulage_contracts.shippers import Charges, FlowsTotalled
from haulage_metering.transmission.decisions import ShippersDecider
from haulage_metering.transmission.filing import fetch, load_days, load_period, load_register
from haulage_metering.transmission.records import Record, Slot, slot_of
from haulage_metering.transmission.revisions import Cover
from haulage_metering.transmission.zones import Zones
from haulage_runtime.stream import Input

_NOTES = """
    SELECT standing, text FROM zone_notes
    WHERE partition = $1 AND recorded_at <= coalesce($2, recorded_at) ORDER BY sequence
"""
_TOTALS = """
    SELECT body FROM (
        SELECT DISTINCT ON (day, shipper) body, is_vacant FROM shipper_days WHERE day = ANY($1)
        ORDER BY day DESC, shipper DESC, sequence DESC
    ) AS latest WHERE NOT is_vacant
"""
_HAS_TOTALS = """
    SELECT EXISTS (SELECT FROM (
        SELECT DISTINCT ON (day, shipper) is_vacant FROM shipper_days WHERE day BETWEEN $1 AND $2
        ORDER BY day DESC, shipper DESC, sequence DESC
    ) AS latest WHERE NOT is_vacant)
"""
_COVERS = """
    SELECT account, number, fingerprint, cause IS NOT NULL FROM shipper_coverage
    WHERE charges = $1 AND first_day BETWEEN $2 AND $3 AND ended_at IS NULL
    ORDER BY account, number
"""
_LAST_NUMBERS = "SELECT account, max(number) FROM shipper_coverage GROUP BY account"


async def open_shippers_decider(
    database: AsyncConnection, partition: int, inputs: Sequence[Input]
) -> ShippersDecider:
    slots: set[Slot] = set()
    amended: set[int] = set()
    may_amend = False
    for given in inputs:
        match sent := given.data:
            case TransmissionSubmission():
                slots.add(slot_of(sent))
                may_amend |= bool(sent.restore)
            case WithdrawShipperRecords():
                amended.update(sent.records)
            case RestoreShipperRecord():
                amended.add(sent.record)
    if amended or may_amend:
        # It takes all of a day's flows to tell whether an amendment leaves the day with none.
        slots = {slot._replace(mirn="") for slot in slots}
    register = await load_register(database, slots, amended)
    return ShippersDecider(await load_zones(database, partition), register)


async def load_zones(
    database: AsyncConnection, partition: int, as_at: datetime | None = None
) -> Zones:
    return Zones(await fetch(database, _NOTES, partition, as_at))


async def load_flows(
    database: AsyncConnection, days: Collection[tuple[date, str]]
) -> dict[tuple[date, str], list[Record[FlowSubmitted]]]:
    """What is not withdrawn, for each day and shipper."""
    flows: dict[tuple[date, str], list[Record[FlowSubmitted]]] = {key: [] for key in days}
    for record in await load_days(database, [("flow", *key) for key in days]):
        flows[record.sent.gas_day, record.sent.shipper].append(record)
    return flows


async def load_dated(database: AsyncConnection, kind: str, period: Period) -> list[Any]:
    """Notices, volumes or interest that are not withdrawn, each with the time that ranks it."""
    return [record.dated() for record in await load_period(database, kind, period)]


async def load_totals(database: AsyncConnection, days: Collection[date]) -> Iterator[FlowsTotalled]:
    """Every shipper's. Each is parsed as it is taken, so a year's are never all held as objects."""
    rows = await fetch(database, _TOTALS, list(days))
    return (FlowsTotalled.model_validate_json(body) for (body,) in rows)


async def has_totals(database: AsyncConnection, period: Period) -> bool:
    [(found,)] = await fetch(database, _HAS_TOTALS, *period)
    return bool(found)


async def load_covers(database: AsyncConnection, charges: Charges, period: Period) -> list[Cover]:
    return [Cover._make(row) for row in await fetch(database, _COVERS, charges, *period)]


async def load_last_numbers(database: AsyncConnection) -> dict[str, int]:
    return dict(await fetch(database, _LAST_NUMBERS))
