"""Reads the tariffs projection."""

from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.dialects.postgresql import distinct_on
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts import variations
from haulage_contracts.api.tariffs import StandingChange
from haulage_contracts.envelope import Message
from haulage_contracts.periods import Period
from haulage_runtime.store.tables import recorded_by
from haulage_runtime.stream import Input
from haulage_tariffs.decisions import TariffsDecider
from haulage_tariffs.schedules.register import Register, Registered
from haulage_tariffs.state import Records
from haulage_tariffs.tables import facts, statuses, variation_events, versions

_EVENTS = {event.TYPE: event for event in variations.EVENTS}


class Step(NamedTuple):
    event: Message
    recorded_at: datetime
    by: str | None


async def open_decider(database: AsyncConnection, _: int, __: Sequence[Input]) -> TariffsDecider:
    return TariffsDecider(await load_records(database))


async def load_records(database: AsyncConnection, as_at: datetime | None = None) -> Records:
    records, subject = (
        Records(await load_register(database, as_at)),
        (facts.c.type, facts.c.subject),
    )
    query = select(facts).where(recorded_by(facts, as_at)).ext(distinct_on(*subject))
    for row in await database.execute(query.order_by(*subject, facts.c.sequence.desc())):
        records.apply(_parsed(row.type, row.data), row.recorded_at, None)
    for step in await variation_steps(database, as_at):
        records.apply(*step)
    return records


async def variation_steps(database: AsyncConnection, as_at: datetime | None) -> list[Step]:
    query = select(variation_events).where(recorded_by(variation_events, as_at))
    rows = await database.execute(query.order_by(variation_events.c.sequence))
    return [Step(_parsed(row.type, row.data), row.recorded_at, row.by) for row in rows]


@lru_cache(maxsize=256)
def _parsed(type: str, data: str) -> Message:
    return _EVENTS[type].model_validate_json(data, extra="ignore")


async def load_register(database: AsyncConnection, as_at: datetime | None = None) -> Register:
    latest = (
        select(statuses)
        .where(recorded_by(statuses, as_at))
        .ext(distinct_on(statuses.c.version))
        .order_by(statuses.c.version, statuses.c.sequence.desc())
        .subquery()
    )
    query = (
        select(versions, latest.c.standing, latest.c.received_at.label("since"))
        .join(latest, latest.c.version == versions.c.version)
        .order_by(latest.c.sequence)
    )
    return Register(
        Registered(
            *(row.version, row.name, row.network, row.title),
            Period(row.first_day, row.last_day),
            *(row.text, row.standing, row.since),
        )
        for row in await database.execute(query)
    )


async def status_history(
    database: AsyncConnection, version: str, as_at: datetime | None
) -> list[StandingChange]:
    query = select(statuses).where(statuses.c.version == version, recorded_by(statuses, as_at))
    rows = await database.execute(query.order_by(statuses.c.sequence))
    return [StandingChange.model_validate(row) for row in rows.mappings()]
