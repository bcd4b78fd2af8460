"""The price table of two schedule versions and a year's quantities."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from haulage_contracts.notices import Move, Sold
from haulage_rating import Price, Version
from haulage_regulation.arrangement import RegulationError
from haulage_regulation.control.prices.names import PriceKey, price_key, some_of
from haulage_regulation.control.prices.price_list import PriceList
from haulage_regulation.control.prices.rows import PriceTable, Row

_NONE = Decimal(0)


class _Sale(NamedTuple):
    tariff: str
    before: str
    after: str
    component: str
    quantity: Decimal


def paired_table(
    current: Version, proposed: Version, quantities: Iterable[Sold], moves: Sequence[Move] = ()
) -> PriceTable:
    """Pairs two versions' prices with the quantities sold.

    A price that classes share, such as metering, counts in the tariff of each that paid it.
    """
    old, new = PriceList(current), PriceList(proposed)
    if current.network != proposed.network:
        raise RegulationError(f"{proposed.name} and {current.name} are for different networks")
    rows, weighed, changed = [], set(), []
    for sale in _sales(quantities, moves):
        was, now = old.find(sale.before, sale.component), new.find(sale.after, sale.component)
        if was is None and not old.has_class(sale.before):
            # A class that has gone since year t-2 pays its successor's prices already.
            was = old.find(sale.after, sale.component)
        if now is None and sale.quantity and not (was and new.has_class(sale.after)):
            raise new.refusal(sale.after, sale.component)
        if was is None and sale.quantity and not any(map(old.has_class, (sale.before, sale.after))):
            raise RegulationError(f"{sale.tariff} is not in {current.name}: name its parent")
        if was and now and (was.block, was.unit) != (now.block, now.unit):
            changed.append(f"{sale.tariff} {now.key}")
        if was or now:
            rows.append(_row(new, sale, was, now))
            weighed.add(now)
    moved = {new.spelling(move.tariff) for move in moves if move.parent}
    for price in new.prices:
        was = old.find(price.tariff_class, price.key)
        if price in weighed or (was is None and (price.tariff_class in moved or not price.rate)):
            continue
        if was is None:
            raise RegulationError(
                f"{price.tariff_class} {price.key} is new in {proposed.name}: give its estimated "
                "quantity, and the parent of a new tariff"
            )
        tariff = price.tariff_class
        rows.append(_row(new, _Sale(tariff, tariff, tariff, price.key, _NONE), was, price))
    warning = f"The block or unit has changed, so check the quantity: {some_of(changed)}"
    return PriceTable(tuple(rows), (warning,) if changed else ())


def _row(new: PriceList, sale: _Sale, was: Price | None, now: Price | None) -> Row:
    """Builds one row. If a version lacks the component, its price there is zero."""
    lever = new.lever(now) if now else None
    share = Fraction(now.rate) / Fraction(lever.rate) if now and lever and lever.rate else 1
    return Row(
        tariff=new.spelling(sale.tariff),
        component=next(price.key for price in (now, was) if price),
        current=was.rate if was else _NONE,
        proposed=now.rate if now else _NONE,
        quantity=sale.quantity,
        family=sale.before,
        lever=lever,
        share=Fraction(share),
    )


def _sales(quantities: Iterable[Sold], moves: Sequence[Move]) -> Iterator[_Sale]:
    left: dict[PriceKey, _Sale] = {}
    for sold in quantities:
        tariff, key = sold.tariff, price_key(sold.tariff, sold.component)
        sale = left.get(key, _Sale(tariff, tariff, tariff, sold.component, _NONE))
        left[key] = sale._replace(quantity=sale.quantity + sold.quantity)
    moved = []
    for move in sorted(moves, key=lambda move: not move.quantities):
        before, after = move.parent or move.tariff, move.successor or move.tariff
        source = price_key(before, "")[0]
        rest = {sale.component: sale.quantity for key, sale in left.items() if key[0] == source}
        for component, quantity in (move.quantities or rest).items():
            moved.append(_Sale(move.tariff, before, after, component, quantity))
            if had := left.pop(key := price_key(before, component), None):
                if quantity > had.quantity:
                    raise RegulationError(
                        f"{quantity} of {component} cannot move from {before}, "
                        f"which has only {had.quantity} left"
                    )
                if quantity < had.quantity:
                    left[key] = had._replace(quantity=had.quantity - quantity)
    yield from left.values()
    yield from moved
