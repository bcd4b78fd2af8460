"""Shows what today's rules would change in the ledger, and posts it once that is confirmed."""

from functools import partial
from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import ValidationError

from haulage_console.api.reassessment import reassess
from haulage_console.pages.accounts import account_named
from haulage_console.pages.support.carried_file import pack, packed_size, unpack
from haulage_console.pages.support.commands import commands
from haulage_console.pages.support.forms import typed_note
from haulage_console.pages.support.progress import Step, show_working
from haulage_console.pages.support.queries import backends
from haulage_console.pages.support.templates import fill
from haulage_console.pages.support.visit import Operator, Visit, admit
from haulage_contracts.api.reassessment import Reassessment
from haulage_contracts.mistakes import describe
from haulage_runtime.faults import Refusal

router = APIRouter()

_MAX_SHOWN_BYTES = 30 * 2**20  # This holds the MIRNs of two million points.

Confirmer = Annotated[Visit, admit("operator", max_bytes=packed_size(_MAX_SHOWN_BYTES))]


@router.get("/reassess")
async def reassess_form(visit: Operator) -> Response:
    if visit.as_at or "run" not in visit.asked:
        return visit.show("reassess")
    return show_working(visit, "reassess", partial(_impact, visit))


@router.post("/reassess")
async def confirm(visit: Confirmer) -> Response:
    """Posts for the accounts that the page showed, and for no others."""
    shown = unpack(visit.typed.get("shown", ""), _MAX_SHOWN_BYTES)
    try:
        messages = Reassessment.model_validate_json(shown).commands(typed_note(visit.typed))
    except ValidationError as error:
        raise Refusal(describe(error.errors())) from None
    return show_working(visit, "reassess", partial(commands, visit, messages, title="Reassessed"))


async def _impact(visit: Visit, step: Step) -> str:
    tell = step.begin("Applying today's rules to each account")
    account = visit.asked.get("account")
    found = await reassess(backends(visit), account and account_named(account), tell)
    shown = pack(found.model_dump_json().encode())
    return fill("confirm_reassess", visit=visit, found=found, shown=shown)
