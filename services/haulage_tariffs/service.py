"""Wires the tariffs service together."""

from haulage_contracts import topics
from haulage_contracts.indices import AdjustmentFixed, ArrangementAdded
from haulage_contracts.quantities import QuantitiesStated
from haulage_contracts.variations import AdvanceTariffClock
from haulage_runtime.clock import clock
from haulage_runtime.stream import Needs, Service, Stream
from haulage_tariffs.projection import project
from haulage_tariffs.queries import open_decider
from haulage_tariffs.routes import router
from haulage_tariffs.tables import TABLES

STREAM = Stream(
    topics.TARIFFS_EVENTS,
    topics.TARIFFS_INBOX,
    open_decider,
    project,
    follows=(topics.PASSTHROUGH_EVENTS, topics.BILLING_STATEMENTS),
    needs=Needs((AdjustmentFixed, ArrangementAdded, QuantitiesStated)),
)

SERVICE = Service(
    name="tariffs",
    streams=(STREAM,),
    tables=TABLES,
    routes=router,
    background=(clock("tariffs", lambda day: AdvanceTariffClock(day=day)),),
)
