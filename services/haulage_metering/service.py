"""Wires the metering service together."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.envelope import Message
from haulage_contracts.schedules import ScheduleDecided, SchedulePublished
from haulage_contracts.submissions import Submission
from haulage_contracts.topics import METERING_EVENTS, METERING_INBOX, TARIFFS_EVENTS
from haulage_metering.projection import project
from haulage_metering.routes import router
from haulage_metering.state import open_decider
from haulage_metering.tables import TABLES
from haulage_metering.transmission.chore import REVISE_SHIPPERS
from haulage_metering.transmission.state import open_shippers_decider
from haulage_runtime.stream import Decider, Input, Needs, Service, Stream


@dataclass(frozen=True)
class _BothDeciders:
    points: Decider
    shippers: Decider

    def decide(self, given: Input) -> Sequence[Message]:
        return (self.points if isinstance(given.data, Submission) else self.shippers).decide(given)


async def _open_deciders(
    database: AsyncConnection, partition: int, inputs: Sequence[Input]
) -> Decider:
    of_points = [given for given in inputs if isinstance(given.data, Submission)]
    points = await open_decider(database, partition, of_points)
    if len(of_points) == len(inputs):
        return points
    return _BothDeciders(points, await open_shippers_decider(database, partition, inputs))


METERING = Stream(
    METERING_EVENTS,
    METERING_INBOX,
    _open_deciders,
    project,
    follows=(TARIFFS_EVENTS,),
    chore=REVISE_SHIPPERS,
    needs=Needs((SchedulePublished, ScheduleDecided)),
)

SERVICE = Service(
    name="metering", streams=(METERING,), tables=TABLES, routes=router, projection_version=2
)
