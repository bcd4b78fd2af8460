"""The billing service's routes about manual charges."""

from typing import Any

from fastapi import APIRouter
from sqlalchemy import Row, select

from haulage_billing.routes import FOR_STAFF
from haulage_billing.statements.manual.projection import manual_charges
from haulage_billing.views.queries import known_by
from haulage_contracts.api.answers import Page
from haulage_contracts.api.billing import ManualCharge
from haulage_contracts.ledger import charge_id
from haulage_contracts.manual_charges import RecordManualCharge
from haulage_contracts.values import UpperCode
from haulage_runtime.http.dependencies import AsAt, Snapshot
from haulage_runtime.http.paging import Paging, page
from haulage_runtime.store.tables import recorded_by

router = APIRouter()


@router.get("/manual-charges", dependencies=FOR_STAFF)
async def list_manual_charges(
    database: Snapshot, paging: Paging, retailer: UpperCode | None = None, as_at: AsAt = None
) -> Page[ManualCharge]:
    """Manual charges and credits, newest first, with those that were withdrawn."""

    def build(row: Row[Any]) -> ManualCharge:
        charge = RecordManualCharge.model_validate_json(row.body)
        return ManualCharge.model_validate(
            dict(
                charge,
                charge=charge_id(row.account, row.usage, 1),
                amount=f"{charge.amount:f}",
                gst=charge.gst and not charge.interest_on,
                by=row.by,
                recorded_at=row.recorded_at,
                withdrawn_at=known_by(row.ended_at, as_at),
            )
        )

    query = select(manual_charges).where(recorded_by(manual_charges, as_at))
    if retailer:
        query = query.where(manual_charges.c.retailer == retailer)
    return await page(database, query, [manual_charges.c.usage], paging, build, descending=True)
