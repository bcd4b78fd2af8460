"""One input of a price control, with where it came from."""

from fractions import Fraction
from typing import NamedTuple


class Figure(NamedTuple):
    name: str
    year: str
    """The figure's year under a revenue control. It is empty otherwise."""
    value: Fraction
    source: str

    @property
    def label(self) -> str:
        return f"{self.name} {self.year}".strip()
