"""When the transmission system must invoice its shippers for each month (VTS, clause F.2)."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime
from typing import NamedTuple

from fastapi import APIRouter
from sqlalchemy import func, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.kinds import INSTALMENT, WITHDRAWAL
from haulage_billing.routes import FOR_STAFF
from haulage_billing.tables import IS_A_SHIPPERS, charges, invoices
from haulage_contracts.api.answers import Page
from haulage_contracts.api.billing import InvoiceDeadline
from haulage_contracts.flows import FLOWS_NETWORK
from haulage_contracts.invoices import Invoice
from haulage_contracts.periods import ONE_DAY, Period, market_day
from haulage_rating.business_days import MELBOURNE
from haulage_runtime.http.dependencies import AsAt, Snapshot
from haulage_runtime.http.paging import Paging, page_of
from haulage_runtime.store.tables import live, recorded_by

router = APIRouter()


class _Term(NamedTuple):
    what: str
    business_day: int
    """Of the next month. The invoice is due within two business days of it."""
    clause: str


_TERMS = {
    INSTALMENT.family: _Term("Injection invoices", 10, "F.2(b)"),
    WITHDRAWAL.family: _Term("Withdrawal invoices", 18, "F.2(a)"),
}
_GRACE_BUSINESS_DAYS = 2


class ChargedMonth(NamedTuple):
    shipper: str
    family: str
    last_day: date
    first_posted_at: datetime


class Invoiced(NamedTuple):
    up_to: date
    recorded_at: datetime


@router.get("/deadlines", dependencies=FOR_STAFF)
async def list_invoice_deadlines(
    database: Snapshot, paging: Paging, as_at: AsAt = None
) -> Page[InvoiceDeadline]:
    """The days by which shippers must be invoiced, for months that have not been."""
    found = deadlines(
        await _charged_months(database, as_at), await _invoiced(database, as_at), market_day(as_at)
    )
    return page_of(sorted(found, key=lambda each: each.due), paging)


def deadlines(
    charged: Sequence[ChargedMonth], invoiced: Mapping[str, Sequence[Invoiced]], today: date
) -> Iterator[InvoiceDeadline]:
    """A month's first invoice meets its deadline, since adjustments follow from time to time."""
    months = {
        (each.family, Period.month_of(each.last_day))
        for each in charged
        if not any(
            up_to >= each.last_day and recorded_at > each.first_posted_at
            for up_to, recorded_at in invoiced.get(each.shipper, ())
        )
    }
    # A month's flows arrive only days before its invoices are due, so it is listed beforehand.
    for family in _TERMS:
        if latest := max((e.last_day for e in charged if e.family == family), default=None):
            awaited = Period.month_of(Period.month_of(latest).last_day + ONE_DAY)
            if awaited.first_day <= today <= Period.month_of(awaited.last_day + ONE_DAY).last_day:
                months.add((family, awaited))
    for family, month in sorted(months):
        term = _TERMS[family]
        due = MELBOURNE.after(month.last_day, term.business_day + _GRACE_BUSINESS_DAYS)
        yield InvoiceDeadline(
            arrangement=FLOWS_NETWORK,
            month=month.first_day,
            due=due,
            overdue=due < today,
            what=term.what,
            who="service provider",
            otherwise="The invoices are late, and payment falls due later.",
            clause=term.clause,
        )


async def _charged_months(database: AsyncConnection, as_at: datetime | None) -> list[ChargedMonth]:
    c = charges.c
    month = c.retailer, c.family, c.last_day
    query = select(*month, func.min(c.recorded_at)).where(
        IS_A_SHIPPERS, c.family.in_(_TERMS), c.held.is_(None), recorded_by(charges, as_at)
    )
    standing = query.group_by(*month).having(func.bool_or(live(charges, as_at)))
    return [ChargedMonth(*row) for row in await database.execute(standing)]


async def _invoiced(database: AsyncConnection, as_at: datetime | None) -> dict[str, list[Invoiced]]:
    c = invoices.c
    query = select(c.retailer, c.body, c.recorded_at).where(
        c.network == FLOWS_NETWORK, recorded_by(invoices, as_at)
    )
    found: dict[str, list[Invoiced]] = {}
    for shipper, body, recorded_at in await database.execute(query):
        up_to = Invoice.model_validate_json(body).up_to
        found.setdefault(shipper, []).append(Invoiced(up_to, recorded_at))
    return found
