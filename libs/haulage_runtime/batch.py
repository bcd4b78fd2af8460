"""Turns a batch of raw records into events. Nothing here does I/O or reads a clock."""

from collections import deque
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from aiokafka import ConsumerRecord, TopicPartition
from pydantic import ValidationError
from pydantic_core import from_json

from haulage_contracts.cluster import partition_of
from haulage_contracts.envelope import CONTENT_TYPE, Message
from haulage_contracts.inputs import InputForwarded, InputRejected
from haulage_contracts.mistakes import describe, printable
from haulage_contracts.topics import MAX_MESSAGE_BYTES, Topic
from haulage_runtime.events import NO_CAUSE, Cause, LoggedEvent, Place, read_event
from haulage_runtime.faults import Refusal
from haulage_runtime.kafka.log import MAX_EVENT_BYTES
from haulage_runtime.kafka.writer import Outgoing
from haulage_runtime.store.checkpoints import Checkpoint
from haulage_runtime.store.fold import Fold
from haulage_runtime.stream import Decider, Input, Stream

TICK = timedelta(microseconds=1)
CLOCK_TOLERANCE = timedelta(minutes=10)
"""Two clocks that differ by no more than this are taken to agree."""
_CONTENT_TYPE = ("content-type", CONTENT_TYPE.encode())
_LONGEST_REASON = 20_000
_LARGEST_EFFECT_BYTES = MAX_EVENT_BYTES - 2**20  # Room for the record around it.
_TOO_LARGE = (
    f"what this message changes would take over {_LARGEST_EFFECT_BYTES // 2**20} MiB to record; "
    "send it in parts"
)


class Oversize(Exception):
    """These submissions lead to an event that the log cannot hold."""

    def __init__(self, places: set[Place]) -> None:
        self.places = places


@dataclass(slots=True)
class _Arrival:
    record: ConsumerRecord
    cause: Cause
    time: datetime
    given: Input | InputRejected | InputForwarded


class Batch:
    """The events of one transaction. Each input gets a time later than any before it."""

    def __init__(self, stream: Stream, start: Checkpoint, partitions: int, now: datetime) -> None:
        self.fold = Fold(stream.project, start)
        self.leaves_a_chore = False
        self._events = stream.events
        self._chore_follows = stream.chore.after if stream.chore else ()
        self._own = TopicPartition(stream.events.name, start.partition)
        self._partitions = partitions
        self._time = max(now, start.time)
        self._latest_credible = now + CLOCK_TOLERANCE
        self._received_at = now
        self._arrivals: deque[_Arrival] = deque()
        self._records: list[Outgoing] = []
        self._oversize: set[Place] = set()

    @property
    def inputs(self) -> list[Input]:
        return [each.given for each in self._arrivals if isinstance(each.given, Input)]

    def receive(
        self, topic: Topic, records: Iterable[ConsumerRecord], oversize: Container[Place] = ()
    ) -> None:
        read = self._read_submission if topic.is_inbox else self._read_event
        for record in records:
            self._time += TICK
            cause, given = read(topic, record)
            if oversize and Place(record.topic, record.offset) in oversize:
                given = _rejection(record, _TOO_LARGE)
            self._arrivals.append(_Arrival(record, cause, self._time, given))

    def decisions(self, decider: Decider) -> Iterator[None]:
        """Decides one input at each step."""
        while self._arrivals:
            arrival = self._arrivals.popleft()
            record, given = arrival.record, arrival.given
            try:
                events = decider.decide(given) if isinstance(given, Input) else (given,)
            except Refusal as refusal:
                events = (_rejection(record, str(refusal)),)
            for event in events:
                self._append(event, arrival.time, arrival.cause, Place(record.topic, record.offset))
            yield

    def add_step(self, events: Sequence[Message]) -> None:
        for event in events:
            self._append(event, self._time + TICK, NO_CAUSE, None)

    def outgoing(self) -> list[Outgoing]:
        if self._oversize:
            raise Oversize(self._oversize)
        return self._records

    def _append(self, event: Message, time: datetime, cause: Cause, place: Place | None) -> None:
        logged = LoggedEvent(self._own.partition, self.fold.sequence + 1, time, event, cause, place)
        logged.body = body = logged.encode(self._events)
        # Folded now, so that an event that cannot be folded never reaches the log.
        self.fold.add(logged)
        key = event.key
        headers = [_CONTENT_TYPE, place.header()] if place else [_CONTENT_TYPE]
        self._records.append(Outgoing(self._own, key.encode() if key else None, body, headers))
        # Another service's event cannot be refused. Kafka's limit is on its compressed size.
        if len(body) > _LARGEST_EFFECT_BYTES and place and place.is_in_inbox:
            self._oversize.add(place)
        if isinstance(event, self._chore_follows):
            self.leaves_a_chore = True

    def _read_event(self, topic: Topic, record: ConsumerRecord) -> tuple[Cause, Input]:
        event = read_event(topic, record.partition, record.offset, record.value)
        # An effect is never recorded before its cause, whatever two machines' clocks say.
        if (time := event.time) > self._time:
            self._time = time
        cause = Cause(event.authid, event.id, event.originsource, event.originid)
        return cause, self._input(event.data, event.authid, None)

    def _input(self, data: Message, authid: str | None, source: str | None) -> Input:
        credible = self._time <= self._latest_credible
        self._received_at = self._time if credible else self._received_at + TICK
        return Input(data, self._time, authid, self._received_at, source)

    def _read_submission(
        self, topic: Topic, record: ConsumerRecord
    ) -> tuple[Cause, Input | InputRejected | InputForwarded]:
        if not record.value:
            return NO_CAUSE, _rejection(record, "the message is empty")
        if len(record.value) > MAX_MESSAGE_BYTES:
            return NO_CAUSE, _rejection(record, f"the message is over {MAX_MESSAGE_BYTES:,} bytes")
        try:
            sent = topic.decode(record.value)
        except ValidationError as error:
            return _sender(record.value), _rejection(record, describe(error.errors()))
        cause = Cause(sent.authid, sent.id, sent.source, sent.id)
        if topic.partitioned and (key := sent.data.key) is not None:
            home = partition_of(key, self._partitions)
            if home != record.partition:
                place = TopicPartition(topic.name, home)
                self._records.append(Outgoing(place, key.encode(), record.value, [_CONTENT_TYPE]))
                return cause, InputForwarded(partition=home)
        return cause, self._input(sent.data, sent.authid, sent.source)


def _rejection(record: ConsumerRecord, reason: str) -> InputRejected:
    return InputRejected(
        topic=record.topic,
        partition=record.partition,
        offset=record.offset,
        reason="\n".join(map(printable, reason[:_LONGEST_REASON].splitlines())),
        excerpt=printable((record.value or b"")[:500].decode(errors="replace")),
    )


def _sender(body: bytes) -> Cause:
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
