"""Shows that a projection is exactly what folding its log gives."""

import hashlib
from collections.abc import AsyncIterator
from contextlib import aclosing
from itertools import islice

from sqlalchemy import Table, text
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.api.proof import Digest, Verification
from haulage_runtime.events import LoggedEvent
from haulage_runtime.faults import LogFault
from haulage_runtime.http.progress import Tell
from haulage_runtime.runtime import Runtime
from haulage_runtime.store.checkpoints import Checkpoint, load_checkpoints
from haulage_runtime.store.fold import Fold, ahead_of_log, events_after, store


async def digest(runtime: Runtime) -> Digest:
    """A sum of the rows' hashes, so that the order in which they were stored does not count."""
    whole, rows = hashlib.sha256(), 0
    async with runtime.database.snapshot() as database:
        events = sum(each.sequence for each in await load_checkpoints(database))
        for table in runtime.database.tables:
            query = text(f'SELECT count(*), sum(hash_record_extended(t, 0)) FROM "{table.name}" t')
            count, total = (await database.execute(query)).one()
            whole.update(f"{table.name} {count} {total};".encode())
            rows += count
    name = runtime.service.name
    return Digest(service=name, events=events, rows=rows, digest=whole.hexdigest()[:16])


async def verify(runtime: Runtime, tell: Tell) -> Verification:
    """Folds the log again into temporary tables, which hide the real ones, and compares the two."""
    schema, done, difference = runtime.database.schema, 0, None
    async with runtime.database.snapshot() as database:
        found = await load_checkpoints(database)
        total = sum(each.sequence for each in found)
        for table in runtime.database.tables:
            await _make_copy(database, schema, table)
        try:
            await runtime.check_log()
            for stored in found:
                async for count in _fold_again(runtime, database, stored):
                    done += count
                    tell(done, total)
            for table in reversed(runtime.database.tables):
                await _compare(database, schema, table)
            if reconcile := runtime.service.reconcile:
                difference = await reconcile(database)
        except LogFault as fault:
            difference = str(fault)
    return Verification(service=schema, events=done, difference=difference)


async def _make_copy(database: AsyncConnection, schema: str, table: Table) -> None:
    key = ", ".join(f'"{column.name}"' for column in table.primary_key)
    columns = f'LIKE "{schema}"."{table.name}"' + (f", PRIMARY KEY ({key})" if key else "")
    await database.execute(text(f'CREATE TEMP TABLE "{table.name}" ({columns}) ON COMMIT DROP'))


async def _fold_again(
    runtime: Runtime, database: AsyncConnection, stored: Checkpoint
) -> AsyncIterator[int]:
    """Yields the size of each batch, up to the last event that the projection holds."""
    stream = runtime.streams[stored.topic]
    audit = stream.auditor() if stream.auditor else lambda logged: None
    at = Checkpoint(stored.topic, stored.partition, stored.generation)
    where = f"{stored.topic} partition {stored.partition}"
    order = _Order()
    async with aclosing(events_after(runtime.log, stream.events, at)) as batches:
        async for read_back, offset in batches:
            fold = Fold(stream.project, at)
            for logged in islice(read_back, stored.sequence - at.sequence):
                if fault := order.check(logged) or audit(logged):
                    raise LogFault(f"{where}, event {logged.sequence}: {fault}")
                fold.add(logged)
            await store(database, fold.rows)
            yield fold.sequence - at.sequence
            at = fold.reached(offset)
            if at.sequence == stored.sequence:
                return
    if at.sequence != stored.sequence:
        raise LogFault(ahead_of_log(stored.topic, stored.partition, stored.sequence))


class _Order:
    """Time never goes back, and no input is decided twice."""

    def __init__(self) -> None:
        self._last: LoggedEvent | None = None
        self._offsets: dict[str, int] = {}

    def check(self, logged: LoggedEvent) -> str | None:
        last, self._last = self._last, logged
        if last and logged.time < last.time:
            return f"it was recorded at {logged.time}, before the event that it follows"
        # The events of one decision share its input and its time.
        if logged.place and not (last and (last.place, last.time) == (logged.place, logged.time)):
            if logged.place.offset <= self._offsets.get(logged.place.topic, -1):
                return f"offset {logged.place.offset} of {logged.place.topic} was decided again"
            self._offsets[logged.place.topic] = logged.place.offset
        return None


async def _compare(database: AsyncConnection, schema: str, table: Table) -> None:
    sides = f'"{schema}"."{table.name}"', f'pg_temp."{table.name}"'
    hashes = " UNION ALL ".join(
        f"SELECT partition, sequence, md5(t::text)::uuid AS hash, {sign} AS sign FROM {side} t"
        for side, sign in zip(sides, (1, -1), strict=True)
    )
    first = (
        f"SELECT partition, sequence FROM ({hashes}) AS hashes GROUP BY partition, sequence, hash"
        " HAVING sum(sign) <> 0 ORDER BY partition, sequence LIMIT 1"
    )
    if (place := (await database.execute(text(first))).mappings().first()) is None:
        return
    found = []
    for side in sides:
        query = f"SELECT * FROM {side} WHERE partition = :partition AND sequence = :sequence"
        found.append(
            [dict(row) for row in (await database.execute(text(query), dict(place))).mappings()]
        )
    where = f"{schema}.{table.name}, event {place['sequence']} of partition {place['partition']}"
    raise LogFault(f"{where}: {_difference(table, *found)}")


def _difference(table: Table, stored: list[dict[str, object]], due: list[dict[str, object]]) -> str:
    wrong = next((row for row in stored if stored.count(row) > due.count(row)), None)
    right = next((row for row in due if due.count(row) > stored.count(row)), None)
    row = wrong or right or {}
    named = "".join(f" {column.name} {row.get(column.name)}" for column in table.primary_key)
    if wrong is None or right is None:
        return f"the row{named} is " + ("not in the log" if wrong else "missing")
    column = next(name for name in right if right[name] != wrong[name])
    return (
        f"the row{named} has {column} {wrong[column]!s:.200}, "
        f"but the log gives {right[column]!s:.200}"
    )
