"""Notices a new shipper's code that is probably a slip for a known one."""

import re
from collections.abc import Collection

_LOOKALIKES = str.maketrans("OI", "01")
_SHORTEST = 3


def nearly_known(code: str, known: Collection[str]) -> str | None:
    """A warning, if the code is new and one slip of the keys from another."""
    if not code or code in known:
        return None
    if not (near := [other for other in known if other and _is_near(code, other)]):
        return None
    return f"{code} is a new shipper, with an account of its own; did you mean {min(near)}?"


def _is_near(one: str, other: str) -> bool:
    """Codes of a series, such as SHIPA and SHIPB or S1 and S10, are not slips for one another."""
    first, second = sorted((re.sub(r"[\W_]", "", code) for code in (one, other)), key=len)
    if first.translate(_LOOKALIKES) == second.translate(_LOOKALIKES):
        return True
    if len(first) < _SHORTEST or re.sub(r"\d", "", first) == re.sub(r"\d", "", second):
        return False
    start = next((n for n, letter in enumerate(first) if letter != second[n]), len(first))
    first, second = first[start:], second[start:]
    if len(first) < len(second):
        return first == second[1:]
    is_swap = first[:2] == second[1::-1] and first[2:] == second[2:]
    return is_swap or (len(first) > 1 and first[1:] == second[1:])
