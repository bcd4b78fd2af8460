"""Draws up balanced entries for the general ledger. A debit is positive and a credit negative."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from haulage_billing.statements.receivables.rules.book import Receipt

ACCOUNTS = {
    "receivables": "Receivables",
    "revenue": "Revenue",
    "gst": "GST payable",
    "interest": "Interest income",
    "cash": "Cash",
    "accrued-revenue": "Accrued revenue",
    "unmatched": "Unmatched payments",
}
OF_CLASS = "revenue:"


class Entry(NamedTuple):
    day: date
    network: str | None
    retailer: str | None
    description: str
    postings: Sequence[tuple[str, int]]


class Sale(NamedTuple):
    """An issued document, as the journal sees it."""

    number: str
    network: str
    retailer: str
    issued_on: date
    total_cents: int
    """With GST."""
    gst_cents: int
    income: Mapping[str, int]
    """By account, before GST."""


def income_account(tariff_class: str) -> str:
    return "interest" if tariff_class.casefold() == "interest" else OF_CLASS + tariff_class


def name_of(account: str, names: Mapping[str, str]) -> str:
    """A class with no name of its own takes the name that `revenue` was given, if any."""
    if account in ACCOUNTS:
        return names.get(account, ACCOUNTS[account])
    return (
        names.get(account) or names.get("revenue") or f"Revenue, {account.removeprefix(OF_CLASS)}"
    )


def sale_entry(sale: Sale) -> Entry:
    postings = [("receivables", sale.total_cents), *_credits(sale.income), ("gst", -sale.gst_cents)]
    what = "Credit" if sale.total_cents < 0 else "Invoice"
    return Entry(sale.issued_on, sale.network, sale.retailer, f"{what} {sale.number}", postings)


def receipt_entry(receipt: Receipt, sale: Sale | None) -> Entry:
    cents = receipt.amount_cents
    postings = [("cash", cents), ("receivables" if sale else "unmatched", -cents)]
    description = f"{receipt.kind.capitalize()} for {receipt.invoice} ({receipt.reference})"
    network, retailer = (sale.network, sale.retailer) if sale else (None, None)
    return Entry(receipt.day, network, retailer, description, postings)


def accrual_entries(
    charged: Mapping[tuple[str, str], int],
    sales: Iterable[Sale],
    day: date,
    reversed_on: date | None = None,
) -> Iterator[Entry]:
    """Accrues what had not been invoiced of `charged`, which is by network and account."""
    accrued = Counter(charged)
    for sale in sales:
        if sale.issued_on <= day:
            accrued.subtract({(sale.network, key): cents for key, cents in sale.income.items()})
    sign = -1 if reversed_on else 1
    description = f"{'Reversal of the accrual' if reversed_on else 'Accrual'} at {day}"
    for network in sorted({network for network, _ in accrued}):
        income = {key: sign * cents for (n, key), cents in accrued.items() if n == network}
        postings = [("accrued-revenue", sum(income.values())), *_credits(income)]
        yield Entry(reversed_on or day, network, None, description, postings)


def _credits(income: Mapping[str, int]) -> list[tuple[str, int]]:
    return [(account, -cents) for account, cents in sorted(income.items())]
