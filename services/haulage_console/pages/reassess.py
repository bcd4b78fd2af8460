"""Shows what today's rules would change in the ledger, and posts it once that is confirmed."""

from functools import partial

from fastapi import APIRouter, Response

from haulage_console.api.reassessment import reassess
from haulage_console.pages.accounts import account_named
from haulage_console.pages.support.commands import commands
from haulage_console.pages.support.confirmation import asked_again, digest, is_current
from haulage_console.pages.support.forms import typed_note
from haulage_console.pages.support.progress import Step, show_working
from haulage_console.pages.support.queries import backends
from haulage_console.pages.support.templates import fill
from haulage_console.pages.support.visit import Operator, Visit
from haulage_contracts.api.reassessment import Reassessment

router = APIRouter()


@router.get("/reassess")
async def reassess_form(visit: Operator) -> Response:
    if visit.as_at or "run" not in visit.asked:
        return visit.show("reassess")
    return show_working(visit, "reassess", partial(_impact, visit))


@router.post("/reassess")
async def confirm(visit: Operator) -> Response:
    note = typed_note(visit.typed)

    async def work(step: Step) -> str:
        found = await _reassessment(visit, step)
        if not is_current(visit, digest(found)):
            return asked_again(_question(visit, found))
        return await commands(visit, found.commands(note), step, "Reassessed")

    return show_working(visit, "reassess", work)


async def _impact(visit: Visit, step: Step) -> str:
    return _question(visit, await _reassessment(visit, step))


async def _reassessment(visit: Visit, step: Step) -> Reassessment:
    tell = step.begin("Applying today's rules to each account")
    account = visit.asked.get("account")
    return await reassess(backends(visit), account and account_named(account), tell)


def _question(visit: Visit, found: Reassessment) -> str:
    return fill("confirm_reassess", visit=visit, found=found, figures=digest(found))
