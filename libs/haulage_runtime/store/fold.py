"""Reads a partition's events back in order, and folds events into tables."""

from collections.abc import AsyncGenerator, Callable, Iterable, Iterator
from contextlib import aclosing
from dataclasses import replace

from aiokafka import ConsumerRecord, TopicPartition
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.topics import Topic
from haulage_runtime.events import (
    COMMAND_HEADER,
    PASSED_HEADER,
    Cause,
    LoggedEvent,
    Place,
    read_event,
)
from haulage_runtime.faults import LogFault
from haulage_runtime.kafka.log import Log
from haulage_runtime.store.checkpoints import Checkpoint
from haulage_runtime.store.connections import driver
from haulage_runtime.store.tables import Rows, project_outcome


class Fold:
    """What some events add to a projection, and how far they take it.

    It keeps no event. Each is let go while still in the processor's cache.
    """

    def __init__(self, project: Callable[[LoggedEvent, Rows], None], start: Checkpoint) -> None:
        self.rows = Rows()
        self.sequence = start.sequence
        self._project, self._start = project, start
        self._time = start.time
        self._inputs = dict(start.inputs)

    def add(self, logged: LoggedEvent) -> None:
        self._project(logged, self.rows)
        self.sequence, self._time = logged.sequence, logged.time
        if logged.passed:
            self._inputs.update(logged.passed)
        if place := logged.place:
            self._inputs[place.topic] = place.offset + 1
            project_outcome(logged, self.rows)

    def reached(self, last_offset: int) -> Checkpoint:
        at = replace(self._start, sequence=self.sequence, offset=last_offset, time=self._time)
        return replace(at, inputs=self._inputs)


async def events_after(
    log: Log, topic: Topic, start: Checkpoint
) -> AsyncGenerator[tuple[Iterator[LoggedEvent], int]]:
    """Batches of events to the end of the log, each with the offset of its last."""
    partition, sequence = start.partition, start.sequence
    # Begin on the checkpoint's own event, to see that this is the log that it came from.
    anchored = sequence == 0
    scan = log.scan(TopicPartition(topic.name, partition), max(start.offset, 0))
    async with aclosing(scan):
        async for records in scan:
            if not anchored:
                anchor = records.pop(0)
                event = read_event(topic, partition, anchor.offset, anchor.value)
                if not (anchored := (int(event.sequence), event.time) == (sequence, start.time)):
                    break
            if records:
                yield events_in(topic, records, sequence + 1), records[-1].offset
                sequence += len(records)
    if not anchored:
        raise LogFault(ahead_of_log(topic.name, partition, start.sequence))


def events_in(topic: Topic, records: Iterable[ConsumerRecord], first: int) -> Iterator[LoggedEvent]:
    for sequence, record in enumerate(records, first):
        partition, body = record.partition, record.value
        event = read_event(topic, partition, record.offset, body)
        if int(event.sequence) != sequence:
            raise LogFault(
                f"{topic.name} partition {partition} has a gap: event {sequence} should be at "
                f"offset {record.offset}, but event {int(event.sequence)} is there"
            )
        authtype = event.authtype or "unknown"
        cause = Cause(event.authid, event.causationid, event.originsource, event.originid, authtype)
        place = Place.from_headers(record.headers)
        logged = LoggedEvent(partition, sequence, event.time, event.data, cause, place, body)
        for name, value in record.headers:
            if name == PASSED_HEADER:
                logged.passed += (Place.parse(value),)
            elif name == COMMAND_HEADER:
                logged.command = value.decode()
        logged.received_at = event.receivedtime
        yield logged


def ahead_of_log(topic: str, partition: int, sequence: int) -> str:
    return (
        f"the projection is ahead of its log: it has folded event {sequence} of {topic} partition "
        f"{partition}, which the log does not hold. Restore the log, or accept the loss with "
        "`haulage rebuild`"
    )


async def store(database: AsyncConnection, rows: Rows) -> None:
    """Joins the transaction that an earlier statement on this connection began."""
    connection = await driver(database)
    for table, added in rows.added.items():
        columns = [column.name for column in table.columns][:-2]
        await connection.copy_records_to_table(table.name, records=added, columns=columns)
    for table, ended in rows.ended.items():
        key = " AND ".join(f'"{c.name}" = ${n}' for n, c in enumerate(table.primary_key, start=3))
        await connection.executemany(
            f'UPDATE "{table.name}" SET ended_sequence = $1, ended_at = $2 WHERE {key}', ended
        )
    for table, totals in rows.totals.items():
        places = ", ".join(f"${n}" for n in range(1, len(table.columns) + 1))
        key = ", ".join(f'"{column.name}"' for column in table.primary_key)
        summed = [column.name for column in table.columns if not column.primary_key][:-1]
        sums = "".join(f'"{name}" = t."{name}" + excluded."{name}", ' for name in summed)
        await connection.executemany(
            f'INSERT INTO "{table.name}" AS t VALUES ({places}) ON CONFLICT ({key})'
            f" DO UPDATE SET {sums}sequence = excluded.sequence",
            [(*key, *amounts) for key, amounts in totals.items()],
        )
