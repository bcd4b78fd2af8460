"""An invoice's rows: drawn up once from the ledger, and from then on read as they were recorded."""

from collections.abc import AsyncIterator, Sequence
from decimal import Decimal
from typing import Any

from sqlalchemy import Row, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.kinds import OF_FAMILY
from haulage_billing.replay.profiles import base36
from haulage_billing.statements.invoices.entries import Runs, load_runs
from haulage_billing.tables import invoice_parts
from haulage_contracts.invoices import Invoice, InvoiceRow, unpack_rows
from haulage_contracts.ledger import charge_id
from haulage_rating import gst_cents

_IN_ORDER = """
SELECT account, usage, edition, network, retailer, kind, family, tariff_class, service, first_day,
       last_day, energy_mj, read_type, demand_gj, variable_cents, amount_cents, indicator, sign,
       old_usage, old_edition, old_run
FROM entries ORDER BY account, first_day, sign, usage, edition
"""
ROWS_A_PART = 2000


async def invoice_rows(
    database: AsyncConnection, invoice: Invoice, run: int
) -> AsyncIterator[Sequence[InvoiceRow]]:
    """The rows of an issued invoice, a part at a time."""
    if not invoice.parts:
        async for rows in draw_rows(database, await load_runs(database), invoice, run):
            yield rows
    for part in range(1, invoice.parts + 1):
        query = select(invoice_parts.c.packed).filter_by(number=invoice.number, part=part)
        yield unpack_rows((await database.execute(query)).scalar_one())


async def draw_rows(
    database: AsyncConnection, runs: Runs, invoice: Invoice, run: int
) -> AsyncIterator[list[InvoiceRow]]:
    """The rows that the run's cut of the ledger gives.

    The first release recorded no rows, so its invoices are still drawn here. What this gives for
    them must never change, and the upgrade test holds it to that.
    """
    query = runs.query(runs.runs[run - 1], _IN_ORDER, "network = :network AND retailer = :retailer")
    parties = {"network": invoice.network, "retailer": invoice.retailer}
    taxable_cents = shared_cents = 0
    async with database.stream(query, parties) as found:
        async for fetched in found.partitions(ROWS_A_PART):
            rows = []
            for entry in fetched:
                # Each row takes the change in the running total's tax, so the shares add up.
                taxable_cents += entry.sign * entry.amount_cents * OF_FAMILY[entry.family].taxed
                share = gst_cents(taxable_cents, invoice.issued_on) - shared_cents
                shared_cents += share
                rows.append(_row(entry, runs, share))
            yield rows


def _row(entry: Row[Any], runs: Runs, gst_share_cents: int) -> InvoiceRow:
    account = entry.account
    old = runs.issued.get((entry.old_run, entry.network, entry.retailer))
    return InvoiceRow(
        transaction_id=transaction_id(account, entry.usage, entry.edition, entry.sign < 0),
        indicator=entry.indicator,
        old_transaction_id=old and transaction_id(account, entry.old_usage, entry.old_edition),
        old_invoice_number=old and old.number,
        charge=charge_id(account, entry.usage, entry.edition),
        account=account,
        kind=entry.kind,
        tariff_class=entry.tariff_class,
        service=entry.service,
        first_day=entry.first_day,
        last_day=entry.last_day,
        energy_mj=entry.sign * entry.energy_mj,
        read_type=entry.read_type,
        demand_gj=entry.demand_gj and Decimal(entry.demand_gj),
        variable_cents=entry.sign * entry.variable_cents,
        amount_cents=entry.sign * entry.amount_cents,
        gst_cents=gst_share_cents,
    )


def transaction_id(account: str, usage: int, edition: int, cancel: bool = False) -> str:
    """For a MIRN it has 17 characters, which is as many as the market's files allow."""
    return f"{account}{base36(usage):0>4}{base36(edition):0>2}{'C' if cancel else 'N'}"
