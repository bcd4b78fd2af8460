"""Reads the pass-through projection."""

from collections import Counter
from collections.abc import Collection, Sequence
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import ColumnElement, and_, or_, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts import claims
from haulage_contracts.api.passthrough import Adjustment
from haulage_contracts.envelope import Message
from haulage_contracts.indices import AdjustmentFixed, FixAdjustment, IndexValue, RecordIndices
from haulage_contracts.pricing import PricingNoted
from haulage_passthrough.decisions import INPUTS, PassthroughDecider
from haulage_passthrough.state import Register
from haulage_passthrough.tables import (
    adjustments,
    arrangements,
    claim_events,
    index_values,
    pricings,
)
from haulage_regulation.indices.series import SERIES
from haulage_regulation.indices.values import Indices
from haulage_runtime.store.tables import recorded_by
from haulage_runtime.stream import Input

_CLAIM_EVENTS = {event.TYPE: event for event in claims.EVENTS}
_DAILY = [name for name, series in SERIES.items() if series.scope in ("station", "network")]


class Step(NamedTuple):
    event: Message
    recorded_at: datetime
    by: str | None


async def open_decider(
    database: AsyncConnection, _: int, inputs: Sequence[Input]
) -> PassthroughDecider:
    commands = [each.data for each in inputs if isinstance(each.data, INPUTS)]
    if not commands:
        return PassthroughDecider(Register())
    if all(isinstance(command, RecordIndices) for command in commands):
        register = Register(added=await load_added(database))
    else:
        register = await load_register(database)
    years = {year for command in commands for year in weather_years(command)}
    register.indices = await load_indices(database, years)
    return PassthroughDecider(register)


def weather_years(command: Message) -> list[int]:
    """The calendar years whose temperatures a command may need."""
    match command:
        case RecordIndices():
            periods, reach = [v.period for v in command.values if v.series in _DAILY], [0]
        case FixAdjustment():
            periods, reach = [command.year], [-2, -1]
        case _:
            return []
    return [int(text[:4]) + step for text in periods if text[:4].isdecimal() for step in reach]


async def load_register(database: AsyncConnection, as_at: datetime | None = None) -> Register:
    """Loads everything that the service knows, except the recorded indices."""
    register = Register(added=await load_added(database, as_at))
    for step in await claim_steps(database, None, as_at):
        register.apply(step.event, step.by)
    for each in await fixed_adjustments(database, as_at):
        register.apply(each.adjustment)
    query = select(pricings.c.data).where(recorded_by(pricings, as_at))
    for data in await database.scalars(query.order_by(pricings.c.sequence)):
        register.apply(PricingNoted.model_validate_json(data))
    return register


async def load_added(database: AsyncConnection, as_at: datetime | None = None) -> dict[str, str]:
    query = select(arrangements).where(recorded_by(arrangements, as_at))
    rows = await database.execute(query.order_by(arrangements.c.sequence))
    return {row.name: row.text for row in rows}


async def claim_steps(
    database: AsyncConnection, claim: str | None, as_at: datetime | None
) -> list[Step]:
    query = select(claim_events).where(recorded_by(claim_events, as_at))
    if claim is not None:
        query = query.where(claim_events.c.claim == claim)
    return [
        Step(_CLAIM_EVENTS[row.type].model_validate_json(row.data), row.recorded_at, row.by)
        for row in await database.execute(query.order_by(claim_events.c.sequence))
    ]


async def fixed_adjustments(database: AsyncConnection, as_at: datetime | None) -> list[Adjustment]:
    """Loads the latest revision of each year's adjustment."""
    query = select(adjustments).where(recorded_by(adjustments, as_at))
    revisions: Counter[tuple[str, str]] = Counter()
    latest = {}
    for row in await database.execute(query.order_by(adjustments.c.sequence)):
        fixed = AdjustmentFixed.model_validate_json(row.data)
        revisions[key := (fixed.arrangement, fixed.year)] += 1
        latest[key] = Adjustment(
            revision=revisions[key], recorded_at=row.recorded_at, by=row.by, adjustment=fixed
        )
    return [latest[key] for key in sorted(latest)]


async def load_indices(
    database: AsyncConnection, weather_in: Collection[int], as_at: datetime | None = None
) -> Indices:
    """Loads every index, but the temperatures only for the range of the given years."""
    series, period = index_values.c.series, index_values.c.period
    wanted: ColumnElement[bool] = series.in_(SERIES.keys() - _DAILY)
    if weather_in:
        # Not BETWEEN, whose bounds PostgreSQL will not take with a collation.
        days = period >= f"{min(weather_in):04}-01-01", period <= f"{max(weather_in):04}-12-31"
        wanted = or_(wanted, and_(series.in_(_DAILY), *days))
    query = select(index_values).where(wanted, recorded_by(index_values, as_at))
    indices = Indices()
    for row in await database.execute(query.order_by(index_values.c.sequence)):
        value = IndexValue(series=row.series, scope=row.scope, period=row.period, value=row.value)
        indices.put(value, row.calculated_at)
    return indices
