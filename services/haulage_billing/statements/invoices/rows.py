"""An invoice's rows. They follow from its run's cut, so they are the same whenever asked for."""

from collections.abc import AsyncIterator
from typing import Any

from sqlalchemy import Row
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.state import stored_charge
from haulage_billing.replay.profiles import base36
from haulage_billing.statements.invoices.entries import TAXED, Runs, load_runs
from haulage_contracts.invoices import Invoice, InvoiceRow
from haulage_contracts.ledger import charge_id
from haulage_rating import gst_cents

_IN_ORDER = f"SELECT *, {TAXED} FROM entries ORDER BY account, first_day, sign, usage, edition"
_ROWS_A_FETCH = 2000


async def invoice_rows(
    database: AsyncConnection, invoice: Invoice, run: int
) -> AsyncIterator[list[InvoiceRow]]:
    runs = await load_runs(database)
    query = runs.query(runs.runs[run - 1], _IN_ORDER, "network = :network AND retailer = :retailer")
    parties = {"network": invoice.network, "retailer": invoice.retailer}
    taxable_cents = shared_cents = 0
    async for fetched in (await database.stream(query, parties)).partitions(_ROWS_A_FETCH):
        rows = []
        for entry in fetched:
            # Each row takes the change in the running total's tax, so the shares add up exactly.
            taxable_cents += entry.sign * entry.amount_cents if entry.taxed else 0
            share = gst_cents(taxable_cents, invoice.issued_on) - shared_cents
            shared_cents += share
            rows.append(_row(entry, runs, share))
        yield rows


def _row(entry: Row[Any], runs: Runs, gst_share_cents: int) -> InvoiceRow:
    charge, account = stored_charge(entry.body), entry.account
    standing, order = charge.usage.standing, charge.usage.order
    lines = (line for segment in charge.segments for line in segment.lines)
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
        service=order.service if order else None,
        first_day=entry.first_day,
        last_day=entry.last_day,
        energy_mj=entry.sign * entry.energy_mj,
        read_type=entry.read_type,
        demand_gj=standing.mdq_gj if standing.cd_gj is None else standing.cd_gj,
        variable_cents=entry.sign
        * sum(line.amount_cents for line in lines if line.component == "throughput"),
        amount_cents=entry.sign * entry.amount_cents,
        gst_cents=gst_share_cents,
    )


def transaction_id(account: str, usage: int, edition: int, cancel: bool = False) -> str:
    """For a MIRN it has 17 characters, which is as many as the market's files allow."""
    return f"{account}{base36(usage):0>4}{base36(edition):0>2}{'C' if cancel else 'N'}"
