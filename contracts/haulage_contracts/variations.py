"""Commands and events about variation notices, default prices and undertakings."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from haulage_contracts.claims import ClaimName, Year
from haulage_contracts.envelope import Message
from haulage_contracts.indices import AdjustmentFixed, ArrangementAdded, Provenance
from haulage_contracts.notices import MAX_PRICES, Compliance, ControlInputs, Move, Sold
from haulage_contracts.pricing import YearPriced
from haulage_contracts.quantities import QuantitiesStated
from haulage_contracts.schedules import Document
from haulage_contracts.values import GasDay, LowerCode, Name, Remark, Value, is_none

NoticeName = ClaimName
NoticeStatus = Literal["submitted", "extended", "approved", "deemed", "rejected"]


class Basis(Value):
    """What a notice adds to the year's adjustment and the quantities that billing has stated."""

    inputs: ControlInputs = Field(
        default_factory=ControlInputs, description="Only figures that Haulage does not have."
    )
    quantities: Annotated[tuple[Sold, ...], Field(max_length=4 * MAX_PRICES)] = Field(
        default=(), description="Audited or forecast figures, in place of billing's."
    )
    quantities_year: Year | None = Field(
        default=None, description="A billed year to use in place of year t-2."
    )
    moves: Annotated[tuple[Move, ...], Field(max_length=100)] = ()
    current: Annotated[str, Field(pattern=r"^[\w.@-]{1,200}$")] | None = Field(
        default=None,
        description="The version to take as current, if several priced last year.",
        exclude_if=lambda value: value is None,
    )


class NoticeMessage(Message):
    notice: NoticeName


class SubmitNotice(NoticeMessage):
    """Proposes a version. The same name again revises a notice that has not been approved."""

    TYPE = "haulage.notice.submit.v1"
    IS_COMMAND = True

    arrangement: LowerCode
    day: GasDay = Field(description="When the regulator was given it.")
    text: Document = Field(description="The proposed schedule file.")
    basis: Basis = Field(default_factory=Basis)


class NoticeDecision(NoticeMessage):
    revision: int = Field(ge=1, le=1000, description="The one that the regulator considered.")
    day: GasDay
    expected: NoticeStatus | None = Field(
        default=None,
        exclude_if=is_none,
        description="The status that the sender saw. The decision is refused if that has changed.",
    )


class ApproveNotice(NoticeDecision):
    TYPE = "haulage.notice.approve.v1"
    IS_COMMAND = True

    reason: Remark | None = None
    deemed: bool = Field(
        default=False, description="Confirms that the deadline passed, which then gives the day."
    )
    despite_test: bool = Field(
        default=False, description="With a reason, approves a notice that does not comply."
    )


class RejectNotice(NoticeDecision):
    TYPE = "haulage.notice.reject.v1"
    IS_COMMAND = True

    reason: Remark = Field(min_length=1)


class ExtendNotice(NoticeDecision):
    TYPE = "haulage.notice.extend.v1"
    IS_COMMAND = True

    business_days: int = Field(ge=1, le=250, description="In all, with any earlier extension.")
    reason: Remark = Field(min_length=1)


class SetDefaultPrices(Message):
    """Puts in force what the arrangement provides for a year that has no approved notice."""

    TYPE = "haulage.prices.default.v1"
    IS_COMMAND = True

    arrangement: LowerCode
    year: Year
    inputs: ControlInputs = Field(default_factory=ControlInputs)
    expected: Name | None = Field(
        default=None,
        exclude_if=is_none,
        description="The version that the sender saw. It is refused if the prices would differ.",
    )


class RecordUndertaking(Message):
    """Puts a version in force with no test."""

    TYPE = "haulage.prices.undertake.v1"
    IS_COMMAND = True

    arrangement: LowerCode
    text: Document = Field(description="The schedule file.")
    reason: Remark = Field(min_length=1, description="Which undertaking it is.")


class AdvanceTariffClock(Message):
    """Says that a day has begun, which deems notices and starts default prices."""

    TYPE = "haulage.notice.advance-clock.v1"
    IS_COMMAND = True

    day: GasDay


class NoticeSubmitted(NoticeMessage):
    TYPE = "haulage.notice.submitted.v1"

    revision: int
    arrangement: str
    network: str
    year: str
    starts: date
    day: date
    submit_by: date
    version: str
    current: str = Field(description="The version that it is tested against.")
    basis: Basis
    sources: tuple[Provenance, ...]
    test: Compliance
    decide_by: date
    by_clock: bool = Field(description="Whether the clock may deem it approved.")


class NoticeExtended(NoticeMessage):
    TYPE = "haulage.notice.extended.v1"

    revision: int
    day: date
    business_days: int
    reason: str
    decide_by: date
    by_clock: bool


class NoticeApproved(NoticeMessage):
    TYPE = "haulage.notice.approved.v1"

    revision: int
    day: date
    deemed: bool
    despite_test: bool
    reason: str | None = None


class NoticeRejected(NoticeMessage):
    TYPE = "haulage.notice.rejected.v1"

    revision: int
    day: date
    reason: str


class PricesSet(Message):
    """Why a version that no notice proposed was put in force."""

    TYPE = "haulage.prices.set.v1"

    arrangement: str
    year: str
    version: str
    cause: Literal["default", "held-over", "undertaking"]
    reason: str
    notice: str | None = Field(default=None, description="The notice that it stands in for.")
    held_over: Decimal | None = Field(default=None, description="Dollars, for the next year.")


class QuantitiesNoted(Message):
    """From here on, notices are tested knowing this statement."""

    TYPE = "haulage.quantities.noted.v1"

    noted: QuantitiesStated


class AdjustmentNoted(Message):
    TYPE = "haulage.adjustment.noted.v1"

    noted: AdjustmentFixed


class ArrangementNoted(Message):
    TYPE = "haulage.arrangement.noted.v1"

    noted: ArrangementAdded


NoticeEvent = NoticeSubmitted | NoticeExtended | NoticeApproved | NoticeRejected

DECISIONS: tuple[type[Message], ...] = (
    ApproveNotice,
    RejectNotice,
    ExtendNotice,
    SetDefaultPrices,
    RecordUndertaking,
)
COMMANDS: tuple[type[Message], ...] = (SubmitNotice, *DECISIONS, AdvanceTariffClock)
EVENTS: tuple[type[Message], ...] = (
    NoticeSubmitted,
    NoticeExtended,
    NoticeApproved,
    NoticeRejected,
    PricesSet,
    YearPriced,
    QuantitiesNoted,
    AdjustmentNoted,
    ArrangementNoted,
)
