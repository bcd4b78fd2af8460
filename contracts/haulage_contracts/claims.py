"""Commands and events about pass-through claims. Amounts are dollars of the year of the cost."""

import re
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, StringConstraints, model_validator

from haulage_contracts.envelope import Message
from haulage_contracts.values import GasDay, LowerCode, Name, Remark, Value, is_none

MAX_COST_YEARS = 20
MAX_DOLLARS = 10**11

_TWO_PLACES = AfterValidator(lambda amount: amount.quantize(Decimal("0.01")) + 0)
Dollars = Annotated[Decimal, Field(ge=-MAX_DOLLARS, le=MAX_DOLLARS, decimal_places=2), _TWO_PLACES]
# Wider, so that no difference between amounts that were accepted can be out of bounds.
_Balance = Annotated[Decimal, Field(ge=-(10**12), le=10**12, decimal_places=2), _TWO_PLACES]
ClaimName = Annotated[
    str, StringConstraints(to_lower=True, pattern=r"^[A-Za-z0-9][A-Za-z0-9._-]{0,149}$")
]
Code = Annotated[LowerCode, AfterValidator(lambda code: re.sub(r"[\s_]+", "-", code))]
Year = Annotated[
    Name,
    AfterValidator(lambda year: re.sub(r"[-–/](?:[0-9]{2})?([0-9]{2})$", r"-\1", year)),
    Field(description="A tariff year, such as 2012-13, or 2014 where it is the calendar year."),
]
Bar = Literal["not-a-defined-event", "late", "immaterial", "outside-period", "anticipated"]
ClaimStatus = Literal[
    "barred", "assessed", "extended", "determined", "deemed", "rejected", "recovered"
]


class Cost(Value):
    year: Year
    amount: Dollars = Field(description="Negative for a saving.")
    recovered: Dollars = Field(default=Decimal("0.00"), description="Paid by someone else.")
    smoothed_revenue: Dollars | None = Field(default=None, gt=0)
    forecast: bool = False


class PolicyLimits(Value):
    at_event: Dollars = Field(ge=0)
    at_final_decision: Dollars = Field(ge=0)


class ClaimNotice(Value):
    """What the service provider tells the regulator."""

    arrangement: LowerCode
    event: Code
    occurred: GasDay
    notified: GasDay
    costs: tuple[Cost, ...] = Field(min_length=1, max_length=MAX_COST_YEARS)
    description: Remark | None = None
    announced: GasDay | None = Field(default=None, description="When an impost was announced.")
    effective: GasDay | None = Field(default=None, description="When prices are asked to change.")
    final_notice: GasDay | None = Field(
        default=None, description="When full costs followed a first notice's estimate."
    )
    policy_limits: PolicyLimits | None = None

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.notified < self.occurred:
            raise ValueError(f"notified, {self.notified}, is before occurred, {self.occurred}")
        if self.final_notice and self.final_notice < self.notified:
            raise ValueError(f"final_notice, {self.final_notice}, is before notified")
        years = [cost.year for cost in self.costs]
        if repeated := sorted({year for year in years if years.count(year) > 1}):
            raise ValueError(f"costs has {repeated[0]} more than once: give one total a year")
        return self


class YearAmount(Value):
    year: Year
    amount: _Balance


class ClaimFinding(Value):
    test: str
    result: Literal["met", "barred", "for-regulator", "noted"]
    detail: str
    clause: str


class Question(Value):
    """A factor that the regulator must weigh. A yes supports the claim."""

    factor: str
    question: str
    clause: str


class Assessment(Value):
    """`eligible` means that no rule bars the claim. The decision is still the regulator's."""

    eligible: bool
    reasons: tuple[Bar, ...]
    notify_by: date | None = None
    final_notice_by: date | None = None
    decide_by: date | None = None
    claimable: tuple[YearAmount, ...] = ()
    findings: tuple[ClaimFinding, ...]
    checklist: tuple[Question, ...] = ()


class ClaimMessage(Message):
    claim: ClaimName


class NotifyClaim(ClaimMessage):
    """Lodges a claim. With a later `final_notice`, it amends one that is undecided."""

    TYPE = "haulage.claim.notify.v1"
    IS_COMMAND = True

    notice: ClaimNotice


class ClaimDecision(ClaimMessage):
    """It is refused if the claim is no longer as the sender says that they saw it."""

    expected: ClaimStatus | None = Field(
        default=None, exclude_if=is_none, description="The status that the sender saw."
    )
    revision: int | None = Field(
        default=None, ge=1, exclude_if=is_none, description="The notice that the sender saw."
    )


class ExtendClaim(ClaimDecision):
    TYPE = "haulage.claim.extend.v1"
    IS_COMMAND = True

    day: GasDay = Field(description="When the regulator gave the extension.")
    until: GasDay
    reason: Remark = Field(min_length=1)


class DetermineClaim(ClaimDecision):
    """Approves a claim: in whole, or for a total that is spread over its years, or by year."""

    TYPE = "haulage.claim.determine.v1"
    IS_COMMAND = True

    day: GasDay
    answers: dict[Code, bool] = Field(max_length=50, description="By the checklist's factors.")
    amount: Dollars | None = None
    by_year: tuple[YearAmount, ...] = Field(default=(), max_length=MAX_COST_YEARS)
    reason: Remark | None = None

    @model_validator(mode="after")
    def _has_one_part(self) -> Self:
        if self.amount is not None and self.by_year:
            raise ValueError("give one total, or an amount for each year, but not both")
        return self


class RejectClaim(ClaimDecision):
    TYPE = "haulage.claim.reject.v1"
    IS_COMMAND = True

    day: GasDay
    reason: Remark = Field(min_length=1)


class DeemClaim(ClaimDecision):
    """Confirms that the regulator let the deadline pass, for a claim entered after it."""

    TYPE = "haulage.claim.deem.v1"
    IS_COMMAND = True


class TrueUpClaim(ClaimDecision):
    TYPE = "haulage.claim.true-up.v1"
    IS_COMMAND = True

    year: Year
    actual: Dollars = Field(description="Net of recoveries and of any policy limit.")


class RecoverClaim(ClaimMessage):
    """Records that prices passed a claim through, other than by an annual adjustment."""

    TYPE = "haulage.claim.recover.v1"
    IS_COMMAND = True

    variation: Name = Field(description="The variation or schedule version that did.")
    amount: Dollars | None = Field(
        default=None, description="How much, before time value. All that is left, unless given."
    )


class AdvanceClock(Message):
    """Says that a day has begun, which deems the claims whose deadlines have passed."""

    TYPE = "haulage.claim.advance-clock.v1"
    IS_COMMAND = True

    day: GasDay


class ClaimNotified(ClaimMessage):
    TYPE = "haulage.claim.notified.v1"

    network: str
    notice: ClaimNotice
    assessment: Assessment
    by_clock: bool = Field(description="Whether the clock may deem it approved.")
    by_rule: bool = Field(default=False, description="Nobody sent it: held-over prices made it.")


class ClaimExtended(ClaimMessage):
    TYPE = "haulage.claim.extended.v1"

    day: date
    until: date
    reason: str
    by_clock: bool


class ClaimDetermined(ClaimMessage):
    TYPE = "haulage.claim.determined.v1"

    day: date
    approved: tuple[YearAmount, ...]
    takes_effect: date
    deemed: bool = False
    answers: dict[str, bool] = Field(default_factory=dict)
    reason: str | None = None


class ClaimRejected(ClaimMessage):
    TYPE = "haulage.claim.rejected.v1"

    day: date
    reason: str


class ClaimTruedUp(ClaimMessage):
    TYPE = "haulage.claim.trued-up.v1"

    year: str
    actual: Decimal
    approved: Decimal = Field(description="The share of the actual cost that was determined.")
    reason: str | None = None


class ClaimRecovered(ClaimMessage):
    """It replaces any earlier recovery of the claim by the same annual adjustment."""

    TYPE = "haulage.claim.recovered.v1"

    through: str
    annual: bool
    amounts: tuple[YearAmount, ...] = Field(description="Before time value.")


class ClaimReleased(ClaimMessage):
    """What an annual adjustment took in, but its year's prices do not carry, is outstanding again.

    It replaces any earlier release from the same adjustment.
    """

    TYPE = "haulage.claim.released.v1"

    through: str
    amounts: tuple[YearAmount, ...] = Field(description="Before time value.")
    reason: str | None = None


ClaimEvent = (
    ClaimNotified
    | ClaimExtended
    | ClaimDetermined
    | ClaimRejected
    | ClaimTruedUp
    | ClaimRecovered
    | ClaimReleased
)

DECISIONS: tuple[type[Message], ...] = (
    ExtendClaim,
    DetermineClaim,
    RejectClaim,
    DeemClaim,
    TrueUpClaim,
)
COMMANDS: tuple[type[Message], ...] = (NotifyClaim, *DECISIONS, RecoverClaim, AdvanceClock)
EVENTS: tuple[type[Message], ...] = (
    ClaimNotified,
    ClaimExtended,
    ClaimDetermined,
    ClaimRejected,
    ClaimTruedUp,
    ClaimRecovered,
    ClaimReleased,
)
