"""The metering service's routes about imports."""

from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Path
from sqlalchemy import Row, func, select

from haulage_contracts.api.access import Caller
from haulage_contracts.api.answers import Page
from haulage_contracts.api.imports import ImportRow, ImportSummary, RowFate, Undoing
from haulage_contracts.imports import BadRow
from haulage_contracts.values import ONE_LINE
from haulage_metering.imports import queries
from haulage_metering.imports.rows import rows_to_look_at
from haulage_metering.imports.tables import bad_rows
from haulage_runtime.http.access import STAFF, Asker, allow
from haulage_runtime.http.dependencies import AsAt, Snapshot
from haulage_runtime.http.paging import Paging, page
from haulage_runtime.store.tables import recorded_by

router = APIRouter(prefix="/imports", dependencies=[allow(*STAFF, "publisher")])


def _sees_only(caller: Caller) -> str | None:
    return caller.name if caller.role == "publisher" else None


async def _find(
    database: Snapshot,
    caller: Asker,
    id: Annotated[str, Path(max_length=300, pattern=ONE_LINE)],
    as_at: AsAt = None,
) -> Row[Any]:
    known = queries.known_imports(as_at)
    row = (await database.execute(select(known).where(known.c.import_id == id.lower()))).first()
    if row is None or (_sees_only(caller) and row.by != caller.name):
        raise HTTPException(404, f"there is no import {id}: `haulage imports` lists them")
    return row


Found = Annotated[Row[Any], Depends(_find)]


@router.get("")
async def list_imports(
    database: Snapshot, caller: Asker, paging: Paging, as_at: AsAt = None
) -> Page[ImportSummary]:
    """Imports, uploads and undos, newest first. A publisher sees only its own."""
    return await queries.list_imports(database, _sees_only(caller), paging, as_at)


@router.get("/{id}")
async def show_import(database: Snapshot, found: Found, as_at: AsAt = None) -> ImportSummary:
    """One import's file, author and counts."""
    return await queries.summary_of(database, found, as_at)


@router.get("/{id}/rows")
async def list_import_rows(
    database: Snapshot,
    found: Found,
    paging: Paging,
    fate: RowFate | None = None,
    as_at: AsAt = None,
) -> Page[ImportRow]:
    """The rows that were not simply billed, each with its cause and the way back."""
    return await rows_to_look_at(database, found.import_id, fate, paging, as_at)


@router.get("/{id}/bad-rows")
async def list_bad_rows(
    database: Snapshot, found: Found, paging: Paging, as_at: AsAt = None
) -> Page[BadRow]:
    """The rows that could not be read or were rejected, as the file had them."""
    c = bad_rows.c
    chosen = c.import_id == found.import_id, recorded_by(bad_rows, as_at)
    query = select(func.min(c.body)).where(*chosen).group_by(c.line)  # A report may be sent twice.
    return await page(database, query, [c.line], paging, lambda r: BadRow.model_validate_json(r[0]))


@router.get("/{id}/undoing")
async def list_undoing(
    database: Snapshot, found: Found, paging: Paging, as_at: AsAt = None
) -> Page[Undoing]:
    """The records to withdraw, to take the import back. A page may be empty and have a `next`."""
    return await queries.undoing(database, found.import_id, paging.after, as_at)
