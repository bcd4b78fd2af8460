"""Withdrawing or restoring one record of a point or a shipper."""

from functools import partial

from fastapi import APIRouter, HTTPException, Response

from haulage_console.api.preview import preview
from haulage_console.pages.accounts import account_named, records_of
from haulage_console.pages.support.commands import SOURCE, command
from haulage_console.pages.support.confirmation import amounts, check_current, digest, is_spent
from haulage_console.pages.support.forms import typed_note
from haulage_console.pages.support.progress import Step, show_working
from haulage_console.pages.support.queries import backends
from haulage_console.pages.support.templates import fill
from haulage_console.pages.support.visit import Operator, Visit
from haulage_contracts.api.by_point import ByPoint
from haulage_contracts.api.decisions import Amendment, amendment_of
from haulage_contracts.api.metering import PointRecord
from haulage_contracts.api.preview import Preview
from haulage_contracts.envelope import enclose
from haulage_runtime.faults import Refusal

router = APIRouter()


@router.get("/accounts/{name}/{number}/{action}")
async def amend_form(visit: Operator, name: str, number: int, action: Amendment) -> Response:
    return await _amend_page(visit, account_named(name), number, action)


@router.post("/accounts/{name}/{number}/{action}")
async def amend(visit: Operator, name: str, number: int, action: Amendment) -> Response:
    name = account_named(name)
    _, is_shipper = await _record(visit, name, number)
    try:
        note = typed_note(visit.typed)
        message = amendment_of(action, name, number, is_shipper=is_shipper, note=note)
        found = None if is_shipper else await _preview(visit, name, number, action, Step())
        if found and not is_spent(found):
            check_current(visit, digest(amounts(found)))
        return visit.go_to("accounts", name, done=await command(visit, "metering", message))
    except Refusal as refusal:
        return await _amend_page(visit, name, number, action, str(refusal))


async def _record(visit: Visit, name: str, number: int) -> tuple[PointRecord, bool]:
    """Returns the record, and whether it is a shipper's."""
    for kind in ("points", "shippers"):  # A shipper's name may look like a MIRN.
        async for record in records_of(visit, kind, name):
            if record.record == number:
                return record, kind == "shippers"
    raise HTTPException(404, f"{name} has no record {number}")


async def _amend_page(
    visit: Visit, name: str, number: int, action: Amendment, refusal: str | None = None
) -> Response:
    record, is_shipper = await _record(visit, name, number)
    values = {"name": name, "record": record, "action": action, "refusal": refusal}
    if visit.as_at:
        return visit.show("amend", **values)
    work = partial(_impact, visit, name, number, action, is_shipper)
    return show_working(visit, "amend", work, **values)


async def _impact(
    visit: Visit, name: str, number: int, action: Amendment, is_shipper: bool, step: Step
) -> str:
    found = None if is_shipper else await _preview(visit, name, number, action, step)
    shown = {"preview": found, "figures": digest(amounts(found))}
    return fill("confirm_amend", visit=visit, name=name, action=action, **shown)


async def _preview(visit: Visit, mirn: str, number: int, action: Amendment, step: Step) -> Preview:
    sent = enclose(amendment_of(action, mirn, number, is_shipper=False), SOURCE, action)
    return await preview(backends(visit), ByPoint([sent]), step.begin("Working out the impact"))
