"""A notice's prices, or a year's quantities, from a spreadsheet."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from haulage_contracts.exact import to_places
from haulage_contracts.notices import MAX_PRICES, ListedPrice, Sold
from haulage_files.errors import FileError, RowError
from haulage_files.tables import fields
from haulage_files.tables.fields import Field
from haulage_files.tables.layouts import Layout
from haulage_files.tables.records import Record
from haulage_files.tables.table import Table

T = TypeVar("T")

_MISTAKES_SAID = 20
# A proposed price with more places than this is a formula's result that awaits rounding.
_FINEST_PUBLISHED = 4

_TARIFF = fields.text("tariff", "tariff_class", "class", "reference_tariff")
_COMPONENT = fields.text("component", "tariff_component", "price_key")
_QUANTITY = fields.number("quantity", "qty", "annual_quantity")
_QUARTERS = [fields.number(f"q{number}", f"quarter_{number}") for number in range(1, 5)]
_PRICE: dict[str, Field[Any]] = {
    "tariff": _TARIFF,
    "component": _COMPONENT,
    "current": fields.number("current", "current_price", "existing", "existing_price"),
    "proposed": fields.number("proposed", "proposed_price"),
    "quantity": _QUANTITY,
    "places": fields.whole("places", "decimal_places"),
    "parent": fields.text("parent", "parent_tariff"),
    "successor": fields.text("successor", "successor_tariff"),
}
_SOLD: dict[str, Field[Any]] = {
    "tariff": _TARIFF,
    "component": _COMPONENT,
    "quantity": _QUANTITY,
    "quarter": fields.whole("quarter"),
}


def _layout(required: list[Field[Any]], others: Mapping[str, Field[Any]]) -> Layout:
    return Layout(
        required=required,
        optional=[*others.values(), *_QUARTERS],
        one_of={"quantity, or q1 to q4": (_QUANTITY, _QUARTERS[0])},
        together=[_QUARTERS],
    )


_PRICES = _layout([_TARIFF, _COMPONENT, _PRICE["current"]], _PRICE)
_QUANTITIES = _layout([_TARIFF, _COMPONENT], _SOLD)


def read_prices(path: Path) -> list[ListedPrice]:
    prices = _read(Table(path, _PRICES), MAX_PRICES, _price, _PRICE)
    # A spreadsheet drops trailing zeros, so one cell does not show its published places.
    shown = [_places(price.current) for price in prices]
    shown += (n for price in prices if (n := _places(price.proposed)) <= _FINEST_PUBLISHED)
    places = max(2, *shown)
    return [_padded(price, places if price.places is None else price.places) for price in prices]


def read_quantities(path: Path) -> list[Sold]:
    return _read(Table(path, _QUANTITIES), 4 * MAX_PRICES, _sold, _SOLD)


def _places(price: Decimal | None) -> int:
    return 0 if price is None else -int(price.as_tuple().exponent)


def _padded(price: ListedPrice, places: int) -> ListedPrice:
    current = price.current
    if current is not None and _places(current) < places:
        current = to_places(Fraction(current), places)
    return price.model_copy(update={"current": current, "places": places})


def _price(record: Record) -> ListedPrice:
    return ListedPrice(**_cells(record, _PRICE))


def _sold(record: Record) -> Sold:
    return Sold(**_cells(record, _SOLD))


def _cells(record: Record, columns: Mapping[str, Field[Any]]) -> dict[str, Any]:
    cells = {name: record.get(field) for name, field in columns.items()}
    cells |= {"tariff": record.need(_TARIFF), "component": record.need(_COMPONENT)}
    if any(record.get(quarter) is not None for quarter in _QUARTERS):
        year = sum(record.need(quarter) for quarter in _QUARTERS)
        if (stated := cells["quantity"]) not in (None, year):
            raise RowError(record.title(_QUANTITY), f"the quarters add up to {year}, not {stated}")
        return cells | {"quantity": year}
    return cells | {"quantity": record.need(_QUANTITY)}


def _read(
    table: Table, most: int, value_of: Callable[[Record], T], columns: Mapping[str, Field[Any]]
) -> list[T]:
    """Reads every row, and refuses the file if one is bad, since a partial sum would mislead."""
    if not 0 < len(table) <= most:
        raise FileError(f"{table.name} has {len(table):,} rows; expected from 1 to {most:,}")
    values, mistakes = [], []
    for record in table:
        try:
            values.append(value_of(record))
        except ValidationError as error:
            mistakes.append(f"{table.place(record.line)}: {record.refusal(error, columns)}")
        except RowError as error:
            mistakes.append(f"{table.place(record.line)}: {error}")
    if mistakes:
        raise FileError("\n".join(mistakes[:_MISTAKES_SAID]))
    return values
