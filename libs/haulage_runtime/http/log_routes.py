"""A service's own topics, a page at a time."""

from contextlib import aclosing
from datetime import UTC, datetime
from typing import Annotated

from aiokafka import ConsumerRecord, TopicPartition
from fastapi import APIRouter, HTTPException, Query

from haulage_contracts.api.answers import Page
from haulage_contracts.api.proof import LogRecord
from haulage_runtime.http.access import allow
from haulage_runtime.http.paging import Paging, read_cursor, write_cursor
from haulage_runtime.http.routes import Running

router = APIRouter()

MAX_PAGE_BYTES = 8 * 2**20
MAX_LOOKED_AT = 50_000
_LATEST_MS = 253_402_300_799_000


@router.get("/log/{topic}", dependencies=[allow("operator", "regulator")])
async def browse(
    runtime: Running,
    paging: Paging,
    topic: str,
    partition: Annotated[int | None, Query(ge=0, description="All, in turn, if left out.")] = None,
    offset: Annotated[int, Query(ge=0, lt=2**63, description="Where to start in each.")] = 0,
    key: Annotated[str | None, Query(max_length=300, description="Such as a MIRN.")] = None,
) -> Page[LogRecord]:
    """The log as it is stored. A page may be short, or empty, and still have a `next`."""
    streams, name = runtime.service.streams, runtime.service.name
    own = {t.name: s for s in streams for t in (s.source, s.events) if t.service == name}
    if topic not in own:
        raise HTTPException(404, f"the topics of {name} are {', '.join(own)}")
    found = await runtime.database.checkpoints()
    count = sum(each.topic == own[topic].events.name for each in found)
    last = count - 1 if partition is None else min(partition, count - 1)
    at, start = read_cursor(paging.after, int, int) if paging.after else (partition or 0, offset)
    items: list[LogRecord] = []
    looked_at = size = 0
    for number in range(max(at, 0), last + 1):
        scan = runtime.log.scan(TopicPartition(topic, number), max(start, 0))
        async with aclosing(scan):
            async for records in scan:
                for record in records:
                    if (
                        len(items) == paging.limit
                        or size > MAX_PAGE_BYTES
                        or looked_at > MAX_LOOKED_AT
                    ):
                        return Page(items=items, next=write_cursor(number, record.offset))
                    looked_at += 1
                    if key is None or _text(record.key) == key:
                        items.append(_shown(record))
                        size += len(record.value or b"")
        start = offset
    return Page(items=items)


def _shown(record: ConsumerRecord) -> LogRecord:
    written_ms = min(max(record.timestamp, 0), _LATEST_MS)  # A sender chooses it.
    return LogRecord(
        partition=record.partition,
        offset=record.offset,
        written_at=datetime.fromtimestamp(written_ms / 1000, UTC),
        key=_text(record.key),
        message=_text(record.value),
    )


def _text(value: bytes | None) -> str:
    return (value or b"").decode(errors="replace")
