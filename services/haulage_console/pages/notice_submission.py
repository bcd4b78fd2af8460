"""Proposes a year's prices or takes them from a file, shows their test, and submits the notice."""

import asyncio
from functools import partial
from pathlib import Path
from urllib.parse import quote

from fastapi import APIRouter, Response

from haulage_console.api.status import catch_up
from haulage_console.pages.schedule_publishing import compared_with
from haulage_console.pages.support.carried_file import pack, unpack
from haulage_console.pages.support.control_inputs import input_fields, typed_inputs
from haulage_console.pages.support.form_files import read_file, schedule_in
from haulage_console.pages.support.forms import MAX_FORM_BYTES, FormReader
from haulage_console.pages.support.queries import backends
from haulage_console.pages.support.templates import HEADERS
from haulage_console.pages.support.two_steps import Plan, arrangement_titles, ask_then_send, post
from haulage_console.pages.support.visit import Operator, Visit
from haulage_contracts.api.variations import Proposal, ProposalRequest
from haulage_contracts.claims import Year
from haulage_contracts.schedules import MAX_DOCUMENT_LENGTH
from haulage_contracts.values import GasDay, LowerCode, Value
from haulage_contracts.variations import Basis, NoticeName, NoticeSubmitted, SubmitNotice
from haulage_files.imports.price_tables import read_quantities
from haulage_files.tables.delimited import read_text
from haulage_rating import load_version
from haulage_regulation.control.files import BasisFile, load_basis
from haulage_runtime.faults import Refusal

router = APIRouter()


class _Asked(Value):
    arrangement: LowerCode
    year: Year
    day: GasDay
    notice: NoticeName | None = None


@router.get("/submit-notice")
async def notice_form(visit: Operator) -> Response:
    return await _form(visit, None)


@router.post("/submit-notice")
async def submit(visit: Operator) -> Response:
    return await ask_then_send(visit, partial(_form, visit), partial(_plan, visit))


@router.post("/submit-notice/prices")
async def download_prices(visit: Operator) -> Response:
    """Gives back the proposed schedule that the page carries, to be edited or kept."""
    text = unpack(visit.typed.get("prices", ""), MAX_FORM_BYTES)
    name = {"Content-Disposition": 'attachment; filename="proposed-prices.yaml"'}
    return Response(text, headers=HEADERS | name, media_type="application/yaml")


async def _form(visit: Visit, refusal: str | None) -> Response:
    titles = await arrangement_titles(visit)
    return visit.show("submit_notice", arrangements=titles, **input_fields(visit, refusal))


async def _plan(visit: Visit) -> Plan:
    reader = FormReader(visit.typed)
    own = await read_file(visit, reader, "schedule", schedule_in)
    extra = await read_file(visit, reader, "basis", _basis_in) or BasisFile()
    audited = await read_file(visit, reader, "audited", read_quantities)
    asked = reader.part(_Asked)
    if "scale" in visit.typed and "schedule" not in visit.typed:
        reader.refuse("schedule-file", "Choose the schedule that is to be scaled")
    inputs, sold = typed_inputs(visit, reader, extra.inputs), audited or extra.quantities
    basis = reader.finish(
        reader.part(Basis, inputs=inputs, quantities=sold, moves=extra.moves, current=extra.current)
    )
    asked = reader.finish(asked)
    await catch_up(backends(visit), lambda done, total: None)
    if own and "scale" not in visit.typed:
        text, schedule = own
    else:
        request = ProposalRequest(basis=basis, tilts=extra.tilts, draft=own[0] if own else None)
        route = f"tariffs/proposals/{quote(asked.arrangement, '')}/{quote(asked.year, '')}"
        text = (await post(visit, route, Proposal, request)).text
        schedule = await asyncio.to_thread(load_version, text)
    message = reader.finish(
        reader.part(SubmitNotice, notice=asked.notice or schedule.name, text=text, basis=basis)
    )
    found = await post(visit, "tariffs/notice-preview", NoticeSubmitted, message)
    if found.year != asked.year:
        raise Refusal(f"year: The file’s prices are for {found.year}")
    comparison = await compared_with(visit, found.current, schedule)
    shown = {"notice": found, "comparison": comparison, "prices": pack(text.encode())}
    return Plan("tariffs", message, "confirm_submission", shown, ("notices", message.notice))


def _basis_in(path: Path) -> BasisFile:
    return load_basis(read_text(path, MAX_DOCUMENT_LENGTH), path.name)
