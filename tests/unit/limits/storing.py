"""An event's way through the log and into rows, with the checks that PostgreSQL would make."""

from dataclasses import replace
from datetime import UTC, datetime
from decimal import Decimal

from sqlalchemy import ARRAY, BigInteger, Integer, SmallInteger

from haulage_runtime.events import LoggedEvent, Place
from haulage_runtime.store.tables import Rows, project_outcome

NOW = datetime(2026, 1, 5, tzinfo=UTC)
_LONGEST_INDEX_ROW = 2600


def stored(stream, event):
    """The event as its followers read it."""
    logged = LoggedEvent(0, 1, NOW, event, place=Place(stream.source.name, 0))
    body = logged.encode(stream.events)
    read, rows = stream.events.decode(body).data, Rows()
    assert read == event
    logged = replace(logged, data=read, body=body)
    stream.project(logged, rows)
    project_outcome(logged, rows)
    for table, added in rows.added.items():
        for row in added:
            _check_row(table, row)
    for table, sums in rows.totals.items():
        for key, amounts in sums.items():
            _check_row(table, (*key, *amounts))
    return read


def _check_row(table, row):
    values = dict(zip(table.columns.keys(), row, strict=False))
    for name, value in values.items():
        column = table.columns[name]
        assert value is not None or column.nullable, f"{column} is null"
        assert _fits(column.type, value), f"{column} cannot hold {value!r:.80}"
    for index in (table.primary_key, *table.indexes):
        size = sum(len(str(values.get(column.name)).encode()) for column in index.columns)
        assert size < _LONGEST_INDEX_ROW, f"a key of {table} takes {size} bytes"


def _fits(kind, value):
    if value is None:
        return True
    if isinstance(kind, ARRAY):
        return all(_fits(kind.item_type, item) for item in value)
    if isinstance(kind, Integer):
        bits = 64 if isinstance(kind, BigInteger) else 16 if isinstance(kind, SmallInteger) else 32
        return -(2 ** (bits - 1)) <= value < 2 ** (bits - 1)
    if isinstance(value, Decimal):
        return abs(value.as_tuple().exponent) < 1000
    if isinstance(value, str):
        return "\x00" not in value and value.encode(errors="replace").decode() == value
    return True
