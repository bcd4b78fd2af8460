"""The metering service's routes about shippers."""

from typing import Literal

from fastapi import APIRouter, HTTPException

from haulage_contracts.api.answers import Page
from haulage_contracts.api.metering import PointRecord
from haulage_contracts.flows import Shipper
from haulage_contracts.periods import Period
from haulage_contracts.shippers import ALL_SHIPPERS
from haulage_contracts.values import GasDay
from haulage_metering.transmission.history import has_records, shipper_story
from haulage_metering.transmission.interest import EVERY_DAY
from haulage_runtime.faults import Refusal
from haulage_runtime.http.access import STAFF, allow
from haulage_runtime.http.dependencies import AsAt, Snapshot
from haulage_runtime.http.paging import Paging

router = APIRouter()


@router.get("/shippers/{shipper}/records", dependencies=[allow(*STAFF)])
async def list_shipper_records(
    database: Snapshot,
    shipper: Shipper | Literal["@FORECAST"],
    paging: Paging,
    first_day: GasDay = EVERY_DAY.first_day,
    last_day: GasDay = EVERY_DAY.last_day,
    as_at: AsAt = None,
) -> Page[PointRecord]:
    """A shipper's flows, notices, volumes and interest, and whether each is in effect.

    The forecast volumes are under `@FORECAST`.
    """
    if last_day < first_day:
        raise Refusal(f"the last day, {last_day}, is before {first_day}")
    code = "" if shipper == ALL_SHIPPERS else shipper
    if not await has_records(database, code, as_at):
        raise HTTPException(404, f"nothing has been recorded for {shipper}")
    return await shipper_story(database, code, Period(first_day, last_day), paging, as_at)
