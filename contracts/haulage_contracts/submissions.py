"""What upstream systems and operators send to the metering service."""

from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from haulage_contracts.envelope import Message
from haulage_contracts.mirn import Mirn
from haulage_contracts.standing import Standing
from haulage_contracts.values import (
    MAX_PERIOD_DAYS,
    EnergyMj,
    GasDay,
    LowerCode,
    Moment,
    Name,
    Quantity,
    Remark,
    Value,
    in_nine_places,
    is_none,
)

ReadType = Literal["actual", "estimated", "substituted", "customer", "deemed"]
Factor = Annotated[Decimal, Field(gt=0, le=10**9, decimal_places=9), AfterValidator(in_nine_places)]
RecordNumber = Annotated[int, Field(ge=1, lt=2**31)]
Adjustment = Annotated[
    bool | None,
    Field(description="It is a correction, so as an estimate it may replace an actual."),
]
Plugged = Annotated[bool | None, Field(description="The reader found the meter plugged.")]


class Submission(Message):
    mirn: Mirn
    calculated_at: Moment | None = Field(
        default=None,
        description="Of two that disagree, the later stands. The time of receipt if left out.",
    )
    restore: bool | None = Field(
        default=None, description="If it repeats a record that no longer stands, restore that."
    )

    @property
    def key(self) -> str:
        return self.mirn


class PointSubmitted(Submission):
    """A delivery point's standing data from a day on. What it leaves out stays as it was."""

    TYPE = "haulage.point.submitted.v1"

    first_day: GasDay
    standing: Standing
    requested: bool = Field(default=False, description="The retailer asked for this class.")
    advised_on: GasDay | None = Field(default=None, description="When a lower MDQ was advised.")


class Meter(Value):
    """What turns a meter's index into energy."""

    number: Name | None = None
    units: Literal["metric", "imperial", "hot-water"] = Field(
        default="metric", description="Cubic metres, hundreds of cubic feet, or litres."
    )
    dials: Annotated[int, Field(ge=1, le=9)] | None = None
    pressure_factor: Factor | None = None
    heating_value: Factor | None = Field(default=None, description="MJ a cubic metre.")
    multiplier: Factor | None = Field(default=None, description="One unless stated.")
    common_factor: Factor | None = Field(default=None, description="Hot water: MJ a litre.")

    @property
    def missing_factors(self) -> list[str]:
        hot_water = self.units == "hot-water"
        needed = ["common_factor"] if hot_water else ["pressure_factor", "heating_value"]
        return [name for name in needed if getattr(self, name) is None]


class ReadSubmitted(Submission):
    """The gas used over some days: as energy, as a pair of indexes, or as both."""

    TYPE = "haulage.read.submitted.v1"

    first_day: GasDay
    last_day: GasDay
    energy_mj: EnergyMj | None = None
    type: ReadType = "actual"
    meter: Meter | None = None
    previous_index: Quantity | None = None
    current_index: Quantity | None = None
    volume: Quantity | None = Field(
        default=None, description="Cubic metres (or litres), for a read with no indexes."
    )
    hourly_mj: Annotated[tuple[EnergyMj, ...], Field(min_length=24, max_length=24)] | None = None
    adjustment: Adjustment = None
    plugged: Plugged = None
    stand_in: bool | None = Field(
        default=None,
        exclude_if=is_none,
        description="It is an estimate that gives way to any other read of any of its days.",
    )

    @model_validator(mode="after")
    def _is_billable(self) -> Self:
        if self.stand_in and (self.type != "estimated" or self.adjustment):
            raise ValueError("a stand_in has the type estimated, and is not an adjustment")
        days = (self.last_day - self.first_day).days + 1
        if days < 1:
            raise ValueError(f"the last day, {self.last_day}, is before {self.first_day}")
        if days > MAX_PERIOD_DAYS:
            raise ValueError(f"a read covers at most {MAX_PERIOD_DAYS} days, not {days}")
        if self.hourly_mj is not None and days != 1:
            raise ValueError(f"hourly_mj is for one gas day, not {days}")
        if self.energy_mj is None and self.hourly_mj is None:
            if self.volume is None and None in (self.previous_index, self.current_index):
                raise ValueError("give the energy, or previous_index and current_index")
            # A gas meter's factors can come from its point and its zone.
            if self.meter and self.meter.units == "hot-water" and self.meter.missing_factors:
                missing = self.meter.missing_factors
                raise ValueError(f"working out the energy needs {' and '.join(missing)}")
        return self


class ReadingSubmitted(Submission):
    """One index reading. With the one before it on the same meter, it makes a read."""

    TYPE = "haulage.reading.submitted.v1"

    day: GasDay
    index: Quantity
    type: ReadType = "actual"
    meter: Meter = Field(default=Meter(), description="A meter's first reading needs no factors.")
    adjustment: Adjustment = None
    plugged: Plugged = None


class OrderSubmitted(Submission):
    """An ancillary service that was done. Sending its `order` again changes it."""

    TYPE = "haulage.order.submitted.v1"

    order: Name
    service: LowerCode
    day: GasDay
    quantity: Factor | None = Field(default=None, description="Hours, meters or reads.")
    ends_charges: bool | None = Field(
        default=None,
        exclude_if=is_none,
        description="The network's own service ends the point's charges, as a disconnection does.",
    )


class CancelOrder(Submission):
    TYPE = "haulage.order.cancel.v1"

    order: Name


class ReviewRead(Submission):
    """An operator's decision on a held read."""

    TYPE = "haulage.read.review.v1"
    IS_COMMAND = True

    record: RecordNumber = Field(description="The read's number in its point's history.")
    decision: Literal["release", "refuse"]
    note: Remark | None = None
