"""Sends a visitor's command, and waits a short while to say what became of it."""

import asyncio
from collections.abc import Sequence
from contextlib import suppress
from uuid import uuid4

from haulage_console.api.status import catch_up
from haulage_console.pages.support.progress import Step
from haulage_console.pages.support.queries import PAGE_ROWS, backends, first, get
from haulage_console.pages.support.templates import fill
from haulage_console.pages.support.visit import Visit
from haulage_contracts.api.outcomes import OutcomeCounts, SubmissionOutcome, in_batches
from haulage_contracts.envelope import Message, enclose
from haulage_runtime.faults import Refusal

SOURCE = "/haulage/console"
WAIT_SECONDS = 20


async def command(visit: Visit, service: str, message: Message) -> str:
    """Sends a command, and returns the key of the message for the next page.

    Raises `Refusal` if the service rejects it.
    """
    return (await warned_command(visit, service, message))[0]


async def warned_command(visit: Visit, service: str, message: Message) -> tuple[str, str | None]:
    """Does as `command` does, and also returns any warning that came with the decision."""
    id = uuid4().hex
    await visit.request.app.state.inboxes.submit(visit.caller, [enclose(message, SOURCE, id)])
    caught_up = await has_caught_up(visit)
    found = await first(visit, f"{service}/outcomes", SubmissionOutcome, 10, source=SOURCE, id=id)
    if not found.items:
        return "sent", None
    decided = found.items[-1]
    if decided.outcome == "rejected":
        raise Refusal(decided.reason)
    if decided.outcome == "duplicate":
        return "repeated", decided.reason
    return "recorded" if caught_up else "working", decided.reason


async def has_caught_up(visit: Visit) -> bool:
    """Waits a short while for the services to finish all that they have been sent."""
    with suppress(TimeoutError):
        async with asyncio.timeout(WAIT_SECONDS):
            await catch_up(backends(visit), lambda done, total: None)
            return True
    return False


async def commands(visit: Visit, messages: Sequence[Message], step: Step, title: str) -> str:
    """Sends many messages to metering, waits for them, and fills in the page's result."""
    source, tell = f"{SOURCE}/{uuid4().hex}", step.begin("Sending")
    for batch in in_batches(messages, source):
        await visit.request.app.state.inboxes.submit(visit.caller, batch)
        tell(int(batch[-1].id), len(messages))
    await catch_up(backends(visit), step.begin("Billing"))
    counts = await get(visit, "metering/outcomes/counts", OutcomeCounts, source=source)
    query = {"source": source, "outcome": "rejected"}
    refused = await first(visit, "metering/outcomes", SubmissionOutcome, PAGE_ROWS, **query)
    found = {"counts": counts, "refused": refused.items, "source": source}
    return fill("commands_result", visit=visit, title=title, sent=len(messages), **found)
