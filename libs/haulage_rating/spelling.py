"""Matches the different ways in which people write one code, and suggests a correction."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

_WORDS = re.compile(r"[^\W\d_]+|\d+")


def folded(code: str) -> str:
    """Reduces a code to one form, so that `DMT-03`, `dmt 3` and `Tariff DMT-3` are equal."""
    words = _WORDS.findall(code.casefold())
    joined = "".join(f"{word.lstrip('0')}#" if word.isdigit() else word for word in words)
    return joined.removeprefix("tariff")


def closest(word: str, choices: Iterable[str]) -> str | None:
    by_case = {choice.casefold(): choice for choice in choices}
    matches = get_close_matches(word.casefold(), by_case, n=1)
    return by_case[matches[0]] if matches else None


def hint(word: str, choices: Iterable[str]) -> str:
    """Returns advice to end a refusal of `word`: the likeliest choice, or else the choices."""
    known = list(choices)
    if match := closest(word, known):
        return f"did you mean {match}?"
    if not known:
        return "there are none"
    return f"choose from {', '.join(known[:40])}{' and others' if known[40:] else ''}"
