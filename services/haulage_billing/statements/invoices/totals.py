"""Adds up a run's entries into one invoice for each network and retailer."""

from collections import Counter
from collections.abc import Callable, Sequence
from datetime import date
from itertools import groupby
from typing import Any

from sqlalchemy import Row
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.kinds import KINDS, Kind
from haulage_billing.ledger.versions import KnownVersions
from haulage_billing.statements.invoices.entries import Run, Runs
from haulage_contracts.invoices import ClassTotal, Invoice, MonthAdjustment
from haulage_rating import TransmissionSchedule, gst_cents, gst_rate
from haulage_rating.transmission import due_date


def _families(chosen: Callable[[Kind], object]) -> str:
    """As SQL. The names are our own."""
    return f"family = ANY(ARRAY{sorted({kind.family for kind in KINDS if chosen(kind)})})"


_HEADINGS = " ".join(f"WHEN '{k.family}' THEN '{k.heading}'" for k in KINDS if k.heading)
_TOTALS = f"""
SELECT network, retailer, CASE family {_HEADINGS} ELSE tariff_class END AS name, indicator,
       CASE WHEN {_families(lambda kind: kind.monthly)} THEN first_day END AS month,
       {_families(lambda kind: kind.taxed)} AS taxed,
       count(*) AS entries, min(first_day) AS first_day, max(last_day) AS last_day,
       sum(sign * energy_mj)::bigint AS energy_mj, sum(sign * amount_cents)::bigint AS amount_cents
FROM entries GROUP BY 1, 2, 3, 4, 5, 6 ORDER BY 1, 2, 3, 4, 5, 6
"""

Sums = Sequence[Row[Any]]


async def sums_by_party(
    database: AsyncConnection, runs: Runs, run: Run
) -> dict[tuple[str, str], Sums]:
    rows = await database.execute(runs.query(run, _TOTALS))
    return {key: list(sums) for key, sums in groupby(rows, lambda r: (r.network, r.retailer))}


def draw_up(
    number: str, sums: Sums, run: Run, issued_on: date, known_versions: KnownVersions
) -> Invoice:
    network, retailer = sums[0].network, sums[0].retailer
    versions = [
        v
        for v in reversed([*known_versions.known, *known_versions.approved])
        if v.network == network
    ]
    named = next((each for each in versions if each.operator), None)
    terms = next((each for each in versions if isinstance(each, TransmissionSchedule)), None)
    total_cents = _cents(sums, "NCR")
    untaxed_cents = _cents([row for row in sums if not row.taxed], "NCR")
    return Invoice(
        number=number,
        kind="adjustment-note" if total_cents < 0 else "tax-invoice",
        network=network,
        supplier=named.operator if named and named.operator else network.upper(),
        supplier_abn=named.abn if named else None,
        retailer=retailer,
        issued_on=issued_on,
        due_on=due_date(terms, issued_on) if terms and total_cents > 0 else None,
        up_to=run.up_to,
        first_day=min(row.first_day for row in sums),
        last_day=max(row.last_day for row in sums),
        new_cents=_cents(sums, "N"),
        cancel_cents=_cents(sums, "C"),
        rebill_cents=_cents(sums, "R"),
        total_cents=total_cents,
        untaxed_cents=untaxed_cents,
        gst_rate=gst_rate(issued_on),
        gst_cents=gst_cents(total_cents - untaxed_cents, issued_on),
        classes=tuple(_class_total(name, list(rows)) for name, rows in groupby(sums, _name)),
        adjustments=_adjustments(sums),
    )


def _adjustments(sums: Sums) -> tuple[MonthAdjustment, ...]:
    net: Counter[tuple[date, str]] = Counter()
    for row in sums:
        if row.month and row.indicator != "N":
            net[row.month, row.name] += row.amount_cents
    return tuple(
        MonthAdjustment(month=month, tariff_class=name, amount_cents=cents)
        for (month, name), cents in sorted(net.items())
    )


def _name(row: Row[Any]) -> str:
    return str(row.name)


def _cents(sums: Sums, indicators: str) -> int:
    return sum(row.amount_cents for row in sums if row.indicator in indicators)


def _class_total(name: str, sums: Sums) -> ClassTotal:
    return ClassTotal(
        tariff_class=name,
        entries=sum(row.entries for row in sums),
        energy_mj=sum(row.energy_mj for row in sums),
        amount_cents=_cents(sums, "NCR"),
    )
