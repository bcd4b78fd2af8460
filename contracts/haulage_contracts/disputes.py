"""Disputes of invoice lines (AEMO's FRC B2B System Interface Definitions, 4.5.2)."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from haulage_contracts.claims import Dollars
from haulage_contracts.envelope import Message, Outcome
from haulage_contracts.mirn import Mirn
from haulage_contracts.values import GasDay, Remark, UpperCode, Value

REASONS = {
    "QDFG": "Consumption",
    "BPDF": "The billing period",
    "BDDF": "The number of days",
    "NDFG": "The tariff",
    "RDFG": "The rate",
    "FCDF": "The fixed charge",
    "NDFO": "The off-peak charge",
    "NFP": "The peak charge",
    "TOTD": "The total",
    "DUPL": "Billed twice",
    "NNMI": "Not this retailer's MIRN",
    "LRTB": "Customer lost before the period",
    "LRTD": "Customer lost during the period",
    "ESDF": "A fee's amount",
    "ESDP": "A fee's code",
    "URSO": "An unknown service order",
    "MDQ": "The MDQ",
    "MHQY": "The year's MHQ",
    "MHQT": "The period's MHQ",
    "MHQE": "The expected MHQ",
    **{f"FC{n}": f"Tariff H's fixed charge {n}" for n in range(1, 5)},
    **{f"VC{n}": f"Tariff H's variable charge {n}" for n in range(1, 5)},
    "OTHR": "Something else",
}
"""AEMO's reason codes, and what each disputes."""


def _a_reason(code: str) -> str:
    if code not in REASONS:
        raise ValueError(f"is not one of AEMO's reason codes: {', '.join(REASONS)}")
    return code


Reason = Annotated[UpperCode, AfterValidator(_a_reason), Field(examples=["QDFG"])]
Winner = Literal["retailer", "network"]
State = Literal["open", "upheld", "declined", "cancelled", "withdrawn"]
"""The retailer won an upheld dispute. A cancelled one ended when its line was cancelled."""


class DisputeLine(Message):
    """Disputes one whole line of an invoice. It is kept even if there is no such line."""

    TYPE = "haulage.dispute.raise.v1"

    invoice: UpperCode
    transaction_id: UpperCode
    reason: Reason
    comment: Remark | None = Field(default=None, description="It is needed with the reason OTHR.")
    retailer: UpperCode | None = Field(
        default=None,
        description="Only this retailer's lines are looked at. A retailer's token supplies it.",
    )
    mirn: Mirn | None = Field(default=None, description="It is compared with the line's.")
    amount: Dollars | None = Field(
        default=None, description="Without GST. It is compared with the line's."
    )
    disputed_on: GasDay | None = Field(
        default=None, description="Today, if left out. Only an operator may give it."
    )

    @model_validator(mode="after")
    def _other_is_explained(self) -> Self:
        if self.reason == "OTHR" and not (self.comment or "").strip():
            raise ValueError("the reason OTHR needs a comment")
        return self


class _AboutADispute(Message):
    IS_COMMAND = True

    dispute: UpperCode = Field(examples=["D-000001"])
    note: Remark | None = Field(default=None, description="The retailer can read it.")


class ResolveDispute(_AboutADispute):
    """Records who won. It moves no money: a correction or a manual credit does that."""

    TYPE = "haulage.dispute.resolve.v1"

    winner: Winner
    agreed: Dollars | None = Field(
        default=None,
        description="If the retailer wins, what is still due, without GST. Nothing, if left out.",
    )
    resolved_on: GasDay | None = Field(default=None, description="Today, if left out.")


class ReopenDispute(_AboutADispute):
    """Takes a resolution back."""

    TYPE = "haulage.dispute.reopen.v1"


class WithdrawDispute(_AboutADispute):
    """Takes an unresolved dispute back, as if it had never been made."""

    TYPE = "haulage.dispute.withdraw.v1"

    retailer: UpperCode | None = Field(
        default=None,
        description="Only this retailer's disputes are looked at. A retailer's token supplies it.",
    )


class DisputedLine(Value):
    network: str
    issued_on: date
    charge: str
    account: str
    kind: str
    first_day: date
    last_day: date
    amount_cents: int
    gst_cents: int


class Resolution(Value):
    winner: Winner
    resolved_on: date
    agreed_cents: int
    agreed_gst_cents: int
    comment: str | None = None
    adjustment_due_on: date | None = None


class Cancel(Value):
    """The invoice that cancelled a line."""

    invoice: str
    issued_on: date


class Dispute(Value):
    """A dispute as one event left it."""

    number: str
    revision: int = Field(description="Counts its events from 1.")
    retailer: str | None = Field(default=None, description="None, if nothing says whose it is.")
    invoice: str
    transaction_id: str
    mirn: str | None = None
    reason: str
    comment: str | None = None
    disputed_on: date
    claimed_cents: int | None = None
    line: DisputedLine | None = Field(default=None, description="None, if there is no such line.")
    warning: str | None = None
    resolution: Resolution | None = None
    cancel: Cancel | None = None
    is_withdrawn: bool = False

    @property
    def state(self) -> State:
        if self.is_withdrawn:
            return "withdrawn"
        if self.resolution:
            return "upheld" if self.resolution.winner == "retailer" else "declined"
        return "cancelled" if self.cancel else "open"

    @property
    def account(self) -> str | None:
        """The line's MIRN or shipper, or else the MIRN that the retailer gave."""
        return self.line.account if self.line else self.mirn

    def revised(self, **changes: object) -> Self:
        return self.model_copy(update=changes | {"revision": self.revision + 1})


class DisputeEvent(Message):
    dispute: Dispute
    note: str | None = None


class DisputeRaised(DisputeEvent):
    TYPE = "haulage.dispute.raised.v1"

    @property
    def outcome(self) -> tuple[Outcome, str | None]:
        return "accepted", self.dispute.warning


class DisputeResolved(DisputeEvent):
    TYPE = "haulage.dispute.resolved.v1"


class DisputeReopened(DisputeEvent):
    TYPE = "haulage.dispute.reopened.v1"


class DisputeWithdrawn(DisputeEvent):
    TYPE = "haulage.dispute.withdrawn.v1"


class DisputedLineCancelled(DisputeEvent):
    """It is in the transaction of the run that issued the cancel."""

    TYPE = "haulage.dispute.line-cancelled.v1"
    TELLS_OUTCOME = False


FROM_RETAILERS = (DisputeLine, WithdrawDispute)
COMMANDS = (*FROM_RETAILERS, ResolveDispute, ReopenDispute)
EVENTS = (DisputeRaised, DisputeResolved, DisputeReopened, DisputeWithdrawn, DisputedLineCancelled)
