"""The edges that divide a row of rates into blocks of gas or bands of distance."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from haulage_rating.schedule.prices import Price
from haulage_rating.schedule.sections import Faults, Numbers, Section, out_of_order

_SETS_OF_ROWS = (
    ["day"],
    ["month"],
    ["year"],
    ["two_monthly_read"],
    ["monthly_read", "quarterly_read"],
    ["monthly_read", "two_monthly_read", "quarterly_read"],
)


class Edges(Section):
    """The upper edges of all the blocks but the last, in GJ a day, a month, a year or a read."""

    day: Numbers | None = None
    month: Numbers | None = None
    year: Numbers | None = None
    monthly_read: Numbers | None = None
    two_monthly_read: Numbers | None = None
    quarterly_read: Numbers | None = None

    @property
    def rows(self) -> dict[str, tuple[Decimal, ...]]:
        return {per: edges for per, edges in self if edges is not None}

    def in_words(self, index: int) -> str:
        rows = {per.replace("two_", "two-").replace("_", " "): e for per, e in self.rows.items()}
        return "; ".join(f"{block_in_words(e, index)} a {per}" for per, e in rows.items() if e)

    def faults(self) -> Faults:
        if list(self.rows) not in _SETS_OF_ROWS:
            by_reads = "both monthly_read and quarterly_read, or two_monthly_read, or all three"
            yield (), f"give day, or month, or year, or {by_reads}"
        elif len({len(edges) for edges in self.rows.values()}) > 1:
            yield (), f"{' and '.join(self.rows)} must have as many blocks as each other"
        for per, edges in self.rows.items():
            yield from out_of_order(edges, per)


def filled(
    prices: Mapping[str, Price],
    edges: Sequence[Decimal],
    amount: Decimal,
    start: Decimal = Decimal(0),
) -> Iterator[tuple[Price, Decimal]]:
    """Yields the price of each block that an amount reaches, with the part of it in that block."""
    for price, lower, upper in zip(prices.values(), (start, *edges), (*edges, amount), strict=True):
        if amount > lower:
            yield price, min(amount, upper) - lower


def block_in_words(
    edges: Sequence[Decimal], index: int, start: Decimal = Decimal(0), unit: str = "GJ"
) -> str:
    lower = (start, *edges)[index]
    if index < len(edges):
        return f"{lower:f} to {edges[index]:f} {unit}"
    return f"over {lower:f} {unit}"


def miscounted(rates: Mapping[str, Sequence[Decimal]], edges: Sequence[Decimal]) -> Faults:
    blocks = len(edges) + 1
    for tariff_class, row in rates.items():
        if len(row) != blocks:
            fault = "a rate is missing" if len(row) < blocks else "too many rates"
            yield ("rates", tariff_class), f"{fault}: {len(row)} given for {blocks} blocks"
