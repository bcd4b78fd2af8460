"""Wires the tariffs service together."""

from collections.abc import Sequence
from dataclasses import dataclass

from fastapi import APIRouter
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts import topics
from haulage_contracts.envelope import Message
from haulage_contracts.indices import AdjustmentFixed, ArrangementAdded
from haulage_contracts.quantities import QuantitiesStated
from haulage_contracts.variations import AdvanceTariffClock
from haulage_runtime.clock import clock
from haulage_runtime.stream import Decider, Input, Needs, Service, Stream
from haulage_tariffs.heating_values import decisions as heating
from haulage_tariffs.heating_values import routes as heating_routes
from haulage_tariffs.projection import project
from haulage_tariffs.queries import open_decider
from haulage_tariffs.routes import router
from haulage_tariffs.tables import TABLES


@dataclass(frozen=True)
class _BySubject:
    prices: Decider
    heating_values: Decider

    def decide(self, given: Input) -> Sequence[Message]:
        is_of_heating = isinstance(given.data, heating.MESSAGES)
        return (self.heating_values if is_of_heating else self.prices).decide(given)


async def _open_deciders(
    database: AsyncConnection, partition: int, inputs: Sequence[Input]
) -> Decider:
    prices = await open_decider(database, partition, inputs)
    return _BySubject(prices, await heating.open_heating_values(database, inputs))


ROUTES = APIRouter()
ROUTES.include_router(router)
ROUTES.include_router(heating_routes.router)

STREAM = Stream(
    topics.TARIFFS_EVENTS,
    topics.TARIFFS_INBOX,
    _open_deciders,
    project,
    follows=(topics.PASSTHROUGH_EVENTS, topics.BILLING_STATEMENTS),
    needs=Needs((AdjustmentFixed, ArrangementAdded, QuantitiesStated)),
)

SERVICE = Service(
    name="tariffs",
    streams=(STREAM,),
    tables=TABLES,
    routes=ROUTES,
    background=(clock("tariffs", lambda day: AdvanceTariffClock(day=day)),),
)
