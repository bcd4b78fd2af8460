"""Sends a visitor's command, and waits a short while to say what became of it."""

import asyncio
from contextlib import suppress
from uuid import uuid4

from haulage_console.api.status import catch_up
from haulage_console.pages.support.queries import backends, first
from haulage_console.pages.support.visit import Visit
from haulage_contracts.api.outcomes import SubmissionOutcome
from haulage_contracts.envelope import Message, enclose
from haulage_runtime.faults import Refusal

SOURCE = "/haulage/console"
WAIT_SECONDS = 20


async def command(visit: Visit, service: str, message: Message) -> str:
    """Sends a command, and returns the key of the message for the next page.

    Raises `Refusal` if the service rejects it.
    """
    id, caught_up = uuid4().hex, False
    await visit.request.app.state.inboxes.submit(visit.caller, [enclose(message, SOURCE, id)])
    with suppress(TimeoutError):
        async with asyncio.timeout(WAIT_SECONDS):
            await catch_up(backends(visit), lambda done, total: None)
            caught_up = True
    found = await first(visit, f"{service}/outcomes", SubmissionOutcome, 10, source=SOURCE, id=id)
    if not found.items:
        return "sent"
    decided = found.items[-1]
    if decided.outcome == "rejected":
        raise Refusal(decided.reason)
    return "repeated" if decided.outcome == "duplicate" else "recorded" if caught_up else "working"
