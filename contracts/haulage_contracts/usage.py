"""What the metering service publishes: each record, and how it revises a point's usage."""

from datetime import date, datetime
from decimal import Decimal
from typing import Generic, Literal, TypeVar

from pydantic import Field

from haulage_contracts.envelope import Fate, Message, Outcome
from haulage_contracts.flows import TransmissionUsage
from haulage_contracts.periods import Period
from haulage_contracts.standing import Reassignment, Standing
from haulage_contracts.submissions import (
    CancelOrder,
    OrderSubmitted,
    PointSubmitted,
    ReadingSubmitted,
    ReadSubmitted,
    ReadType,
    ReviewRead,
    Submission,
)
from haulage_contracts.values import Value, is_none


class Read(Value):
    """The whole read that a usage is a part of."""

    record: int = Field(description="Its number in the point's history; the latest, for a month.")
    first_day: date
    last_day: date
    energy_mj: int
    type: ReadType
    daily_mj: tuple[int, ...] | None = None
    highest_hour_mj: int | None = Field(default=None, exclude_if=is_none)
    """Of the usage's own days, since the read's other days may be another retailer's."""


class Order(Value):
    record: int
    order: str
    service: str
    quantity: Decimal | None = None
    ends_charges: bool | None = Field(default=None, exclude_if=is_none)


class Manual(Value):
    """A charge or credit that a person made."""

    reference: str
    reason: str
    amount_cents: int
    taxed: bool
    interest_on: str | None = None


class Usage(Value):
    """Something to charge for, with all that its price depends on except the schedule."""

    number: int = Field(description="Never used twice for one account.")
    first_day: date
    last_day: date
    standing: Standing
    read: Read | None = None
    order: Order | None = None
    reassignment: Reassignment | None = None
    transmission: TransmissionUsage | None = Field(
        default=None, description="A shipper's month. The shipper is the standing's retailer."
    )
    manual: Manual | None = Field(default=None, exclude_if=is_none)

    @property
    def period(self) -> Period:
        return Period(self.first_day, self.last_day)


HoldCause = Literal[
    "unknown-point",
    "conflict",
    "index",
    "implausible",
    "disconnected",
    "incomplete-month",
    "no-zone",
    "no-flows",
    "assignment",
    "out-of-time",
]
HoldDetail = Literal["overlap", "factor", "future", "conversion"]
"""It narrows a cause. Released programs refuse a cause that they do not know."""


class Hold(Value):
    """Days that were read but cannot go to billing yet."""

    number: int
    record: int = Field(description="What a review names. A shipper's hold has none, and gives 0.")
    first_day: date
    last_day: date
    cause: HoldCause
    reason: str
    detail: HoldDetail | None = None


class Revision(Message):
    """A change to what an account should be charged for."""

    account: str = Field(description="A MIRN, or a shipper's account.")
    added: tuple[Usage, ...] = ()
    withdrawn: tuple[int, ...] = Field(default=(), description="Usage that no longer stands.")
    held: tuple[Hold, ...] = ()
    cleared: tuple[int, ...] = Field(default=(), description="Holds that have ended.")

    @property
    def key(self) -> str:
        return self.account


S_co = TypeVar("S_co", bound=Submission, covariant=True)


class Recorded(Revision, Generic[S_co]):
    record: int = Field(description="Counts from 1 for each point.")
    calculated_at: datetime = Field(description="The sender's time, or else the time of receipt.")
    submission: S_co
    warning: str | None = None
    fate: Fate | None = None
    lost: tuple[Period, ...] | None = Field(
        default=None, description="Days that had usage before this record, and have none now."
    )
    rules: int = Field(default=1, description="The revision of the rules that decided it.")

    @property
    def outcome(self) -> tuple[Outcome, str | None]:
        for hold in self.held:
            if hold.record == self.record and hold.cause != "incomplete-month":
                return "held", "; ".join(filter(None, (hold.reason, self.warning)))
        return "accepted", self.warning


class PointRecorded(Recorded[PointSubmitted]):
    TYPE = "haulage.point.recorded.v1"


class ReadRecorded(Recorded[ReadSubmitted]):
    TYPE = "haulage.read.recorded.v1"


class ReadingRecorded(Recorded[ReadingSubmitted]):
    TYPE = "haulage.reading.recorded.v1"


class OrderRecorded(Recorded[OrderSubmitted]):
    TYPE = "haulage.order.recorded.v1"


class OrderCancelled(Recorded[CancelOrder]):
    TYPE = "haulage.order.cancelled.v1"


class ReadReviewed(Recorded[ReviewRead]):
    TYPE = "haulage.read.reviewed.v1"
