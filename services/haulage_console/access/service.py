"""Wires the console's own stream together."""

from haulage_console.access.projection import TABLES, open_decider, project
from haulage_console.access.routes import router
from haulage_contracts.topics import CONSOLE_EVENTS, CONSOLE_INBOX
from haulage_runtime.stream import Service, Stream

SERVICE = Service(
    name="console",
    streams=(Stream(CONSOLE_EVENTS, CONSOLE_INBOX, open_decider, project),),
    tables=TABLES,
    routes=router,
)
