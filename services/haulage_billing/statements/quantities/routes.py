"""The routes that show statements of quantities."""

from typing import Any

from fastapi import APIRouter, HTTPException
from sqlalchemy import Row, select

from haulage_billing.routes import FOR_STAFF
from haulage_billing.statements.quantities.queries import latest_statements
from haulage_contracts.api.answers import Page
from haulage_contracts.api.variations import Quantities
from haulage_contracts.claims import Year
from haulage_contracts.quantities import QuantitiesStated
from haulage_contracts.values import LowerCode
from haulage_runtime.http.dependencies import AsAt, Snapshot
from haulage_runtime.http.paging import Paging, page

router = APIRouter(dependencies=FOR_STAFF)


@router.get("/quantities")
async def list_quantities(
    database: Snapshot, paging: Paging, as_at: AsAt = None
) -> Page[Quantities]:
    """The latest statement for each network and tariff year."""
    found = latest_statements(as_at).subquery()
    return await page(database, select(found), [found.c.network, found.c.year], paging, _answer)


@router.get("/quantities/{network}/{year}")
async def show_quantities(
    database: Snapshot, network: LowerCode, year: Year, as_at: AsAt = None
) -> Quantities:
    """A year's billed quantities and revenue, by tariff class, price and quarter."""
    query = latest_statements(as_at).filter_by(network=network, year=year)
    if (row := (await database.execute(query)).first()) is None:
        raise HTTPException(404, f"the quantities of {network} for {year} have not been stated")
    return _answer(row)


def _answer(row: Row[Any]) -> Quantities:
    stated = QuantitiesStated.model_validate_json(row.body)
    return Quantities(recorded_at=row.recorded_at, by=row.by, stated=stated)
