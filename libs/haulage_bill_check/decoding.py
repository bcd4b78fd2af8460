"""Turns a row's market code back into the schedule's class or service."""

from collections.abc import Callable
from dataclasses import replace

from haulage_bill_check.billed_rows import Billed
from haulage_bill_check.own_records import OwnRecords
from haulage_bill_check.verdicts import Verdict
from haulage_files.market.codes import MarketCodes
from haulage_files.tables.fields import folded


def decoded(
    row: Billed, codes: MarketCodes, own: OwnRecords, price: Callable[[Billed], Verdict]
) -> Billed:
    """Gives the row with the name and the network that its code stands for.

    Where names share a code, it takes the retailer's own class, or else the nearest in price.
    """
    meanings = codes.meanings("service" if row.is_fee else "class", row.code)
    if not meanings:
        return row
    standing = own.standing(row.mirn, row.period)[-1][1]
    for network in (row.network, standing.network):
        meanings = [m for m in meanings if m.network == (network or "").lower()] or meanings
    own_class = folded(standing.tariff_class or "")
    meanings = [m for m in meanings if folded(m.name) == own_class] or meanings
    rows = [replace(row, code=m.name, network=m.network) for m in meanings]
    if len(rows) == 1:
        return rows[0]

    def distance(candidate: Billed) -> tuple[bool, bool, int]:
        verdict = price(candidate)
        cents = verdict.difference_cents
        return verdict.is_finding, cents is None, abs(cents or 0)

    return replace(min(rows, key=distance), is_code_shared=True)
