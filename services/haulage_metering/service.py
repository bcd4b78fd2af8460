"""Wires the metering service together."""

from collections.abc import Sequence
from dataclasses import dataclass

from fastapi import APIRouter
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts import imports
from haulage_contracts.envelope import Message
from haulage_contracts.heating_values import HeatingValuesChanged, HeatingValuesNoted
from haulage_contracts.schedules import ScheduleDecided, SchedulePublished
from haulage_contracts.submissions import Submission
from haulage_contracts.topics import METERING_EVENTS, METERING_INBOX, TARIFFS_EVENTS
from haulage_metering import routes
from haulage_metering.estimates import routes as estimate_routes
from haulage_metering.heating.chore import conversion_step
from haulage_metering.imports import routes as import_routes
from haulage_metering.imports.decisions import open_imports_decider
from haulage_metering.projection import project
from haulage_metering.state import open_decider
from haulage_metering.tables import TABLES
from haulage_metering.transmission import routes as shipper_routes
from haulage_metering.transmission.chore import REVISE_SHIPPERS
from haulage_metering.transmission.state import open_shippers_decider
from haulage_runtime.stream import Chore, Decider, Input, Needs, Service, Stream


@dataclass(frozen=True)
class _BySubject:
    points: Decider
    imports: Decider
    shippers: Decider

    def decide(self, given: Input) -> Sequence[Message]:
        if isinstance(given.data, Submission | HeatingValuesChanged):
            return self.points.decide(given)
        is_of_an_import = isinstance(given.data, imports.COMMANDS)
        return (self.imports if is_of_an_import else self.shippers).decide(given)


async def _open_deciders(
    database: AsyncConnection, partition: int, inputs: Sequence[Input]
) -> Decider:
    of_points = [given for given in inputs if isinstance(given.data, Submission)]
    points = await open_decider(database, partition, of_points)
    if len(of_points) == len(inputs):
        return points
    shippers = await open_shippers_decider(database, partition, inputs)
    return _BySubject(points, await open_imports_decider(database, inputs), shippers)


async def _step(database: AsyncConnection, partition: int) -> Sequence[Message]:
    converted = await conversion_step(database, partition)
    return converted or await REVISE_SHIPPERS.step(database, partition)


ROUTES = APIRouter()
ROUTES.include_router(routes.router)
ROUTES.include_router(import_routes.router)
ROUTES.include_router(estimate_routes.router)
ROUTES.include_router(shipper_routes.router)

METERING = Stream(
    METERING_EVENTS,
    METERING_INBOX,
    _open_deciders,
    project,
    follows=(TARIFFS_EVENTS,),
    chore=Chore(after=(*REVISE_SHIPPERS.after, HeatingValuesNoted), step=_step),
    needs=Needs((SchedulePublished, ScheduleDecided, HeatingValuesChanged)),
)

SERVICE = Service(
    name="metering", streams=(METERING,), tables=TABLES, routes=ROUTES, projection_version=2
)
