"""A price table that a person has listed, row by row."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from haulage_contracts.exact import to_places
from haulage_contracts.notices import ListedPrice
from haulage_regulation.arrangement import RegulationError
from haulage_regulation.control.prices.names import PriceKey, price_key, some_of, words
from haulage_regulation.control.prices.rows import Lever, PriceTable, Row, places_of

# A price typed as 100 or 49.5 is not published in whole dollars or dimes.
_FEWEST_PLACES = 2


def listed_table(prices: Iterable[ListedPrice]) -> PriceTable:
    """Builds the table, rounding each proposed price to the places that a schedule would state."""
    listed = list(prices)
    continuing = {_key(price): price for price in listed if not price.successor}
    seen, rows, rounded = set(), [], []
    for price in listed:
        if (identity := (_key(price), words(price.successor or ""))) in seen:
            raise RegulationError(f"{price.tariff} {price.component} is listed twice")
        seen.add(identity)
        setter = _successor(continuing, price, price.successor) if price.successor else price
        stated = setter.proposed
        places = setter.places
        if places is None:
            places = max(_FEWEST_PLACES, places_of(_current(listed, setter)))
        proposed = stated
        if stated is not None and places_of(stated) > places:
            proposed = to_places(Fraction(stated), places)
            if proposed != stated:
                rounded.append(f"{price.tariff} {price.component} from {stated} to {proposed}")
        rows.append(
            Row(
                tariff=price.tariff,
                component=price.component,
                current=_current(listed, price),
                proposed=proposed,
                quantity=price.quantity,
                family=price.parent or price.tariff,
                lever=Lever(setter.tariff, setter.component, _current(listed, setter), places),
            )
        )
    warnings = [f"Rounded to their published places: {some_of(rounded)}"] if rounded else []
    return PriceTable(tuple(rows), tuple(warnings))


def _current(listed: list[ListedPrice], price: ListedPrice) -> Decimal:
    if price.current is not None:
        return price.current
    wanted = price_key(price.parent or "", price.component)
    for other in listed:
        if _key(other) == wanted and other.current is not None:
            return other.current
    raise RegulationError(
        f"{price.tariff} {price.component}: its parent, {price.parent}, has no current price for "
        "that component; list it, or give current"
    )


def _successor(
    continuing: dict[PriceKey, ListedPrice], price: ListedPrice, successor: str
) -> ListedPrice:
    if found := continuing.get(price_key(successor, price.component)):
        if price.proposed not in (None, found.proposed):
            raise RegulationError(
                f"{price.tariff} {price.component}: proposed is not its successor's; leave it out"
            )
        return found
    raise RegulationError(
        f"{price.tariff} {price.component}: its successor, {successor}, is not listed with that "
        "component"
    )


def _key(price: ListedPrice) -> PriceKey:
    return price_key(price.tariff, price.component)
