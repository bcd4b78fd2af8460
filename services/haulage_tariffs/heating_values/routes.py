"""The tariffs service's route for heating values."""

from typing import Any

from fastapi import APIRouter
from sqlalchemy import Numeric, Row, cast, select
from sqlalchemy.dialects.postgresql import distinct_on

from haulage_contracts.api.answers import Page
from haulage_contracts.api.tariffs import DailyHeatingValue
from haulage_contracts.standing import HeatingZone
from haulage_contracts.values import GasDay
from haulage_runtime.http.access import STAFF, allow
from haulage_runtime.http.dependencies import AsAt, Snapshot
from haulage_runtime.http.paging import Paging, page
from haulage_runtime.store.tables import live
from haulage_tariffs.heating_values.projection import heating_values

router = APIRouter()


@router.get("/heating-values", dependencies=[allow(*STAFF)])
async def list_heating_values(
    database: Snapshot,
    paging: Paging,
    zone: HeatingZone | None = None,
    first_day: GasDay | None = None,
    last_day: GasDay | None = None,
    as_at: AsAt = None,
) -> Page[DailyHeatingValue]:
    """The value that prevails for each zone and gas day, latest day first."""
    c = heating_values.c
    query = select(heating_values).where(live(heating_values, as_at))
    if zone:
        query = query.where(c.zone == zone)
    if first_day:
        query = query.where(c.day >= first_day)
    if last_day:
        query = query.where(c.day <= last_day)
    latest = c.calculated_at.desc(), cast(c.value, Numeric).desc()
    found = query.ext(distinct_on(c.zone, c.day)).order_by(c.zone, c.day, *latest).subquery()

    def build(row: Row[Any]) -> DailyHeatingValue:
        return DailyHeatingValue(
            zone=row.zone, gas_day=row.day, heating_value=row.value, recorded_at=row.recorded_at
        )

    key = found.c.day, found.c.zone
    return await page(database, select(found), key, paging, build, descending=True)
