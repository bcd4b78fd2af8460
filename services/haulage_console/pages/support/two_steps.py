"""Takes a form in two steps: it shows what the command would do, and sends it once confirmed.

The page that asks carries the form's fields and files. The plan is made again when they come back,
and if it differs from what was shown, the page asks again.
"""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import TypeVar

from fastapi import HTTPException, Response
from pydantic import BaseModel

from haulage_console.pages.support.commands import command
from haulage_console.pages.support.confirmation import STALE, digest, is_current
from haulage_console.pages.support.form_files import carry_files
from haulage_console.pages.support.queries import backends, every
from haulage_console.pages.support.visit import Visit
from haulage_contracts.api.passthrough import ArrangementSummary
from haulage_contracts.envelope import Message
from haulage_runtime.faults import Refusal

M = TypeVar("M", bound=BaseModel)


@dataclass(frozen=True)
class Plan:
    service: str
    message: Message
    template: str
    shown: dict[str, object]
    """What the template shows. The confirmation is held to it."""
    then: tuple[str, ...]
    """The page that shows the result."""


Form = Callable[[str | None], Awaitable[Response]]
"""Shows the form, with a refusal if there is one."""


async def ask_then_send(visit: Visit, form: Form, plan: Callable[[], Awaitable[Plan]]) -> Response:
    try:
        await carry_files(visit)
        if visit.typed.keys() & {"change", "more"}:
            return await form(None)
        planned = await plan()
        figures = digest(planned.message, planned.shown)
        if is_current(visit, figures):
            return visit.go_to(
                *planned.then, done=await command(visit, planned.service, planned.message)
            )
    except Refusal as refusal:
        return await form(str(refusal))
    except HTTPException as error:
        if error.status_code not in (404, 422):
            raise
        return await form(error.detail)
    stale = STALE if "figures" in visit.typed else None
    return visit.show(planned.template, figures=figures, refusal=stale, **planned.shown)


async def post(visit: Visit, route: str, model: type[M], body: BaseModel) -> M:
    """Asks a question that is too long for a query."""
    service, _, path = route.partition("/")
    sent = body.model_dump_json().encode()
    return await backends(visit).post(visit.caller, service, f"/{path}", model, sent)


async def arrangement_titles(visit: Visit) -> dict[str, str]:
    found = await every(visit, "passthrough/arrangements", ArrangementSummary)
    return {each.name: f"{each.name}: {each.title}" for each in found}
