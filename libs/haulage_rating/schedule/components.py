"""The base of every kind of component.

A component is one table of rates in a published schedule. A file lists them under `charges`.
"""

from abc import abstractmethod
from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple, TypeVar

from haulage_contracts.standing import Terms
from haulage_contracts.values import Name
from haulage_rating.errors import NotRated
from haulage_rating.labels import in_season
from haulage_rating.plans.plan import Length, Step
from haulage_rating.schedule.document import Path
from haulage_rating.schedule.prices import Price
from haulage_rating.schedule.sections import Code, Section

READS_A_YEAR = {"monthly": 12, "two_monthly": 6, "quarterly": 4}

T = TypeVar("T")


class Cell(NamedTuple):
    """A rate in a table."""

    name: str
    """This tells the rate from the others in its row. It is empty if the row has only one."""
    rate: Decimal
    unit: str
    block: str
    path: Path


class Component(Section):
    clause: Name
    component: Code
    """The file's key for the label. The code reads it as `label`."""
    season: Code | None = None
    """The only season in which it is charged."""

    @property
    def label(self) -> str:
        """The name that this component's lines have in `Line.component`."""
        return in_season(self.component, self.season)

    @property
    def needs_calendar_months(self) -> bool:
        return False

    @abstractmethod
    def cells(self, tariff_class: str) -> Iterator[Cell]:
        """Yields the rates that a class may pay."""

    @abstractmethod
    def steps(self, prices: Mapping[str, Price], terms: Terms, length: Length) -> Iterator[Step]:
        """Yields this component's steps of a plan. `prices` has the class's price for each cell."""


def needed(value: T | None, fact: str, terms: Terms) -> T:
    if value is None:
        raise NotRated(f"{terms.tariff_class} needs the point's {fact}, which is not given")
    return value


def read_cycle(terms: Terms, priced: Collection[str]) -> str:
    """Returns the point's cycle as a file's keys spell it. It must be one of those `priced`."""
    choices = " or ".join(priced).replace("_", "-")
    stated = needed(terms.cycle, f"cycle ({choices})", terms)
    # We read the schedules as billing a volume point by the month if it is read daily.
    cycle = "monthly" if stated == "daily" else stated.replace("-", "_")
    if cycle not in priced:
        raise NotRated(
            f"{terms.tariff_class} is priced for a {choices} cycle, and the point's is {stated}"
        )
    return cycle
