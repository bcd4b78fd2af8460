"""Delivery points, their records, and what is waiting, as the metering service shows them."""

from datetime import date, datetime
from decimal import Decimal
from typing import Literal

from pydantic import Field

from haulage_contracts.api.answers import Answer
from haulage_contracts.standing import Reassignment, Standing
from haulage_contracts.submissions import ReadType
from haulage_contracts.usage import HoldCause, HoldDetail

RecordKind = Literal["point", "read", "reading", "order", "cancellation", "review"]
RecordAction = Literal["release", "refuse", "withdraw", "restore", "reassess", "convert"]
ShipperRecordKind = Literal["flow", "assignment", "volume", "interest"]


class PointSummary(Answer):
    """A point's present standing data."""

    mirn: str
    first_day: date = Field(description="The first day that it has standing data for.")
    network: str | None
    retailer: str | None
    tariff_class: str | None
    cycle: str | None
    customer: str | None
    connected: bool


class DatedStanding(Answer):
    first_day: date
    last_day: date | None = Field(description="The latest has none.")
    standing: Standing
    connected: bool
    reassignment: Reassignment | None


class DatedConversion(Answer):
    """What turns a point's cubic metres into energy, from a day on."""

    first_day: date
    hv_zone: str | None
    pressure_factor: Decimal | None


class PointDetail(Answer):
    mirn: str
    standing: list[DatedStanding] = Field(description="Empty if only reads have arrived.")
    conversions: list[DatedConversion] = Field(default_factory=list)


class UsagePeriod(Answer):
    number: int
    record: int = Field(description="The read or order that it came from.")
    first_day: date
    last_day: date
    service: str | None = Field(description="An order's service. A read has none.")


class HoldPeriod(Answer):
    record: int
    first_day: date
    last_day: date
    cause: HoldCause
    reason: str


class PointRecord(Answer):
    """One submission, and what came of it."""

    record: int
    kind: RecordKind | ShipperRecordKind
    description: str
    calculated_at: datetime
    recorded_at: datetime
    by: str | None = Field(description="Who sent it, if that is known, or else its source.")
    warning: str | None
    added: list[UsagePeriod]
    withdrawn: list[UsagePeriod]
    held: list[HoldPeriod]
    cleared: list[HoldPeriod]
    action: RecordAction | None = Field(
        default=None, description="What a record of the kind `review` did."
    )
    state: Literal["in-effect", "held", "superseded", "refused", "withdrawn"] = "in-effect"
    cause: str | None = Field(default=None, description="Why it is not in effect.")
    import_id: str | None = None
    line: int | None = Field(default=None, description="Its line in that import's file.")


class HeldRead(Answer):
    mirn: str
    record: int = Field(description="What a review names.")
    first_day: date
    last_day: date
    cause: HoldCause
    reason: str
    recorded_at: datetime
    detail: HoldDetail | None = None
    import_id: str | None = None


class Gap(Answer):
    """Days of a connected point that have not gone to billing."""

    mirn: str
    first_day: date
    last_day: date
    days: int
    reason: str


class MeteringSummary(Answer):
    points: int
    holds: dict[HoldCause, int] = Field(description="A cause with no holds is left out.")


class EnergyWorking(Answer):
    """The figures behind a read's energy. Those that it did not give are left out."""

    record: int
    first_day: date
    last_day: date
    type: ReadType
    energy_mj: int
    stated: bool = Field(description="The sender gave the energy, so that is what is billed.")
    meter: str | None = None
    units: str | None = None
    previous_index: Decimal | None = None
    current_index: Decimal | None = None
    rolled_over: bool = False
    volume: Decimal | None = Field(default=None, description="Cubic metres, or litres.")
    multiplier: Decimal | None = None
    pressure_factor: Decimal | None = None
    heating_value: Decimal | None = None
    common_factor: Decimal | None = None
    hv_zones: list[str] = Field(
        default_factory=list, description="If given, the heating value is the mean of theirs."
    )
    working: str = Field(description="The sum, in one line.")
