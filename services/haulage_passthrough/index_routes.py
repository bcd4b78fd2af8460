"""The routes that show indices."""

from typing import Any

from fastapi import APIRouter
from sqlalchemy import Row, select
from sqlalchemy.dialects.postgresql import distinct_on

from haulage_contracts.api.answers import Page
from haulage_contracts.api.passthrough import HeatingDegreeDays, RecordedIndex
from haulage_contracts.claims import Code, Year
from haulage_contracts.indices import OBSERVATORY_HILL
from haulage_contracts.values import LowerCode, Name
from haulage_passthrough.queries import load_indices
from haulage_passthrough.tables import index_values
from haulage_regulation.arrangement import RegulationError
from haulage_regulation.indices.series import series_named, station_number
from haulage_regulation.indices.values import PUBLISHED_CPI, published_cpi
from haulage_regulation.indices.weather import financial_year, years_degree_days
from haulage_runtime.faults import Refusal
from haulage_runtime.http.dependencies import AsAt, Snapshot
from haulage_runtime.http.paging import Paging, page, page_of
from haulage_runtime.store.tables import recorded_by

router = APIRouter()


@router.get("/indices")
async def list_indices(
    database: Snapshot,
    paging: Paging,
    series: Code | None = None,
    scope: LowerCode | None = None,
    period: Name | None = None,
    revisions: bool = False,
    as_at: AsAt = None,
) -> Page[RecordedIndex]:
    """The values in effect, or every revision. `period` matches the start of a period.

    The CPI that ships with Haulage is listed when `series` is `cpi`.
    """
    columns = index_values.c
    query = select(index_values).where(recorded_by(index_values, as_at))
    try:
        if series and series_named(series):
            query = query.where(columns.series == series)
    except RegulationError as error:
        raise Refusal(str(error)) from None
    if scope:
        query = query.where(columns.scope == scope)
    if period:
        query = query.where(columns.period.startswith(period.upper(), autoescape=True))
    fact = (columns.series, columns.scope, columns.period)
    if not revisions:
        query = query.ext(distinct_on(*fact)).order_by(*fact, columns.sequence.desc())
    found = query.subquery()
    key = [found.c.series, found.c.scope, found.c.period, found.c.sequence]
    if series != "cpi":
        return await page(database, select(found), key, paging, _recorded)
    recorded = [_recorded(row) for row in await database.execute(select(found).order_by(*key))]
    revised = set() if revisions else {(each.scope, each.period) for each in recorded}
    published = [
        RecordedIndex(**at._asdict(), value=value, source=PUBLISHED_CPI, recorded_at=None, by=None)
        for at, value in published_cpi().items()
        if scope in (None, at.scope)
        and at.period.startswith((period or "").upper())
        and (at.scope, at.period) not in revised
    ]
    return page_of(sorted(published + recorded, key=lambda each: (each.scope, each.period)), paging)


@router.get("/degree-days/{year}")
async def show_degree_days(
    database: Snapshot, year: Year, station: Name = OBSERVATORY_HILL, as_at: AsAt = None
) -> HeatingDegreeDays:
    """A financial year's heating degree days, and the days that are missing."""
    try:
        years = [day.year for day in financial_year(year)]
        indices = await load_indices(database, years, as_at)
        return years_degree_days(indices, station_number(station), year)
    except RegulationError as error:
        raise Refusal(str(error)) from None


def _recorded(row: Row[Any]) -> RecordedIndex:
    return RecordedIndex.model_validate(row, from_attributes=True)
