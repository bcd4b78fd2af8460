"""One input of a price control, with where it came from."""

from fractions import Fraction
from typing import NamedTuple


class Figure(NamedTuple):
    name: str
    year: str
    """Empty, unless it is one of a revenue control's years."""
    value: Fraction
    source: str

    @property
    def label(self) -> str:
        return f"{self.name} {self.year}".strip()
