"""The files that the offline commands read: a variation notice, and a period's carry-overs."""

from typing import Annotated

from pydantic import Field

from haulage_contracts.notices import (
    MAX_PRICES,
    MAX_YEARS,
    ControlInputs,
    ListedPrice,
    Move,
    Sold,
    Tilt,
)
from haulage_contracts.values import Name
from haulage_rating.schedule.document import Document
from haulage_rating.schedule.sections import Code, Faults, Section, Sentence, validated
from haulage_regulation.control.carry_forward import CarryForward, RevenueYearSection
from haulage_regulation.control.carry_over import Efficiency


class _Inputs(ControlInputs, Section):
    # A frozen model's dictionary is never written to, so its values can be narrowed.
    years: Annotated[dict[Name, RevenueYearSection], Field(max_length=MAX_YEARS)] = Field(  # type: ignore[assignment]
        default={}
    )


class _Sold(Sold, Section):
    """A quantity sold, as a file states it."""


class _Listed(ListedPrice, Section):
    """A listed price, as a file states it."""


class _Move(Move, Section):
    """A move between tariffs, as a file states it."""


class _Tilt(Tilt, Section):
    """A tilt, as a file states it."""


class BasisFile(Section):
    """What a notice may add to the figures that a running Haulage has."""

    inputs: _Inputs = _Inputs()
    quantities: Annotated[tuple[_Sold, ...], Field(max_length=4 * MAX_PRICES)] = ()
    moves: Annotated[tuple[_Move, ...], Field(max_length=100)] = ()
    tilts: Annotated[tuple[_Tilt, ...], Field(max_length=100)] = ()
    current: Sentence | None = None


class NoticeFile(BasisFile):
    arrangement: Sentence
    year: Sentence
    prices: Annotated[tuple[_Listed, ...], Field(max_length=MAX_PRICES)] = ()
    proposed: Sentence | None = None
    draft: Sentence | None = None
    name: Code | None = None

    def faults(self) -> Faults:
        if self.prices and self.current:
            yield ("prices",), "give prices or the current schedule, but not both"
        for key in ("proposed", "draft", "quantities", "moves", "name"):
            if getattr(self, key) and not self.current:
                yield (key,), "this goes with a current schedule, which is missing"


class CarryOverFile(Section):
    arrangement: Sentence
    efficiency: Efficiency | None = None
    carry_forward: CarryForward | None = None


def load_notice(text: str, origin: str) -> NoticeFile:
    return validated(Document(text, origin), NoticeFile)


def load_basis(text: str, origin: str) -> BasisFile:
    return validated(Document(text, origin), BasisFile)


def load_carry_over(text: str, origin: str) -> CarryOverFile:
    return validated(Document(text, origin), CarryOverFile)
