"""The names that a line's `component` can have, and how an invoice treats each."""

import re
from enum import StrEnum
from functools import lru_cache
from typing import assert_never

from haulage_contracts.lines import Line

CODE = re.compile(r"[a-z0-9][a-z0-9._-]{0,59}")
"""The form of a label, and of every other code in a schedule file."""

PEAK = "peak"
"""The season whose gas an invoice shows apart."""
BY_DISTANCE = " × km"
"""The end of a line's unit, if its rate is for each km too."""

_IN_SEASON = "@"  # No code has it, so a schedule's own label is never taken for a season's.


class Label(StrEnum):
    """The labels that Haulage gives. The log stores them, so a value is never changed or removed.

    A schedule file may also give a component a label of its own, such as `distance`.
    """

    FIXED = "fixed"
    THROUGHPUT = "throughput"
    CAPACITY = "capacity"
    METERING = "metering"
    MINIMUM = "minimum"
    OVERRUN = "overrun"
    ANCILLARY = "ancillary"
    WITHDRAWAL = "withdrawal"
    EXPORT = "export"
    REFILL = "refill"
    MATCHED = "matched"
    CROSS_SYSTEM = "cross-system"
    INJECTION = "injection"
    INTEREST = "interest"


def in_season(label: str, season: str | None) -> str:
    """Returns the label of a season's own component, such as `throughput@peak`."""
    return f"{label}{_IN_SEASON}{season}" if season else label


@lru_cache(maxsize=256)
def is_variable(component: str) -> bool:
    """Says whether lines with this label make up an invoice's variable part.

    A schedule's own label says nothing, so `varies_with_gas` looks at its line.
    A name that no schedule could give raises `ValueError`.
    """
    label = _LABELS.get(_without_season(component))
    match label:
        case Label.THROUGHPUT:
            return True
        case Label.FIXED | Label.CAPACITY | Label.METERING | Label.MINIMUM | Label.OVERRUN:
            return False
        case Label.ANCILLARY | Label.INJECTION | Label.INTEREST:
            return False
        case Label.WITHDRAWAL | Label.EXPORT | Label.REFILL | Label.MATCHED | Label.CROSS_SYSTEM:
            return False  # These are by the GJ, but only a distribution invoice is split.
        case None:
            if not all(map(CODE.fullmatch, component.split(_IN_SEASON, 1))):
                raise ValueError(f"{component!r} is not the label of a component")
            return False
        case _:
            assert_never(label)


def varies_with_gas(line: Line) -> bool:
    """Says whether a line is in an invoice's variable part, whatever its schedule calls it."""
    if _without_season(line.component) in _LABELS:
        return is_variable(line.component)
    return line.unit.removesuffix(BY_DISTANCE) == "GJ" and line.fraction == "1"


def is_peak_gas(line: Line) -> bool:
    """Says whether a line is in the peak season's share of an invoice's variable part."""
    return line.component.endswith(_IN_SEASON + PEAK) and varies_with_gas(line)


def _without_season(component: str) -> str:
    return component.partition(_IN_SEASON)[0]


_LABELS = {label.value: label for label in Label}
