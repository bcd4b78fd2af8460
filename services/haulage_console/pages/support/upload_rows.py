"""Sends an uploaded file's rows, and asks the services what became of each."""

import asyncio
from dataclasses import dataclass

from haulage_console.pages.support.queries import first, get
from haulage_console.pages.support.visit import Visit
from haulage_contracts.api.outcomes import OutcomeCounts, SubmissionOutcome
from haulage_files.imports.pipeline import Pipeline
from haulage_files.imports.report import Fate, counts_of, fates_of, remarked_on
from haulage_runtime.http.progress import Tell

ROWS_SHOWN = 200


@dataclass(frozen=True)
class Imported:
    counts: OutcomeCounts
    fates: list[Fate]
    """Those that need attention come first."""


async def send(visit: Visit, pipeline: Pipeline, tell: Tell) -> dict[int, str | None]:
    """Returns the account of each line that was sent."""
    batches, inboxes = pipeline.batches(), visit.request.app.state.inboxes
    accounts: dict[int, str | None] = {}
    while batch := await asyncio.to_thread(lambda: next(batches, None)):
        await inboxes.submit(visit.caller, batch)
        for each in batch:
            account = getattr(each.data, "shipper", None) or getattr(each.data, "mirn", None)
            accounts[int(each.id)] = account
        tell(int(pipeline.rows.progress * 1000), 1000)
    return accounts


async def result_of(visit: Visit, pipeline: Pipeline) -> Imported:
    service, source = pipeline.treatment.service, pipeline.source
    decided, billed = [
        await get(visit, f"{name}/outcomes/counts", OutcomeCounts, source=source)
        for name in (service, "billing")
    ]
    outcomes: list[SubmissionOutcome] = []
    for name, outcome in [*remarked_on(service), (service, None)]:
        query = {"source": source, "outcome": outcome, "with_reason": outcome is not None}
        found = await first(visit, f"{name}/outcomes", SubmissionOutcome, ROWS_SHOWN, **query)
        outcomes += found.items
    fates = fates_of(pipeline.unreadable, outcomes)[:ROWS_SHOWN]
    return Imported(counts_of(decided, billed, len(pipeline.unreadable)), fates)
