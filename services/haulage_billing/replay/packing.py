"""What a replay needs of a segment, as bytes that PostgreSQL can join and NumPy read whole."""

from collections.abc import Sequence
from struct import Struct, pack
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Segments: TypeAlias = NDArray[Any]
"""A structured array: the fields below, then `cents_0` and so on for each component."""

_FIELDS = {
    "site": "q",
    "usage": "i",
    **dict.fromkeys(("first_day", "last_day", "run_first_day", "run_last_day"), "i"),
    **dict.fromkeys(("read_first_day", "read_last_day"), "i"),
    "read_energy_mj": "q",
}
_FIGURES = Struct("<" + "".join(_FIELDS.values()))


def packed(figures: Sequence[int], component_cents: Sequence[int]) -> bytes:
    return _FIGURES.pack(*figures) + pack(f"<{len(component_cents)}q", *component_cents)


def unpacked(joined: bytes, components: int) -> Segments:
    """Segments of one profile, which all have the same components."""
    fields = _FIELDS | {f"cents_{n}": "q" for n in range(components)}
    return np.frombuffer(joined, [(name, f"<{code}") for name, code in fields.items()])
