"""Leaves out the commands whose ids a caller has used before, and so counts them for a receipt.

Each service's worker also judges a command once, however it arrives.
"""

import asyncio
from collections.abc import Sequence
from time import monotonic

from haulage_console.api.status import service_status
from haulage_console.backends import Backends
from haulage_contracts.api.access import Caller
from haulage_contracts.api.answers import Page
from haulage_contracts.api.outcomes import MAX_COMMANDS, SubmissionOutcome
from haulage_contracts.envelope import Envelope, Message
from haulage_contracts.topics import INBOX_OF, Topic
from haulage_runtime.faults import NotReady, Refusal

WAIT_SECONDS = 30


async def without_repeats(
    backends: Backends, caller: Caller, envelopes: Sequence[Envelope[Message]]
) -> list[Envelope[Message]]:
    """Leaves out each command whose source and id this caller is known to have sent before."""
    commands = [each for each in envelopes if _is_command(each)]
    if len(commands) > MAX_COMMANDS:
        raise Refusal(f"a request holds at most {MAX_COMMANDS} commands, not {len(commands)}")
    for inbox in {INBOX_OF[each.type] for each in commands}:
        await _wait_until_decided(backends, inbox)
    fresh, seen = [], set()
    for each in envelopes:
        if _is_command(each):
            name = INBOX_OF[each.type].service, each.source, each.id
            if name in seen or await _was_sent(backends, caller, *name):
                continue
            seen.add(name)
        fresh.append(each)
    return fresh


def _is_command(envelope: Envelope[Message]) -> bool:
    # Metering's commands may come by the thousand, and must not wait behind an import.
    return envelope.data.IS_COMMAND and not INBOX_OF[envelope.type].partitioned


async def _wait_until_decided(backends: Backends, inbox: Topic) -> None:
    """Until then, the first attempt could be in the log and have no outcome."""
    deadline, end = monotonic() + WAIT_SECONDS, None
    while monotonic() < deadline:
        status = await service_status(backends, inbox.service)
        for partition in status.partitions:
            for read in partition.inputs:
                if read.topic == inbox.name:
                    end = read.end if end is None else end
                    if read.position >= end and all(each.whole for each in status.partitions):
                        return
        await asyncio.sleep(0.1)
    why = status.problems[0] if status.problems else f"{inbox.service} is behind"
    raise NotReady(f"{why}. Nothing was taken, and sending again is safe")


async def _was_sent(backends: Backends, caller: Caller, service: str, source: str, id: str) -> bool:
    query = {"source": source, "id": id, "authid": caller.name, "limit": 1}
    found = await backends.get(caller, service, "/outcomes", Page[SubmissionOutcome], **query)
    return bool(found.items)
