"""What all kinds of charge have in common. A charge is one table of a published schedule."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Literal, NamedTuple, TypeVar

from haulage_contracts.standing import Terms
from haulage_contracts.values import Name
from haulage_rating.errors import NotRated
from haulage_rating.plans.plan import Length, Step
from haulage_rating.schedule.document import Path
from haulage_rating.schedule.prices import Price
from haulage_rating.schedule.sections import Code, Section

READS_A_YEAR = {"monthly": 12, "quarterly": 4}

T = TypeVar("T")


class Cell(NamedTuple):
    """A rate in a table."""

    name: str
    """What tells it from the others in its row; empty if it is alone."""
    rate: Decimal
    unit: str
    block: str
    path: Path


class Component(Section):
    clause: Name
    component: Code
    """The file's key for the label. The code reads it as `label`."""

    @property
    def label(self) -> str:
        """The name that this component's lines have in `Line.component`."""
        return self.component

    @property
    def needs_calendar_months(self) -> bool:
        return False

    @abstractmethod
    def cells(self, tariff_class: str) -> Iterator[Cell]:
        """The rates that a class may pay."""

    @abstractmethod
    def steps(self, prices: Mapping[str, Price], terms: Terms, length: Length) -> Iterator[Step]:
        """This charge's part of a plan. `prices` holds the class's price for each cell's name."""


def needed(value: T | None, fact: str, terms: Terms) -> T:
    if value is None:
        raise NotRated(f"{terms.tariff_class} needs the point's {fact}, which is not given")
    return value


def read_cycle(terms: Terms) -> Literal["monthly", "quarterly"]:
    # Reading: a volume point that is read daily is billed by the month.
    cycle = needed(terms.cycle, "cycle (monthly or quarterly)", terms)
    return "monthly" if cycle == "daily" else cycle
