"""Replay: past usage priced again under any version. Its address holds the whole question."""

from functools import partial

from fastapi import APIRouter, Response

from haulage_console.pages.support.forms import checked
from haulage_console.pages.support.progress import show_working
from haulage_console.pages.support.queries import download, every
from haulage_console.pages.support.replay_chart import replayed
from haulage_console.pages.support.visit import Staff, Visit
from haulage_contracts.api.replay import ReplayRequest
from haulage_contracts.api.tariffs import ScheduleVersion
from haulage_runtime.faults import Refusal

router = APIRouter()


@router.get("/replay")
async def replay(visit: Staff) -> Response:
    versions = await every(visit, "tariffs/schedules", ScheduleVersion)
    if "run" not in visit.asked:
        return visit.show("replay", versions=versions, running=False)
    try:
        work = partial(replayed, visit, "replay_result", _question(visit))
    except Refusal as refusal:
        return visit.show("replay", versions=versions, running=False, refusal=str(refusal))
    return show_working(visit, "replay", work, versions=versions, running=True)


@router.get("/replay/sites")
async def export_sites(visit: Staff) -> Response:
    return await download(visit, "billing/replay/sites", _question(visit), apart="true")


def _question(visit: Visit) -> ReplayRequest:
    return checked(ReplayRequest, visit.asked, as_at=visit.as_at)
