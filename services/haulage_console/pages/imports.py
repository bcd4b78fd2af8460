"""Each import and upload, what came of it, and taking it back."""

import asyncio
from functools import partial
from typing import Annotated

from fastapi import APIRouter, HTTPException, Response

from haulage_console.api.preview import preview
from haulage_console.api.status import catch_up
from haulage_console.pages.support.confirmation import amounts, asked_again, digest, is_current
from haulage_console.pages.support.forms import typed_note
from haulage_console.pages.support.import_result import imports_of, result_values
from haulage_console.pages.support.import_sending import send
from haulage_console.pages.support.progress import Step, show_working
from haulage_console.pages.support.queries import PAGE_ROWS, backends, each_of, get
from haulage_console.pages.support.templates import HEADERS, fill
from haulage_console.pages.support.visit import Operator, Visit, admit
from haulage_contracts.api.by_point import ByPoint
from haulage_contracts.api.imports import ImportSummary, RowFate, Undoing
from haulage_contracts.api.preview import Preview
from haulage_contracts.imports import BadRow, ImportId
from haulage_files.imports.bad_rows import as_csv
from haulage_files.imports.kinds import KINDS, service_of
from haulage_files.imports.undo import AccountUndo, Undo
from haulage_runtime.faults import Refusal
from haulage_runtime.http.access import STAFF
from haulage_runtime.http.paging import PageRequest

router = APIRouter()

Reader = Annotated[Visit, admit(*STAFF, "publisher")]


@router.get("/imports")
async def imports(visit: Reader) -> Response:
    found = await imports_of(visit).listed(PageRequest(PAGE_ROWS, visit.asked.get("after")))
    return visit.show("imports", imports=found, kinds=KINDS)


@router.get("/imports/{id}")
async def one_import(visit: Reader, id: ImportId, fate: RowFate | None = None) -> Response:
    return visit.show("import", **await result_values(visit, id, fate))


@router.get("/imports/{id}/bad-rows")
async def bad_rows(visit: Reader, id: ImportId) -> Response:
    summary = await get(visit, f"metering/imports/{id}", ImportSummary)
    if not (rows := [r async for r in each_of(visit, f"metering/imports/{id}/bad-rows", BadRow)]):
        raise HTTPException(404, "no rejected row of this import was recorded")
    named = {"content-disposition": f'attachment; filename="rejected-{id}.csv"'}
    content = await asyncio.to_thread(as_csv, summary.header, rows)
    return Response(content, headers=HEADERS | named, media_type="text/csv")


@router.get("/imports/{id}/undo")
async def undo_form(visit: Operator, id: ImportId) -> Response:
    undone = await get(visit, f"metering/imports/{id}", ImportSummary)
    if visit.as_at:
        return visit.show("undo", undone=undone)
    return show_working(visit, "undo", partial(_impact, visit, undone), undone=undone)


@router.post("/imports/{id}/undo")
async def undo(visit: Operator, id: ImportId) -> Response:
    undone = await get(visit, f"metering/imports/{id}", ImportSummary)

    async def work(step: Step) -> str:
        undoing = await _undo_of(visit, undone, step)
        if not undoing.records:
            raise Refusal(f"there is nothing to undo. {undoing.why_empty}")
        found = await _preview(visit, undoing, step)
        if not is_current(visit, digest(undoing.records, amounts(found))):
            return asked_again(_question(visit, undone, undoing, found))
        return await send(visit, undoing, step)

    return show_working(visit, "undo", work, undone=undone)


async def _undo_of(visit: Visit, undone: ImportSummary, step: Step) -> Undo | AccountUndo:
    await catch_up(backends(visit), step.begin("Finding its records"))
    if service_of(undone.kind) in ("billing", "tariffs"):
        return AccountUndo(await imports_of(visit).report(undone.id), typed_note(visit.typed))
    accounts = each_of(visit, f"metering/imports/{undone.id}/undoing", Undoing)
    return Undo(undone, [each async for each in accounts], typed_note(visit.typed))


async def _impact(visit: Visit, undone: ImportSummary, step: Step) -> str:
    undoing = await _undo_of(visit, undone, step)
    return _question(visit, undone, undoing, await _preview(visit, undoing, step))


async def _preview(visit: Visit, undoing: Undo | AccountUndo, step: Step) -> Preview | None:
    if not isinstance(undoing, Undo) or not undoing.records or undoing.has_shippers:
        return None
    points = await asyncio.to_thread(ByPoint, undoing.envelopes())
    return await preview(backends(visit), points, step.begin("Working out the impact"))


def _question(
    visit: Visit, undone: ImportSummary, undoing: Undo | AccountUndo, found: Preview | None
) -> str:
    shown = {"preview": found, "figures": digest(undoing.records, amounts(found))}
    return fill("confirm_undo", visit=visit, undone=undone, undoing=undoing, **shown)
