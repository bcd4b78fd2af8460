"""Wires the pass-through service together."""

from haulage_contracts.claims import AdvanceClock
from haulage_contracts.pricing import YearPriced
from haulage_contracts.topics import PASSTHROUGH_EVENTS, PASSTHROUGH_INBOX, TARIFFS_EVENTS
from haulage_passthrough.projection import project
from haulage_passthrough.queries import open_decider
from haulage_passthrough.routes import router
from haulage_passthrough.tables import TABLES
from haulage_runtime.clock import clock
from haulage_runtime.stream import Needs, Service, Stream

STREAM = Stream(
    PASSTHROUGH_EVENTS,
    PASSTHROUGH_INBOX,
    open_decider,
    project,
    follows=(TARIFFS_EVENTS,),
    needs=Needs((YearPriced,)),
)

SERVICE = Service(
    name="passthrough",
    streams=(STREAM,),
    tables=TABLES,
    routes=router,
    background=(clock("passthrough", lambda day: AdvanceClock(day=day)),),
)
