"""The columns that a kind of file may have: their spellings, and how their cells are read."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from functools import lru_cache, partial
from typing import Generic, Literal, TypeVar

from haulage_contracts.codes import plain_code
from haulage_files.errors import shown
from haulage_files.tables.dates import parse_day, parse_moment, parse_time
from haulage_files.tables.numbers import (
    Notation,
    parse_cents,
    parse_energy,
    parse_number,
    parse_whole,
)

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)
Parser = Callable[[str, Notation], T]
Kind = Literal["text", "number", "date"]

_POWERS_OF_MJ = {"mj": 0, "gj": 3, "tj": 6}
FLAGS = dict.fromkeys(("yes", "y", "true", "t", "1"), True) | dict.fromkeys(
    ("no", "n", "false", "f", "0"), False
)


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Reduces a header or a code to one form, without letter case, spacing or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


@dataclass(frozen=True, eq=False, slots=True)
class Field(Generic[T_co]):
    name: str
    kind: Kind
    parsers: Mapping[str, Parser[T_co]]
    """There is a parser for each folded header, since a header can name a unit."""


def field(names: Iterable[str], parse: Parser[T], kind: Kind = "text") -> Field[T]:
    """Makes a field with a parser of its own. Messages use the first name."""
    first, *others = names
    return Field(first, kind, {folded(name): parse for name in (first, *others)})


def as_written(cell: str, _: Notation) -> str:
    return cell


def text(*names: str) -> Field[str]:
    return field(names, as_written)


def code(*names: str) -> Field[str]:
    """Makes a field for an identifier, which is spelt as an inbox would spell it."""

    def parse(cell: str, _: Notation) -> str:
        if not (plain := plain_code(cell)):
            raise ValueError("has only invisible characters")
        return plain

    return field(names, parse)


def number(*names: str) -> Field[Decimal]:
    return field(names, parse_number, "number")


def whole(*names: str) -> Field[int]:
    return field(names, parse_whole, "number")


def cents(*names: str) -> Field[int]:
    """Makes a field that is written in dollars and read as cents."""
    return field(names, parse_cents, "number")


def day(*names: str) -> Field[date]:
    return field(names, lambda cell, _: parse_day(cell), "date")


def moment(*names: str) -> Field[datetime]:
    return field(names, lambda cell, _: parse_moment(cell), "date")


def time_of_day(*names: str) -> Field[time]:
    return field(names, lambda cell, _: parse_time(cell))


def choice(meanings: Mapping[str, T], *names: str) -> Field[T]:
    """Makes a field that takes one of some codes.

    Of those that mean the same, it suggests the first.
    """
    by_code = {folded(code): meaning for code, meaning in meanings.items()}
    suggested: dict[T, str] = {}
    for code, meaning in meanings.items():
        suggested.setdefault(meaning, code)

    def parse(cell: str, _: Notation) -> T:
        try:
            return by_code[folded(cell)]
        except KeyError:
            raise ValueError(
                f"{shown(cell)} is not one of: {', '.join(suggested.values())}"
            ) from None

    return field(names, parse)


def flag(*names: str) -> Field[bool]:
    return choice(FLAGS, *names)


def energy(*stems: str, in_mj: Iterable[str] = ()) -> Field[int]:
    """Makes a field of whole MJ. Its header names a unit, as `Energy (GJ)` does, or implies MJ."""
    powers = dict.fromkeys(in_mj, 0) | _with_units(stems)
    parsers = {folded(name): partial(parse_energy, power=power) for name, power in powers.items()}
    return Field(f"{stems[0]}_gj".lstrip("_"), "number", parsers)


def gigajoules(*stems: str) -> Field[Decimal]:
    """Makes a field of exact GJ. A header that names no unit means GJ."""

    def scaled(power: int) -> Parser[Decimal]:
        return lambda cell, notation: parse_number(cell, notation).scaleb(power - 3)

    powers = dict.fromkeys(stems, 3) | _with_units(stems)
    parsers = {folded(name): scaled(power) for name, power in powers.items()}
    return Field(f"{stems[0]}_gj", "number", parsers)


def _with_units(stems: Iterable[str]) -> dict[str, int]:
    return {
        stem + joint + unit: power
        for stem in stems
        for joint in ("", "in")
        for unit, power in _POWERS_OF_MJ.items()
    }
