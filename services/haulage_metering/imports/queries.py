"""Lists imports, and finds the records that undoing one would withdraw."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from sqlalchemy import Row, Subquery, func, literal, select, true, union_all
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.amendments import MAX_WITHDRAWN
from haulage_contracts.api.answers import Page
from haulage_contracts.api.imports import ImportSummary, Undoing
from haulage_contracts.imports import IMPORT_SOURCE, ImportDescribed
from haulage_metering.imports.rows import count_rows
from haulage_metering.imports.tables import descriptions, sizes
from haulage_metering.points.amendments import Amended
from haulage_metering.points.records import Record
from haulage_metering.state import load_records
from haulage_metering.tables import records
from haulage_metering.transmission.undoing import shipper_undoings
from haulage_metering.views.queries import MIRN_TYPE
from haulage_runtime.http.paging import PageRequest, page, read_cursor, write_cursor
from haulage_runtime.store.tables import outcomes, recorded_by

_POINTS_AT_ONCE = 1000


def known_imports(as_at: datetime | None) -> Subquery:
    """Each import's id, with when it began and who sent it."""
    d, o = descriptions.c, outcomes.c
    with_rows = select(sizes.c.import_id).distinct().subquery()
    first_row = select(o.recorded_at, o.authid).order_by(o.id).limit(1)
    first = first_row.where(o.source == literal(IMPORT_SOURCE) + with_rows.c.import_id).lateral()
    seen = union_all(
        select(d.import_id, d.recorded_at, d.by),
        select(with_rows.c.import_id, *first.c).select_from(with_rows.join(first, true())),
    ).subquery()
    began = func.min(seen.c.recorded_at).label("recorded_at")
    query = select(seen.c.import_id, began, func.min(seen.c.by).label("by"))
    return query.where(recorded_by(seen, as_at)).group_by(seen.c.import_id).subquery()


async def list_imports(
    database: AsyncConnection, by: str | None, paging: PageRequest, as_at: datetime | None
) -> Page[ImportSummary]:
    known = known_imports(as_at)
    query = select(known).where(known.c.by == by) if by else select(known)
    key = known.c.recorded_at, known.c.import_id
    found: Page[Any] = await page(database, query, key, paging, lambda row: row, descending=True)
    items = [await summary_of(database, row, as_at) for row in found.items]
    return Page(items=items, next=found.next)


async def summary_of(
    database: AsyncConnection, known: Row[Any], as_at: datetime | None
) -> ImportSummary:
    d = descriptions.c
    latest = select(d.body).where(recorded_by(descriptions, as_at)).order_by(d.recorded_at.desc())
    body = await database.scalar(latest.where(d.import_id == known.import_id).limit(1))
    said = ImportDescribed.model_validate_json(body) if body else None
    counts = await count_rows(database, known.import_id, said.unreadable if said else 0, as_at)
    decided = counts.accepted + counts.duplicate + counts.held + counts.rejected
    return ImportSummary(
        id=known.import_id,
        kind=said.kind if said else None,
        file=said.file if said else None,
        by=known.by,
        recorded_at=known.recorded_at,
        state=said.state if said else "finished",
        rows=max(said.rows if said else 0, decided),
        counts=counts,
        notices=list(said.notices) if said else [],
        header=list(said.header) if said else [],
        undoes=said.undoes if said else None,
        undone_by=await _undone_by(database, known.import_id, as_at),
        note=said.note if said else None,
    )


async def _undone_by(
    database: AsyncConnection, import_id: str, as_at: datetime | None
) -> str | None:
    """Its latest undo, unless that has itself been undone."""
    d = descriptions.c
    latest = (
        select(d.import_id).where(recorded_by(descriptions, as_at)).order_by(d.recorded_at.desc())
    )
    chain = [import_id]
    while undo := await database.scalar(latest.where(d.undoes == chain[-1]).limit(1)):
        if undo in chain:
            break
        chain.append(undo)
    return chain[1] if len(chain) % 2 == 0 else None


async def undoing(
    database: AsyncConnection, import_id: str, after: str | None, as_at: datetime | None
) -> Page[Undoing]:
    """A page covers a number of points, so it may be short or empty and still have a `next`."""
    (start,) = read_cursor(after, MIRN_TYPE) if after else ("",)
    c = records.c
    touched = select(c.mirn).where(c.import_id == import_id, c.mirn > start).distinct()
    mirns = (await database.scalars(touched.order_by(c.mirn).limit(_POINTS_AT_ONCE))).all()
    histories = await load_records(database, mirns, as_at)
    items = [each for mirn in mirns for each in undoings_of(histories[mirn], import_id)]
    if len(mirns) == _POINTS_AT_ONCE:
        return Page(items=items, next=write_cursor(mirns[-1]))
    return Page(items=[*items, *await shipper_undoings(database, import_id, as_at)])


def undoings_of(history: list[Record], import_id: str) -> Iterator[Undoing]:
    left_out = Amended(history).left_out
    withdrawn = {number for number, why in left_out.items() if why.state == "withdrawn"}
    made = (r for r in history if r.import_id == import_id and r.kind != "reassessment")
    numbers = [record.number for record in made if record.number not in withdrawn]
    for start in range(0, len(numbers), MAX_WITHDRAWN):
        yield Undoing(account=history[0].mirn, records=numbers[start : start + MAX_WITHDRAWN])
