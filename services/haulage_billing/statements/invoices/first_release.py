"""The rows of an invoice that the first release issued, which recorded none.

They are drawn from the ledger as that release drew them. What this gives must never change, and
the upgrade test holds it to that.
"""

from collections.abc import AsyncGenerator
from contextlib import aclosing
from decimal import Decimal

from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.state import stored_charge
from haulage_billing.statements.invoices.entries import load_runs
from haulage_billing.statements.invoices.ledger_rows import entries_of, fields_of
from haulage_contracts.invoices import Invoice, InvoiceRow


async def rows_of_the_first_release(
    database: AsyncConnection, invoice: Invoice, run: int
) -> AsyncGenerator[list[InvoiceRow]]:
    runs, parties = await load_runs(database), (invoice.network, invoice.retailer)
    taxable_cents = shared_cents = 0
    async with aclosing(entries_of(database, runs, runs.runs[run - 1], parties, ", body")) as found:
        async for entries in found:
            rows = []
            for entry in entries:
                # Each row takes the change in the running total's tax, so the shares add up.
                taxable_cents += entry.sign * entry.amount_cents * (entry.family != "interest")
                tax = int(abs(taxable_cents) * invoice.gst_rate + Decimal("0.5"))
                share = (tax if taxable_cents >= 0 else -tax) - shared_cents
                shared_cents += share
                lines = (line for each in stored_charge(entry.body).segments for line in each.lines)
                variable = sum(
                    line.amount_cents for line in lines if line.component == "throughput"
                )
                own = {"variable_cents": entry.sign * variable, "gst_cents": share}
                rows.append(InvoiceRow(**fields_of(entry, runs) | own))
            yield rows
