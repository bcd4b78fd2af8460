"""Commands and events about indices, users' arrangements and the annual adjustments."""

from datetime import date, datetime
from decimal import Decimal
from typing import Annotated

from pydantic import AfterValidator, Field

from haulage_contracts.claims import Code, Dollars, Year
from haulage_contracts.envelope import Message
from haulage_contracts.notices import ControlInputs, Factors
from haulage_contracts.pricing import PricingNoted
from haulage_contracts.schedules import Document
from haulage_contracts.values import LowerCode, Moment, Name, Remark, Value

OBSERVATORY_HILL = "066062"


def _plain(figure: Decimal) -> Decimal:
    """PostgreSQL cannot store every way of writing a number, such as 0E+999999."""
    places = min(max(-int(figure.as_tuple().exponent), 0), 12)
    return figure.quantize(Decimal(1).scaleb(-places))


_Figure = Annotated[
    Decimal, Field(ge=-(10**12), le=10**12, decimal_places=12), AfterValidator(_plain)
]


class IndexValue(Value):
    series: Code
    scope: LowerCode = Field(description="A CPI base, a weather station or an arrangement.")
    period: Name = Field(description="A quarter such as 2012-Q4, a day or a tariff year.")
    value: _Figure


class RecordIndices(Message):
    """Records or revises some values: all of them, or none."""

    TYPE = "haulage.indices.record.v1"

    values: tuple[IndexValue, ...] = Field(min_length=1, max_length=100)
    source: Remark | None = None
    calculated_at: Moment | None = Field(
        default=None, description="Orders revisions, and lets one return to an earlier value."
    )


class AddArrangement(Message):
    TYPE = "haulage.arrangement.add.v1"
    IS_COMMAND = True

    text: Document = Field(description="YAML with the keys arrangement, control and claims.")


class FixAdjustment(Message):
    """Settles a tariff year's inputs from the indices, and recovers the claims that are due."""

    TYPE = "haulage.adjustment.fix.v1"
    IS_COMMAND = True

    arrangement: LowerCode
    year: Year
    current_revenue: Dollars | None = Field(
        default=None, gt=0, description="R: last year's prices times the quantities of year t-2."
    )
    revise: bool = Field(default=False, description="Replace the one that is already fixed.")
    with_claims: bool = Field(
        default=False, description="A revision takes claims in afresh. No prices may rest on it."
    )


class IndicesRecorded(Message):
    TYPE = "haulage.indices.recorded.v1"

    values: tuple[IndexValue, ...]
    source: str | None = None
    calculated_at: datetime | None = None


class ArrangementAdded(Message):
    """It replaces any earlier arrangement of that name."""

    TYPE = "haulage.arrangement.added.v1"

    name: str
    version: str
    text: str


class Provenance(Value):
    input: str
    detail: str


class PassedThrough(Value):
    claim: str
    year: str = Field(description="The year of the cost.")
    amount: Decimal
    with_time_value: Decimal = Field(description="As it enters the price control's formula.")


class ClaimLeftOut(Value):
    claim: str
    amount: Decimal = Field(description="Before time value.")
    reason: str


class AdjustmentFixed(Message):
    """All that a year's cap needs but for `awaiting`. It replaces any earlier one for the year."""

    TYPE = "haulage.adjustment.fixed.v1"

    arrangement: str
    network: str
    year: str
    first_day: date
    inputs: ControlInputs
    sources: tuple[Provenance, ...]
    claims: tuple[PassedThrough, ...]
    left_out: tuple[ClaimLeftOut, ...] = ()
    awaiting: tuple[str, ...] = Field(description="Figures that rest on prices and quantities.")
    factors: Factors | None = Field(
        default=None, description="The workings, as far as they go. With R they reach the caps."
    )


DECISIONS: tuple[type[Message], ...] = (AddArrangement,)
COMMANDS: tuple[type[Message], ...] = (RecordIndices, AddArrangement, FixAdjustment)
EVENTS: tuple[type[Message], ...] = (
    IndicesRecorded,
    ArrangementAdded,
    AdjustmentFixed,
    PricingNoted,
)
