"""Describes a submission that is rejected, however little of it can be read."""

from aiokafka import ConsumerRecord
from pydantic_core import from_json

from haulage_contracts.inputs import InputRejected
from haulage_contracts.mistakes import printable
from haulage_runtime.events import NO_CAUSE, Cause

_LONGEST_REASON = 20_000


def rejection(record: ConsumerRecord, reason: str) -> InputRejected:
    return InputRejected(
        topic=record.topic,
        partition=record.partition,
        offset=record.offset,
        reason="\n".join(map(printable, reason[:_LONGEST_REASON].splitlines())),
        excerpt=printable((record.value or b"")[:500].decode(errors="replace")),
    )


def sender(body: bytes) -> Cause:
    """As much of who sent a bad message as can be made out, so that they can look it up."""
    try:
        sent = from_json(body)
        source, id = sent["source"], sent["id"]
    except (ValueError, LookupError, TypeError):
        return NO_CAUSE
    if not (isinstance(source, str) and isinstance(id, str)):
        return NO_CAUSE
    source, id = printable(source[:300]), printable(id[:300])  # They must fit in an index.
    return Cause(None, id, source, id)
