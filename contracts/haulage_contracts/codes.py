"""Gives a code one spelling, whether it comes in a file, over HTTP or through Kafka.

This is for what is being taken in. An event is read as it was written.
"""

import re
import unicodedata
from functools import cache
from typing import TypeVar, get_args

from pydantic import BaseModel

from haulage_contracts.submissions import Meter

M = TypeVar("M", bound=BaseModel)

_CODES = {
    *("network", "retailer", "shipper", "assignee", "tariff_class", "service", "order"),
    *("reference", "zone", "matched_zone", "postcode", "region", "hv_zone", "code"),
}
# These show as nothing, although Unicode does not class them as format characters.
_FILLERS = re.compile("[\u034f\u115f\u1160\u3164\uffa0\ufe00-\ufe0f]")
_SPACES = re.compile(" {2,}")


def plain_code(text: str) -> str:
    """Makes full-width letters plain, drops invisible characters, and leaves single spaces."""
    if not text.isascii():
        visible = "".join(c for c in _FILLERS.sub("", text) if unicodedata.category(c) != "Cf")
        text = unicodedata.normalize("NFKC", visible)
    return (_SPACES.sub(" ", text) if "  " in text else text).strip(" ")


def with_plain_codes(value: M) -> M:
    """Raises pydantic's `ValidationError` if that leaves a code empty, or too long."""
    fields = value.__dict__
    changed: dict[str, object] = {}
    for name in _fields_to_look_at(type(value)):
        if isinstance(given := fields[name], str):
            if (plain := plain_code(given)) != given:
                changed[name] = plain
        elif isinstance(given, BaseModel) and (part := with_plain_codes(given)) is not given:
            changed[name] = part
    return type(value).model_validate(fields | changed) if changed else value


@cache
def _fields_to_look_at(model: type[BaseModel]) -> tuple[str, ...]:
    """Its codes, and its parts that have some."""
    return tuple(
        name
        for name, field in model.model_fields.items()
        if name in _CODES or (model, name) == (Meter, "number") or _has_codes(field.annotation)
    )


def _has_codes(kind: object) -> bool:
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        return bool(_fields_to_look_at(kind))
    return any(map(_has_codes, get_args(kind)))
