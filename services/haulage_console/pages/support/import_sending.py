"""Sends an upload or an undo, and fills in what came of it."""

import asyncio
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from haulage_console.api.status import catch_up
from haulage_console.pages.support.import_result import result_values
from haulage_console.pages.support.progress import Step
from haulage_console.pages.support.queries import backends, each_of
from haulage_console.pages.support.templates import fill
from haulage_console.pages.support.visit import Visit
from haulage_contracts.api.outcomes import SubmissionOutcome
from haulage_contracts.envelope import Envelope, Message
from haulage_files.imports.sending import Sending
from haulage_runtime.faults import NotReady

_Batch = list[Envelope[Message]]


async def send(visit: Visit, sending: Sending, step: Step) -> str:
    submit = partial(visit.request.app.state.inboxes.submit, visit.caller)
    await submit(sending.opening())
    tell = step.begin("Sending its rows")

    def mark_sent(batch: _Batch) -> None:
        sending.mark_sent(batch)
        tell(sending.sent, len(sending))

    all_sent = False
    try:
        await _submit_each(visit, sending.batches(), mark_sent)
        all_sent = True
        await catch_up(backends(visit), step.begin("Billing"))
        query = {"source": sending.source, "outcome": "rejected"}
        rejected = each_of(visit, f"{sending.service}/outcomes", SubmissionOutcome, **query)
        sending.mark_rejected([each async for each in rejected])
    except (asyncio.CancelledError, NotReady):  # The visitor has left, or a service is away.
        with suppress(NotReady):
            await _submit_each(visit, sending.closing("finished" if all_sent else "interrupted"))
        raise
    await _submit_each(visit, sending.closing("finished"))
    await catch_up(backends(visit), step.begin("Billing"))
    return fill("import_result", visit=visit, **await result_values(visit, sending.id))


async def _submit_each(
    visit: Visit, batches: Iterator[_Batch], then: Callable[[_Batch], None] = lambda batch: None
) -> None:
    while batch := await asyncio.to_thread(lambda: next(batches, None)):
        await visit.request.app.state.inboxes.submit(visit.caller, batch)
        then(batch)
