"""Turns a batch of raw records into events. Nothing here does I/O or reads a clock."""

from collections import deque
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from aiokafka import ConsumerRecord, TopicPartition
from pydantic import ValidationError

from haulage_contracts.cluster import MAX_EVENT_BYTES, partition_of
from haulage_contracts.envelope import CONTENT_TYPE, Message
from haulage_contracts.inputs import InputForwarded, InputRejected
from haulage_contracts.mistakes import describe
from haulage_contracts.topics import MAX_MESSAGE_BYTES, Topic
from haulage_runtime.clock import CLOCK_TOLERANCE
from haulage_runtime.events import (
    COMMAND_HEADER,
    NO_CAUSE,
    PASSED_HEADER,
    Cause,
    LoggedEvent,
    Place,
)
from haulage_runtime.faults import Refusal
from haulage_runtime.following import read_followed
from haulage_runtime.kafka.writer import Outgoing
from haulage_runtime.rejections import rejection, sender
from haulage_runtime.repeats import Judged, answer_to_repeat, fingerprint
from haulage_runtime.store.checkpoints import Checkpoint
from haulage_runtime.store.fold import Fold
from haulage_runtime.stream import Decider, Input, Stream

TICK = timedelta(microseconds=1)
_CONTENT_TYPE = ("content-type", CONTENT_TYPE.encode())
_MIB = 2**20


class Oversize(Exception):
    """These submissions lead to an event that the log cannot hold."""

    def __init__(self, places: set[Place]) -> None:
        self.places = places


@dataclass(slots=True)
class _Arrival:
    record: ConsumerRecord
    cause: Cause
    time: datetime
    received_at: datetime
    given: Input | InputRejected | InputForwarded | None
    """None for an event that is passed over."""
    command: str | None
    """Its fingerprint, if it is a command."""
    is_repeat: bool = False


class Batch:
    """The events of one transaction. Each input gets a time later than any before it."""

    def __init__(
        self,
        stream: Stream,
        start: Checkpoint,
        partitions: int,
        now: datetime,
        max_event_bytes: int = MAX_EVENT_BYTES,
    ) -> None:
        self.fold = Fold(stream.project, start)
        self.leaves_a_chore = False
        self._events, self._needs = stream.events, stream.needs
        self._chore_follows = stream.chore.after if stream.chore else ()
        self._own = TopicPartition(stream.events.name, start.partition)
        self._partitions = partitions
        self._largest_effect_bytes = max_event_bytes - _MIB  # Room for the record around it.
        self._time = max(now, start.time)
        self._latest_credible = now + CLOCK_TOLERANCE
        self._received_at = now
        self._passed = {topic: offset for topic, offset in start.inputs.items() if offset}
        self._judged: Judged = {}
        self._arrivals: deque[_Arrival] = deque()
        self._records: list[Outgoing] = []
        self._oversize: set[Place] = set()

    @property
    def inputs(self) -> list[Input]:
        """What the decider will be given."""
        fresh = (each.given for each in self._arrivals if not each.is_repeat)
        return [given for given in fresh if isinstance(given, Input)]

    @property
    def commands(self) -> set[str]:
        return {each.command for each in self._arrivals if each.command}

    def receive(
        self, topic: Topic, records: Iterable[ConsumerRecord], oversize: Container[Place] = ()
    ) -> None:
        read = self._read_submission if topic.is_inbox else self._read_event
        for record in records:
            self._tick()
            cause, given = read(topic, record)
            if oversize and Place(record.topic, record.offset) in oversize:
                most = f"{self._largest_effect_bytes / _MIB:.3g} MiB"
                reason = f"what this message changes would take over {most} to record"
                given = rejection(record, f"{reason}; send it in parts")
            command = None
            if isinstance(given, Input) and given.data.IS_COMMAND:
                command = fingerprint(given.data, cause)
            arrival = _Arrival(record, cause, self._time, self._received_at, given, command)
            self._arrivals.append(arrival)

    def leave_out_repeats(self, judged: Judged) -> None:
        """Keeps from the decider each command that an earlier batch, or this one, has judged."""
        self._judged = dict(judged)
        for each in self._arrivals:
            if each.command:
                each.is_repeat = each.command in self._judged
                self._judged.setdefault(each.command, None)

    def decisions(self, decider: Decider) -> Iterator[None]:
        """Decides one input at each step."""
        while self._arrivals:
            arrival = self._arrivals.popleft()
            place = Place(arrival.record.topic, arrival.record.offset)
            events = self._decide(arrival, decider)
            command = None if arrival.is_repeat else arrival.command
            for event in events:
                logged = self._next(event, arrival.time, arrival.received_at)
                logged.cause, logged.place, logged.command = arrival.cause, place, command
                self._append(logged)
                command = None
            if not events:
                self._passed[place.topic] = place.offset + 1
            yield

    def add_step(self, events: Sequence[Message]) -> None:
        self._tick()
        for event in events:
            self._append(self._next(event, self._time, self._received_at))

    def outgoing(self) -> list[Outgoing]:
        if self._oversize:
            raise Oversize(self._oversize)
        return self._records

    def _tick(self, earliest: datetime | None = None) -> None:
        self._time = earliest or self._time + TICK
        credible = self._time <= self._latest_credible
        self._received_at = self._time if credible else self._received_at + TICK

    def _decide(self, arrival: _Arrival, decider: Decider) -> Sequence[Message]:
        if not isinstance(given := arrival.given, Input):
            return () if given is None else (given,)
        if arrival.is_repeat and arrival.command:
            return (answer_to_repeat(arrival.record, self._judged[arrival.command]),)
        try:
            return decider.decide(given)
        except Refusal as refusal:
            refused = rejection(arrival.record, str(refusal))
            if arrival.command:
                self._judged[arrival.command] = refused.reason
            return (refused,)

    def _next(self, event: Message, time: datetime, received_at: datetime) -> LoggedEvent:
        logged = LoggedEvent(self._own.partition, self.fold.sequence + 1, time, event)
        if received_at != time:
            logged.received_at = received_at
        return logged

    def _append(self, logged: LoggedEvent) -> None:
        event, place = logged.data, logged.place
        headers = [_CONTENT_TYPE, place.header()] if place else [_CONTENT_TYPE]
        if logged.command:
            headers.append((COMMAND_HEADER, logged.command.encode()))
        if self._passed:
            if place:
                self._passed.pop(place.topic, None)
            logged.passed, self._passed = tuple(map(Place._make, self._passed.items())), {}
            headers += (each.header(PASSED_HEADER) for each in logged.passed)
        logged.body = body = logged.encode(self._events)
        # Folded now, so that an event that cannot be folded never reaches the log.
        self.fold.add(logged)
        key = event.key
        self._records.append(Outgoing(self._own, key.encode() if key else None, body, headers))
        # Another service's event cannot be refused. Kafka's limit is on its compressed size.
        if len(body) > self._largest_effect_bytes and place and place.is_in_inbox:
            self._oversize.add(place)
        if isinstance(event, self._chore_follows):
            self.leaves_a_chore = True

    def _read_event(self, topic: Topic, record: ConsumerRecord) -> tuple[Cause, Input | None]:
        if (event := read_followed(topic, record, self._needs)) is None:
            return NO_CAUSE, None
        # An effect is never recorded before its cause, whatever two machines' clocks say.
        if event.time > self._time:
            self._tick(event.time)
        authtype = event.authtype or "unknown"
        cause = Cause(event.authid, event.id, event.originsource, event.originid, authtype)
        return cause, Input(event.data, self._time, event.authid, self._received_at)

    def _read_submission(
        self, topic: Topic, record: ConsumerRecord
    ) -> tuple[Cause, Input | InputRejected | InputForwarded]:
        if not record.value:
            return NO_CAUSE, rejection(record, "the message is empty")
        if len(record.value) > MAX_MESSAGE_BYTES:
            return NO_CAUSE, rejection(record, f"the message is over {MAX_MESSAGE_BYTES:,} bytes")
        try:
            sent = topic.decode(record.value)
        except ValidationError as error:
            return sender(record.value), rejection(record, describe(error.errors()))
        cause = Cause(sent.authid, sent.id, sent.source, sent.id, sent.authtype or "unknown")
        if topic.partitioned and (key := sent.data.key) is not None:
            home = partition_of(key, self._partitions)
            if home != record.partition:
                place = TopicPartition(topic.name, home)
                self._records.append(Outgoing(place, key.encode(), record.value, [_CONTENT_TYPE]))
                return cause, InputForwarded(partition=home)
        return cause, Input(
            sent.data, self._time, sent.authid, self._received_at, sent.source, sent.id
        )
