"""Reads another service's events, which a later release may have written."""

from aiokafka import ConsumerRecord
from pydantic_core import from_json

from haulage_contracts.envelope import Event, Message
from haulage_contracts.topics import Topic
from haulage_runtime.events import read_event
from haulage_runtime.faults import LogFault
from haulage_runtime.stream import Needs


def read_followed(
    topic: Topic, record: ConsumerRecord, needs: Needs | None
) -> Event[Message] | None:
    """None for an event that cannot be read and is not needed. One that is needed is a fault."""
    try:
        return read_event(topic, record.partition, record.offset, record.value)
    except LogFault:
        if needs is None or _may_be_needed(topic, record.value or b"", needs):
            raise
        return None


def _may_be_needed(topic: Topic, body: bytes, needs: Needs) -> bool:
    try:
        event = from_json(body)
    except ValueError:
        return True
    match event:
        case {"source": topic.source, "type": str(type), "sequence": str(), "data": dict(data)}:
            return type in {each.TYPE for each in needs.types} or any(map(data.get, needs.fields))
    return True  # No release wrote this, so the log is damaged.
