"""Wires the pass-through service together."""

from haulage_contracts.claims import AdvanceClock
from haulage_contracts.topics import PASSTHROUGH_EVENTS, PASSTHROUGH_INBOX, TARIFFS_EVENTS
from haulage_passthrough.projection import project
from haulage_passthrough.queries import open_decider
from haulage_passthrough.routes import router
from haulage_passthrough.tables import TABLES
from haulage_runtime.clock import clock
from haulage_runtime.stream import Service, Stream

STREAM = Stream(
    PASSTHROUGH_EVENTS, PASSTHROUGH_INBOX, open_decider, project, follows=(TARIFFS_EVENTS,)
)

SERVICE = Service(
    name="passthrough",
    streams=(STREAM,),
    tables=TABLES,
    routes=router,
    background=(clock("passthrough", lambda day: AdvanceClock(day=day)),),
)
