"""What the metering service publishes about shippers.

A submission is recorded as it was sent. Later steps total each day that it touched, and then revise
the usage of the months and years that follow from those days.
"""

from datetime import date, datetime
from typing import Generic, Literal, TypeVar

from pydantic import Field

from haulage_contracts.amendments import (
    RestoreShipperRecord,
    ShipperAmendment,
    WithdrawShipperRecords,
)
from haulage_contracts.envelope import Fate, Message, Outcome
from haulage_contracts.flows import (
    FLOWS_KEY,
    AssignmentSubmitted,
    FlowSubmitted,
    InjectionVolumeSubmitted,
    InterestSubmitted,
    ShipperDay,
    TransmissionSubmission,
    account_of,
)
from haulage_contracts.periods import Period
from haulage_contracts.schedules import VersionStanding
from haulage_contracts.usage import Revision
from haulage_contracts.values import Value

Charges = Literal["withdrawal", "injection", "interest"]
S_co = TypeVar("S_co", bound=TransmissionSubmission, covariant=True)
A_co = TypeVar("A_co", bound=ShipperAmendment, covariant=True)

ALL_SHIPPERS = "@FORECAST"
"""The account of the forecast volumes, which belong to no one shipper."""


def account_or_forecast(shipper: str | None) -> str:
    return account_of(shipper) if shipper else ALL_SHIPPERS


class ShippersEvent(Message):
    @property
    def key(self) -> str:
        return FLOWS_KEY


class ZonesNoted(Message):
    """From here on, this partition places flows knowing that the version has this standing."""

    TYPE = "haulage.zones.noted.v1"

    version: str
    standing: VersionStanding
    text: str
    places_again: bool = Field(description="What was recorded before may now be in other zones.")


class ShipperRecorded(ShippersEvent, Generic[S_co]):
    calculated_at: datetime = Field(description="The sender's time, or else the time of receipt.")
    submission: S_co
    held: str | None = Field(default=None, description="Why it cannot be billed as things stand.")
    warning: str | None = None
    record: int | None = Field(
        default=None,
        description="One series numbers all shippers' records. If left out, it is the `sequence`.",
    )
    fate: Fate | None = None

    @property
    def account(self) -> str:
        return account_or_forecast(getattr(self.submission, "shipper", None))

    @property
    def outcome(self) -> tuple[Outcome, str | None]:
        return _outcome(self.held, self.warning)


def _outcome(held: str | None, warning: str | None) -> tuple[Outcome, str | None]:
    return ("held", "; ".join(filter(None, (held, warning)))) if held else ("accepted", warning)


class FlowRecorded(ShipperRecorded[FlowSubmitted]):
    TYPE = "haulage.flow.recorded.v1"


class AssignmentRecorded(ShipperRecorded[AssignmentSubmitted]):
    TYPE = "haulage.assignment.recorded.v1"


class InjectionVolumeRecorded(ShipperRecorded[InjectionVolumeSubmitted]):
    TYPE = "haulage.injection-volume.recorded.v1"


class InterestRecorded(ShipperRecorded[InterestSubmitted]):
    TYPE = "haulage.interest.recorded.v1"


class Filing(Value):
    """A day's flows or notices, a year's volumes, or all of a shipper's interest."""

    kind: str
    day: date


class ShipperAmended(ShippersEvent, Generic[A_co]):
    record: int
    calculated_at: datetime = Field(description="The time that a restore gives to its record.")
    submission: A_co
    days: Period = Field(description="The span of the records that it bears on.")
    touched: tuple[Filing, ...] = Field(description="What has to be worked out again.")
    lost: tuple[Period, ...] | None = Field(
        default=None, description="Days whose withdrawals, or whose injections, have all gone."
    )
    held: str | None = None
    warning: str | None = None
    fate: Fate | None = None

    @property
    def account(self) -> str:
        return account_or_forecast(self.submission.shipper)

    @property
    def outcome(self) -> tuple[Outcome, str | None]:
        return _outcome(self.held, self.warning)


class ShipperRecordsWithdrawn(ShipperAmended[WithdrawShipperRecords]):
    TYPE = "haulage.shipper-records.withdrawn.v1"


class ShipperRecordRestored(ShipperAmended[RestoreShipperRecord]):
    TYPE = "haulage.shipper-record.restored.v1"


class LeftOut(Value):
    cause: Literal["no-zone", "out-of-time"]
    reason: str


class FlowsTotalled(ShippersEvent):
    """What a shipper's standing flows come to on one gas day, before any assignment."""

    TYPE = "haulage.flows.totalled.v1"

    day: ShipperDay
    left_out: tuple[LeftOut, ...] = ()
    changes: int = Field(description="How many flows were recorded since the last total.")
    vacant: bool | None = Field(default=None, description="All the day's flows are withdrawn.")


class ShipperRevised(Revision):
    """A change to a shipper's usage. `account` is the shipper's."""

    TYPE = "haulage.shipper.revised.v1"

    charges: Charges

    @property
    def key(self) -> str:
        return FLOWS_KEY


class PeriodRevised(ShippersEvent):
    """Every shipper is up to date: a month's withdrawals, a year's injections, or interest."""

    TYPE = "haulage.period.revised.v1"

    charges: Charges
    first_day: date
    changes: int = Field(description="How many totals, notices and volumes this took in.")


SUBMISSIONS: tuple[type[Message], ...] = (
    FlowSubmitted,
    AssignmentSubmitted,
    InjectionVolumeSubmitted,
    InterestSubmitted,
)
COMMANDS: tuple[type[Message], ...] = (WithdrawShipperRecords, RestoreShipperRecord)
EVENTS: tuple[type[Message], ...] = (
    ZonesNoted,
    FlowRecorded,
    AssignmentRecorded,
    InjectionVolumeRecorded,
    InterestRecorded,
    FlowsTotalled,
    ShipperRevised,
    PeriodRevised,
    ShipperRecordsWithdrawn,
    ShipperRecordRestored,
)
