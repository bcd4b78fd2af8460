"""Matches tariffs and components by their leading words."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Annotated

from pydantic import Field

from haulage_rating.schedule.sections import Sentence

Patterns = Annotated[tuple[Sentence, ...], Field(max_length=100)]
PriceKey = tuple[tuple[str, ...], tuple[str, ...]]

_MOST_NAMED = 5


@lru_cache(maxsize=8192)
def words(name: str) -> tuple[str, ...]:
    """Splits a name into words, so that `DMT-03` and `Tariff dmt 3` are equal.

    So are `throughput.1` and `Throughput 1`.
    """
    found = [word.lstrip("0") or "0" for word in re.findall(r"[^\W\d_]+|\d+", name.casefold())]
    return tuple(found[1:] if found[1:] and found[0] == "tariff" else found) or (name,)


def matches(name: str, patterns: Iterable[str]) -> bool:
    """Compares leading words, so `DC` matches `DC-1` and `DC-Country` but not `DCFR-1`."""
    return any(words(name)[: len(words(pattern))] == words(pattern) for pattern in patterns)


def price_key(tariff: str, component: str) -> PriceKey:
    return words(tariff), words(component)


def some_of(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")
