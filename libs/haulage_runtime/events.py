"""An event in its place in the log, and its form on the wire."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple, cast

from pydantic import ValidationError
from pydantic_core import to_json

from haulage_contracts.envelope import AuthType, Event, Message
from haulage_contracts.mistakes import describe
from haulage_contracts.topics import Topic
from haulage_runtime.faults import LogFault

# Offsets change when a log is moved to another cluster, so they stay out of an event's body.
INPUT_HEADER = "haulage-input"
COMMAND_HEADER = "haulage-command"
PASSED_HEADER = "haulage-passed"


class Place(NamedTuple):
    """Where an input is. Its partition follows from the writer's."""

    topic: str
    offset: int

    @property
    def is_in_inbox(self) -> bool:
        return self.topic.endswith(".inbox")

    def header(self, name: str = INPUT_HEADER) -> tuple[str, bytes]:
        return name, f"{self.topic}:{self.offset}".encode()

    @classmethod
    def parse(cls, header: bytes) -> "Place":
        topic, _, offset = header.decode().partition(":")
        return cls(topic, int(offset))

    @classmethod
    def from_headers(cls, headers: "tuple[tuple[str, bytes], ...]") -> "Place | None":
        for name, value in headers:
            if name == INPUT_HEADER:
                return cls.parse(value)
        return None


class Cause(NamedTuple):
    authid: str | None = None
    causationid: str | None = None
    originsource: str | None = None
    originid: str | None = None
    authtype: AuthType = "unknown"


NO_CAUSE = Cause()


@dataclass(slots=True)
class LoggedEvent:
    partition: int
    sequence: int
    time: datetime
    data: Message
    cause: Cause = NO_CAUSE
    place: Place | None = None
    """The input that was decided. A chore's step has none."""
    body: bytes = b""
    """The event as the log holds it, once it has been encoded or read."""
    passed: tuple[Place, ...] = ()
    """The next offset to read on the writer's other topics, when this event was decided.

    An input that gave no events is then never read again against a state that has since changed.
    """
    command: str | None = None
    """The fingerprint of the command that was judged, on the first event of its decision."""
    received_at: datetime | None = None
    """The true time, if a wrong clock has left `time` well ahead of it."""

    def encode(self, topic: Topic) -> bytes:
        authid, causationid, originsource, originid, authtype = self.cause
        event: dict[str, object] = {
            "specversion": "1.0",
            "id": f"{topic.name}:{self.partition}:{self.sequence}",
            "source": topic.source,
            "type": self.data.TYPE,
            "time": self.time,
            "sequence": str(self.sequence).zfill(12),
        }
        if self.received_at:
            event["receivedtime"] = self.received_at
        if authid:
            event["authid"], event["authtype"] = authid, authtype
        if causationid:
            event["causationid"] = causationid
        if originsource:
            event["originsource"] = originsource
        if originid:
            event["originid"] = originid
        event["data"] = self.data
        return to_json(event, exclude_none=True)


def read_event(topic: Topic, partition: int, offset: int, body: bytes | None) -> Event[Message]:
    try:
        return cast(Event[Message], topic.decode(body or b""))
    except ValidationError as error:
        raise LogFault(
            f"{topic.name} partition {partition} holds something at offset {offset} that this "
            f"release cannot read: {describe(error.errors())}"
        ) from None
