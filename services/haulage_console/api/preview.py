"""What submissions would rebill: metering decides them, billing prices that, and neither writes."""

from collections.abc import Sequence

from fastapi import APIRouter, HTTPException, Request, Response
from pydantic_core import to_json

from haulage_console.api.status import catch_up
from haulage_console.backends import Backends, Services
from haulage_contracts.api.by_point import ByPoint
from haulage_contracts.api.outcomes import MAX_SUBMISSIONS
from haulage_contracts.api.preview import (
    Caution,
    Impact,
    Preview,
    Proposed,
    Revisions,
    StatedNames,
    UnknownNames,
    combined,
)
from haulage_runtime.faults import NotReady
from haulage_runtime.http.access import ADMIN, STAFF, allow
from haulage_runtime.http.progress import Tell, report

router = APIRouter()

_TRIES = 3


@router.post("/preview", response_model=Preview, dependencies=[allow(*STAFF)])
async def preview_route(request: Request, backends: Services, submissions: Proposed) -> Response:
    """What these submissions about delivery points would do to the ledger. Nothing is written.

    Give all of one point's in one request. Answers about different points add up.
    """
    return await report(request, lambda tell: preview(backends, ByPoint(submissions), tell))


async def preview(backends: Backends, points: ByPoint, tell: Tell) -> Preview:
    """It gives anyone's figures, so the caller sees to who may know them."""
    found: list[Preview] = []
    done, total = 0, len(points)
    if total:
        await _catch_up_in_time(backends)
    for part in points.parts():
        mirns: Sequence[str] = part
        while mirns:
            answer, mirns = await _ask(backends, points.body(mirns))
            found.append(answer)
        done += points.count(part)
        tell(done, total)
    warnings = await _warnings(backends, points)
    return combined(found, points.left_out).model_copy(update={"warnings": warnings})


async def _warnings(backends: Backends, points: ByPoint) -> list[Caution]:
    """Billing is asked once about each network and class, however many points have them."""
    stated = [StatedNames(network=network, tariff_class=name) for network, name in points.stated]
    warnings = []
    for start in range(0, len(stated), MAX_SUBMISSIONS):
        body = to_json(stated[start : start + MAX_SUBMISSIONS])
        unknown = await backends.post(ADMIN, "billing", "/preview/names", UnknownNames, body)
        for each in unknown.found:
            ids = points.stated[each.stated.network, each.stated.tariff_class]
            warnings += [Caution(id=id, reason=each.reason) for id in ids]
    return warnings


async def _ask(backends: Backends, body: bytes) -> tuple[Preview, Sequence[str]]:
    """With the points that metering did not reach."""
    for _ in range(_TRIES):
        decided = await backends.post(ADMIN, "metering", "/preview", Revisions, body)
        revisions = to_json(decided.revisions, exclude_none=True)
        try:
            impact = await backends.post(ADMIN, "billing", "/preview", Impact, revisions)
        except HTTPException as error:
            if error.status_code != 409:
                raise
            await _catch_up_in_time(backends)  # Someone has just sent something for one of them.
        else:
            return Preview(**dict(decided), **dict(impact)), decided.not_reached
    raise NotReady("these points keep changing, as other submissions arrive; ask again shortly")


async def _catch_up_in_time(backends: Backends) -> None:
    await catch_up(backends, lambda done, total: None)
