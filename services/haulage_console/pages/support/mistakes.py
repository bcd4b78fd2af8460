"""Words a form's mistakes for the person who filled it in, and puts each beside its field.

A refusal has a line for each field that is at fault, as `name: what is wrong`. Any other line is
about the whole form.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from haulage_contracts.mistakes import printable

_ABOUT_A_FIELD = re.compile(r"([a-z][a-z0-9_-]*): (.+)")
_BOUNDS = {
    "greater_than": ("gt", "Give more than {}"),
    "greater_than_equal": ("ge", "Give {} or more"),
    "less_than": ("lt", "Give less than {}"),
    "less_than_equal": ("le", "Give {} or less"),
    "string_too_long": ("max_length", "Use at most {} characters"),
    "too_long": ("max_length", "Give at most {}"),
    "decimal_max_places": ("decimal_places", "Use at most {} decimal places"),
}


def in_plain_words(error: Mapping[str, Any]) -> str:
    """Says what to do about one of pydantic's errors."""
    kind, context = error["type"], error.get("ctx", {})
    if kind in ("missing", "string_too_short", "too_short"):
        return "Fill this in"
    if kind in _BOUNDS:
        key, advice = _BOUNDS[kind]
        bound = context[key]
        if re.fullmatch(r"\d{4}-\d\d-\d\d", str(bound)):
            return f"Give a day no {'earlier' if key[0] == 'g' else 'later'} than {bound}"
        return advice.format(f"{bound:,}" if isinstance(bound, int) else bound)
    if kind.startswith("date"):
        return "Give a real day, such as 2019-07-01"
    if kind.startswith("int_"):
        return "Give a whole number"
    if kind.startswith(("decimal_", "finite_")):
        return "Give a number"
    if kind.startswith("bool_"):
        return "Answer yes or no"
    if kind == "literal_error":
        return f"Choose {context['expected']}"
    if kind == "string_pattern_mismatch":
        if "A-Za-z0-9._-" in context["pattern"]:
            return "Use only letters, digits, dots and hyphens, with no spaces"
        return "This has a character that cannot be used here"
    return printable(error["msg"].removeprefix("Value error, "))[:300]


@dataclass
class Mistake:
    name: str | None
    said: str
    label: str | None = None
    """The field's label. It is None until the page has shown that field."""


class Mistakes:
    """The mistakes that a refusal names. Each field of a page asks for its own."""

    def __init__(self, refusal: object = None) -> None:
        self.all: list[Mistake] = []
        for line in str(refusal or "").splitlines():
            found = _ABOUT_A_FIELD.fullmatch(line)
            self.all.append(Mistake(found[1], found[2]) if found else Mistake(None, line))

    def __contains__(self, name: str) -> bool:
        return any(each.name == name for each in self.all)

    def beside(self, name: str, label: str) -> str | None:
        """Gives the mistake to show at a field. A later field of the same name gets none."""
        for each in self.all:
            if each.name == name and each.label is None:
                each.label = label
                return each.said
        return None
