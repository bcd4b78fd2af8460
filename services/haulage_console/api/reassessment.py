"""What today's rules would change: each service finds its accounts, and a preview prices them."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from pydantic_core import to_json

from haulage_console.api.preview import preview
from haulage_console.api.status import catch_up
from haulage_console.backends import Backends, Services
from haulage_contracts.api.by_point import MAX_PREVIEWED, ByPoint
from haulage_contracts.api.preview import Impact, added_up
from haulage_contracts.api.reassessment import OutOfLine, Reassessment
from haulage_contracts.api.revision import NetRevision
from haulage_contracts.envelope import enclose
from haulage_contracts.flows import account_of
from haulage_contracts.reassessment import ReassessPoint
from haulage_contracts.values import Name
from haulage_runtime.http.access import ADMIN, STAFF, allow
from haulage_runtime.http.progress import Tell, report

router = APIRouter()


@router.post("/reassessment", response_model=Reassessment, dependencies=[allow(*STAFF)])
async def reassessment(
    request: Request,
    backends: Services,
    account: Annotated[Name | None, Query(description="One MIRN or shipper.")] = None,
) -> Response:
    """What today's rules would change in the ledger. Nothing is written.

    To post it, submit a `reassess` message for each point and shipper that the answer names.
    """
    return await report(request, lambda tell: reassess(backends, account, tell))


async def reassess(backends: Backends, account: str | None, tell: Tell) -> Reassessment:
    await catch_up(backends, lambda done, total: None)
    pages = [
        *await _look_through(backends, "metering", account, tell),
        *await _look_through(backends, "billing", account, tell),
    ]
    points = sorted({mirn for page in pages for mirn in page.points})
    shippers = sorted({shipper for page in pages for shipper in page.shippers})
    parts: list[Impact] = []
    for start in range(0, len(points), MAX_PREVIEWED):
        mirns = points[start : start + MAX_PREVIEWED]
        asked = ByPoint(enclose(ReassessPoint(mirn=mirn), "/preview", mirn) for mirn in mirns)
        parts.append(await preview(backends, asked, tell))
    for shipper in shippers:
        body = to_json([NetRevision(account=account_of(shipper), reassess=True)])
        parts.append(await backends.post(ADMIN, "billing", "/preview", Impact, body))
    return Reassessment(**dict(added_up(parts)), points=points, shippers=shippers)


async def _look_through(
    backends: Backends, service: str, account: str | None, tell: Tell
) -> list[OutOfLine]:
    pages: list[OutOfLine] = []
    while not pages or pages[-1].next:
        query = {"account": account, "after": pages[-1].next if pages else None}
        pages.append(await backends.get(ADMIN, service, "/reassessment", OutOfLine, **query))
        tell(sum(page.looked_at for page in pages), pages[0].total or 0)
    return pages
