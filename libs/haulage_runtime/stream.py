"""What a service tells the runtime: its inputs, how it decides, and how it folds."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Protocol

from aiokafka import TopicPartition
from fastapi import APIRouter
from sqlalchemy import MetaData
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.cluster import Cluster
from haulage_contracts.envelope import Message
from haulage_contracts.topics import Topic
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import Rows

if TYPE_CHECKING:
    from haulage_runtime.clock import Clock

_NOT_GIVEN = datetime.min.replace(tzinfo=UTC)


@dataclass(slots=True)
class Input:
    """A valid message, with the time that the runtime gave it, since decisions read no clock."""

    data: Message
    time: datetime
    """The recorded time, which never goes back."""
    authid: str | None = None
    received_at: datetime = _NOT_GIVEN
    """The time to take dates and deadlines from. It rises from input to input.

    It is `time`, unless a clock that was wrong has left that far ahead. Then it is the true time.
    """
    source: str | None = None
    """The CloudEvents `source` of a submission. Another service's event has none."""
    id: str | None = None
    """The submission's CloudEvents `id`."""

    def __post_init__(self) -> None:
        if self.received_at is _NOT_GIVEN:
            self.received_at = self.time


class Decider(Protocol):
    """What deciding one batch needs to know, in memory. It is thrown away afterwards."""

    def decide(self, given: Input) -> Sequence[Message]:
        """The events that follow from an input, which later inputs of the batch must see.

        Raises `Refusal` before changing anything. The log does not record an input that gives no
        events. After a rebuild it may be read again, against the same state but at another time,
        and it must give none then either.
        """


@dataclass(frozen=True)
class Chore:
    """Long work, done in bounded steps between batches."""

    after: tuple[type[Message], ...]
    """The events that may leave such work to do."""
    step: Callable[[AsyncConnection, int], Awaitable[Sequence[Message]]]
    """The next step's events for a partition, or none when the work is done."""


@dataclass(frozen=True)
class Needs:
    """The events of other services that a stream cannot do without.

    If this release cannot read one of these, the partition stops. It passes over any other.
    """

    types: tuple[type[Message], ...]
    fields: tuple[str, ...] = ()
    """An event of any type is also needed if one of these fields of its data is not empty."""


@dataclass(frozen=True)
class Stream:
    """A topic of events, with one writer for each of its partitions."""

    events: Topic
    source: Topic
    """Partition n of this topic is the input of writer n."""
    open_decider: Callable[[AsyncConnection, int, Sequence[Input]], Awaitable[Decider]]
    project: Callable[[LoggedEvent, Rows], None]
    follows: tuple[Topic, ...] = ()
    """Topics of one partition that every writer reads."""
    chore: Chore | None = None
    auditor: Callable[[], Callable[[LoggedEvent], str | None]] | None = None
    """Makes a check that is shown a partition's events in order, and says what is wrong."""
    needs: Needs | None = None
    """If this is left out, the stream needs every event that it reads."""

    def places(self, partition: int) -> dict[Topic, TopicPartition]:
        """What one writer reads."""
        followed = {topic: TopicPartition(topic.name, 0) for topic in self.follows}
        return {**followed, self.source: TopicPartition(self.source.name, partition)}


@dataclass(frozen=True)
class Service:
    name: str
    """Also the name of its schema, and the prefix of its routes."""
    streams: tuple[Stream, ...]
    tables: MetaData
    routes: APIRouter
    """Served under `/v1/{name}`. Each must say which roles it allows."""
    background: tuple[Callable[[Cluster, "Clock"], Awaitable[None]], ...] = ()
    """Tasks that run for as long as the service does. One that fails or ends is started again."""
    reconcile: Callable[[AsyncConnection], Awaitable[str | None]] | None = None
    """Checks that the projection's figures add up, and says what does not."""
    projection_version: int = 1
    """Raise it when a fold changes. The projection is then rebuilt, as it is when tables change."""
