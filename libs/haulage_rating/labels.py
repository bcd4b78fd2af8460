"""The names that a line's `component` can have, and how an invoice treats each."""

import re
from enum import StrEnum
from typing import assert_never

from haulage_contracts.lines import Line

CODE = re.compile(r"[a-z0-9][a-z0-9._-]{0,59}")
"""The form of a label, and of every other code in a schedule file."""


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


def is_variable(component: str) -> bool:
    """Says whether lines with this label make up an invoice's variable part.

    A schedule's own label says nothing, so `varies_with_gas` looks at its line.
    A name that no schedule could give raises `ValueError`.
    """
    label = _LABELS.get(component)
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
            if not CODE.fullmatch(component):
                raise ValueError(f"{component!r} is not the label of a component")
            return False
        case _:
            assert_never(label)


def varies_with_gas(line: Line) -> bool:
    """Says whether a line is in an invoice's variable part, whatever its schedule calls it."""
    if line.component in _LABELS:
        return is_variable(line.component)
    return line.unit == "GJ" and line.fraction == "1"


_LABELS = {label.value: label for label in Label}
