"""How the services are, and waiting for them to finish with what has been sent."""

import asyncio
from time import monotonic

from fastapi import APIRouter, HTTPException, Request, Response

from haulage_console.backends import Backends, Services
from haulage_contracts.api.status import ServiceStatus, SystemStatus
from haulage_runtime.faults import NotReady
from haulage_runtime.http.access import ADMIN, OUTSIDERS, STAFF, Asker, allow
from haulage_runtime.http.progress import Tell, report
from haulage_runtime.http.routes import Running

router = APIRouter()

STUCK_SECONDS = 45


@router.get("/status", dependencies=[allow(*STAFF)])
async def status(backends: Services, console: Running) -> SystemStatus:
    """Each service's health and lag."""
    asked = [service_status(backends, name) for name in backends.urls]
    return SystemStatus(services=await asyncio.gather(*asked, console.status()))


@router.post("/settle", response_model=SystemStatus, dependencies=[allow(*STAFF, *OUTSIDERS)])
async def settle_route(request: Request, caller: Asker, backends: Services) -> Response:
    """Answers once everything now in the log has been decided, billed and rebilled.

    A publisher or a retailer is told only that, with no figures.
    """
    work = _catch_up_in_silence if caller.role in OUTSIDERS else catch_up
    return await report(request, lambda tell: work(backends, tell))


async def service_status(backends: Backends, name: str) -> ServiceStatus:
    try:
        return await backends.get(ADMIN, name, "/status", ServiceStatus)
    except HTTPException as error:
        return ServiceStatus(service=name, problems=[error.detail])


async def catch_up(backends: Backends, tell: Tell) -> SystemStatus:
    """Waits for each service in turn, upstream first, so that none misses what another sends."""
    found = {name: await _wait_for(backends, name, tell) for name in backends.urls}
    # Billing's ledger follows billing's own statements, for manual charges.
    found["billing"] = await _wait_for(backends, "billing", tell)
    return SystemStatus(services=list(found.values()))


async def _catch_up_in_silence(backends: Backends, _: Tell) -> SystemStatus:
    try:
        await catch_up(backends, lambda done, total: None)
    except NotReady:
        raise NotReady("Haulage is held up. Nothing is lost: it carries on when it can") from None
    return SystemStatus(services=[])


async def _wait_for(backends: Backends, name: str, tell: Tell) -> ServiceStatus:
    ends: dict[tuple[str, int, str], int] = {}
    total, pause, moved, last = 0, 0.01, monotonic(), None
    while True:
        found = await service_status(backends, name)
        left = 0
        for each in found.partitions:
            left += 0 if each.whole else max(each.end - each.position, 1)
            for read in each.inputs:
                end = ends.setdefault((each.topic, each.partition, read.topic), read.end)
                left += max(end - read.position, 0) if each.whole else 0
        if found.partitions and not left and not any(each.busy for each in found.partitions):
            return found
        total = max(total, left)
        if left:
            tell(total - left, total)
        if (reached := (left, [each.sequence for each in found.partitions])) != last:
            moved, last = monotonic(), reached
        elif found.problems and monotonic() - moved > STUCK_SECONDS:
            raise NotReady(f"{found.problems[0]}. Nothing is lost: {name} carries on when it can")
        await asyncio.sleep(pause)
        pause = min(pause * 1.3, 0.3)
