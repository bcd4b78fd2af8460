"""An issued invoice's rows, as they were recorded."""

from bisect import bisect_left, bisect_right
from collections.abc import AsyncGenerator, Collection, Sequence
from contextlib import aclosing

from sqlalchemy import select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.statements.invoices.first_release import rows_of_the_first_release
from haulage_billing.tables import invoice_parts
from haulage_contracts.invoices import Invoice, InvoiceRow, unpack_rows

_AFTER_THE_ACCOUNT = 7
"""The characters of a transaction id that follow its account."""


async def invoice_rows(
    database: AsyncConnection, invoice: Invoice, run: int, first_part: int = 1
) -> AsyncGenerator[Sequence[InvoiceRow]]:
    """The rows of an issued invoice, a part at a time."""
    if not invoice.parts:
        part = 0
        async with aclosing(rows_of_the_first_release(database, invoice, run)) as parts:
            async for rows in parts:
                if (part := part + 1) >= first_part:
                    yield rows
    for part in range(first_part, invoice.parts + 1):
        yield await _part(database, invoice, part)


async def find_rows(
    database: AsyncConnection, invoice: Invoice, run: int, transaction_ids: Collection[str]
) -> dict[str, InvoiceRow]:
    """Those of some lines that the invoice has. It opens only the parts that could hold them."""
    wanted = set(transaction_ids)
    found: dict[str, InvoiceRow] = {}
    if not invoice.parts:
        async for rows in invoice_rows(database, invoice, run):
            found |= {row.transaction_id: row for row in rows if row.transaction_id in wanted}
    accounts = sorted({each[:-_AFTER_THE_ACCOUNT] for each in wanted})
    c = invoice_parts.c
    query = select(c.part, c.first_account, c.last_account).filter_by(number=invoice.number)
    for part, first, last in (await database.execute(query)).all():
        if bisect_left(accounts, first) < bisect_right(accounts, last):
            rows = await _part(database, invoice, part)
            found |= {row.transaction_id: row for row in rows if row.transaction_id in wanted}
    return found


async def _part(database: AsyncConnection, invoice: Invoice, part: int) -> Sequence[InvoiceRow]:
    query = select(invoice_parts.c.packed).filter_by(number=invoice.number, part=part)
    return unpack_rows((await database.execute(query)).scalar_one())
