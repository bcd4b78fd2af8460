"""The entries that a run's cut of the ledger gives one invoice, and what each says as a row."""

from collections.abc import AsyncGenerator, Sequence
from decimal import Decimal
from typing import Any

from sqlalchemy import Row
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.replay.profiles import base36
from haulage_billing.statements.invoices.entries import Run, Runs
from haulage_contracts.ledger import charge_id

ROWS_A_PART = 2000

_IN_ORDER = """
SELECT account, usage, edition, network, retailer, kind, family, tariff_class, service, first_day,
       last_day, energy_mj, read_type, demand_gj, variable_cents, amount_cents, indicator, sign,
       old_usage, old_edition, old_run {more}
FROM entries e {where} ORDER BY account, first_day, sign, usage, edition
"""


async def entries_of(
    database: AsyncConnection,
    runs: Runs,
    run: Run,
    parties: tuple[str, str],
    more: str = "",
    where: str = "",
) -> AsyncGenerator[Sequence[Row[Any]]]:
    """`parties` are the network and the retailer. `more` and `where` are SQL on `entries e`."""
    query = runs.query(run, *parties, _IN_ORDER.format(more=more, where=where))
    async with database.stream(query) as found:
        async for fetched in found.partitions(ROWS_A_PART):
            yield fetched


def fields_of(entry: Row[Any], runs: Runs) -> dict[str, Any]:
    """The fields of an `InvoiceRow` that every release has given, apart from its GST."""
    account, sign = entry.account, entry.sign
    old = runs.issued.get((entry.old_run, entry.network, entry.retailer))
    return {
        "transaction_id": transaction_id(account, entry.usage, entry.edition, sign < 0),
        "indicator": entry.indicator,
        "old_transaction_id": old and transaction_id(account, entry.old_usage, entry.old_edition),
        "old_invoice_number": old and old.number,
        "charge": charge_id(account, entry.usage, entry.edition),
        "account": account,
        "kind": entry.kind,
        "tariff_class": entry.tariff_class,
        "service": entry.service,
        "first_day": entry.first_day,
        "last_day": entry.last_day,
        "energy_mj": sign * entry.energy_mj,
        "read_type": entry.read_type,
        "demand_gj": entry.demand_gj and Decimal(entry.demand_gj),
        "variable_cents": sign * entry.variable_cents,
        "amount_cents": sign * entry.amount_cents,
    }


def transaction_id(account: str, usage: int, edition: int, cancel: bool = False) -> str:
    """For a MIRN it has 17 characters, which is as many as the market's files allow."""
    return f"{account}{base36(usage):0>4}{base36(edition):0>2}{'C' if cancel else 'N'}"
