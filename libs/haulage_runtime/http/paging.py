"""Lists are paged by key, so a late page costs no more than the first."""

from base64 import urlsafe_b64decode, urlsafe_b64encode
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, TypeVar

from fastapi import Depends, Query
from pydantic import TypeAdapter
from pydantic_core import to_json
from sqlalchemy import ColumnElement, Row, Select, literal, tuple_
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.api.answers import Page
from haulage_runtime.faults import Refusal

T = TypeVar("T")

MAX_PAGE = 5000


@dataclass(frozen=True)
class PageRequest:
    limit: Annotated[int, Query(ge=1, le=MAX_PAGE)] = 100
    after: Annotated[str | None, Query(max_length=2000, description="A page's `next`.")] = None


Paging = Annotated[PageRequest, Depends()]


async def page(
    database: AsyncConnection,
    query: Select[Any],
    key: Sequence[ColumnElement[Any]],
    paging: PageRequest,
    build: Callable[[Row[Any]], T],
    *,
    descending: bool = False,
) -> Page[T]:
    """`key` orders the rows. It must be unique, and never null."""
    if paging.after:
        values = read_cursor(paging.after, *(column.type.python_type for column in key))
        last = tuple_(*(literal(v, column.type) for v, column in zip(values, key, strict=True)))
        query = query.where(tuple_(*key) < last if descending else tuple_(*key) > last)
    query = query.add_columns(*(column.label(f"key_{n}") for n, column in enumerate(key)))
    order = [column.desc() if descending else column for column in key]
    rows = (await database.execute(query.order_by(*order).limit(paging.limit + 1))).all()
    more = len(rows) > paging.limit
    return Page(
        items=[build(row) for row in rows[: paging.limit]],
        next=write_cursor(*rows[-2][-len(key) :]) if more else None,
    )


def page_of(items: Sequence[T], paging: PageRequest) -> Page[T]:
    """A page of a short list that is already in memory."""
    start = max(read_cursor(paging.after, int)[0], 0) if paging.after else 0
    end = start + paging.limit
    return Page(items=list(items[start:end]), next=write_cursor(end) if end < len(items) else None)


def write_cursor(*values: object) -> str:
    return urlsafe_b64encode(to_json(values)).decode()


def read_cursor(text: str, *types: type) -> tuple[Any, ...]:
    try:
        return _adapter(types).validate_json(urlsafe_b64decode(text))
    except ValueError:
        raise Refusal("after: not the `next` of a page of this list") from None


@cache
def _adapter(types: tuple[type, ...]) -> TypeAdapter[tuple[Any, ...]]:
    return TypeAdapter(tuple[types])  # type: ignore[valid-type]
