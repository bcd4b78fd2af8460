"""Brings shippers' usage into line with what has been recorded, a bounded step at a time.

Days come first, so months are revised only when metering has caught up with what is arriving.
"""

from collections.abc import Iterable, Sequence
from datetime import date
from itertools import accumulate, islice
from typing import NamedTuple

from sqlalchemy import func, or_, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.envelope import Message
from haulage_contracts.flows import ShipperDay
from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.shippers import (
    Charges,
    FlowsTotalled,
    PeriodRevised,
    ShipperAmended,
    ShipperRecorded,
    ZonesNoted,
)
from haulage_metering.transmission import state
from haulage_metering.transmission.interest import EVERY_DAY, interest_usage
from haulage_metering.transmission.revisions import revisions
from haulage_metering.transmission.tables import backlog, zone_notes
from haulage_metering.transmission.totals import total_day
from haulage_metering.transmission.usages import (
    Wanted,
    YearFacts,
    month_usage,
    peak_period,
    year_usage,
)
from haulage_metering.transmission.zones import Zones
from haulage_rating.transmission import peak_days
from haulage_runtime.stream import Chore

DAYS_A_STEP = 500
FLOWS_A_STEP = 5000
SHIPPERS_A_STEP = 50


class _Due(NamedTuple):
    day: date
    shipper: str
    changes: int
    size: int


async def _step(database: AsyncConnection, partition: int) -> Sequence[Message]:
    zones = await state.load_zones(database, partition)
    if days := await _due(database, partition, "day", DAYS_A_STEP):
        return await _total(database, zones, days)
    for due in await _due(database, partition, "withdrawal", 1):
        month = Period.month_of(due.day)
        totals = [(t.day, t.left_out) for t in await state.load_totals(database, _days(month))]
        wanted = month_usage(zones, totals, await state.load_dated(database, "assignment", month))
        return await _revise(database, "withdrawal", month, wanted, due.changes)
    for due in await _due(database, partition, "injection", 1):
        wanted = year_usage(zones, await _year_facts(database, due.day.year))
        return await _revise(database, "injection", _year(due.day.year), wanted, due.changes)
    for due in await _due(database, partition, "interest", 1):
        owed = interest_usage(await state.load_dated(database, "interest", EVERY_DAY))
        return await _revise(database, "interest", EVERY_DAY, owed, due.changes)
    return []


async def _due(database: AsyncConnection, partition: int, work: str, limit: int) -> list[_Due]:
    """What has changed, or was last done before the zones did."""
    c, notes = backlog.c, zone_notes.c
    placed = select(func.max(notes.sequence)).where(
        notes.partition == partition, notes.places_again
    )
    query = select(c.day, c.shipper, c.changes, c.size).where(
        c.partition == partition,
        c.work == work,
        or_(c.changes > 0, c.sequence < placed.scalar_subquery()),
    )
    rows = await database.execute(query.order_by(c.day, c.shipper).limit(limit))
    return [_Due._make(row) for row in rows]


async def _total(database: AsyncConnection, zones: Zones, due: list[_Due]) -> list[Message]:
    fitting = sum(flows <= FLOWS_A_STEP for flows in accumulate(row.size for row in due))
    changes = {(row.day, row.shipper): row.changes for row in due[: max(fitting, 1)]}
    events: list[Message] = []
    for key, records in (await state.load_flows(database, changes)).items():
        if not records:
            nothing = ShipperDay(gas_day=key[0], shipper=key[1])
            events.append(FlowsTotalled(day=nothing, changes=changes[key], vacant=True))
            continue
        day, left_out = total_day(zones.on(key[0]), records)
        events.append(FlowsTotalled(day=day, left_out=left_out, changes=changes[key]))
    return events


async def _year_facts(database: AsyncConnection, year: int) -> YearFacts:
    season = peak_period(year)
    volumes = await state.load_dated(database, "volume", _year(year))
    peaks = peak_days((t.day for t in await state.load_totals(database, _days(season))), year)
    on_peak = {day for days in peaks.values() for day in days}
    last_year = await state.load_totals(database, _days(_year(year - 1)) if volumes else ())
    rest_of_year = Period(season.last_day, _year(year).last_day)
    return YearFacts(
        year=year,
        volumes=volumes,
        last_year=(total.day for total in last_year),
        peaks=peaks,
        days=[total.day for total in await state.load_totals(database, on_peak)],
        notices=await state.load_dated(database, "assignment", season),
        is_peak_period_over=await state.has_totals(database, rest_of_year),
    )


async def _revise(
    database: AsyncConnection,
    charges: Charges,
    period: Period,
    wanted: Iterable[Wanted],
    changes: int,
) -> list[Message]:
    """If shippers are left over, the period stays due and the next step finds them."""
    standing = await state.load_covers(database, charges, period)
    needed = revisions(charges, wanted, standing, await state.load_last_numbers(database))
    events: list[Message] = list(islice(needed, SHIPPERS_A_STEP))
    if len(events) < SHIPPERS_A_STEP:
        events.append(PeriodRevised(charges=charges, first_day=period.first_day, changes=changes))
    return events


def _year(year: int) -> Period:
    return Period(date(year, 1, 1), date(year, 12, 31))


def _days(period: Period) -> list[date]:
    return [period.first_day + number * ONE_DAY for number in range(period.days)]


REVISE_SHIPPERS = Chore(after=(ShipperRecorded, ShipperAmended, ZonesNoted), step=_step)
