"""What is known about a delivery point, apart from its reads."""

from decimal import Decimal
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from haulage_contracts.values import (
    GasDay,
    LowerCode,
    Name,
    Quantity,
    UpperCode,
    Value,
    in_nine_places,
    is_none,
)

Percent = Annotated[Decimal, Field(ge=0, le=100, decimal_places=9), AfterValidator(in_nine_places)]

HeatingZone = Annotated[UpperCode, AfterValidator(lambda zone: zone.lstrip("0") or "0")]
PressureFactor = Annotated[
    Decimal, Field(ge=Decimal("0.8"), le=100, decimal_places=9), AfterValidator(in_nine_places)
]


class Terms(Value):
    """The facts that a price depends on. A million households share a handful of these."""

    tariff_class: Name | None = None
    cycle: Literal["monthly", "two-monthly", "quarterly", "daily"] | None = Field(
        default=None, description="How often the meter is read."
    )
    cd_gj: Quantity | None = Field(default=None, description="Chargeable Demand.")
    mdq_gj: Quantity | None = Field(default=None, description="Maximum daily quantity.")
    mhq_gj: Quantity | None = Field(default=None, description="Maximum hourly quantity.")
    runs: Literal["single", "double"] | None = None
    stations: Annotated[int, Field(ge=1, le=100)] | None = Field(
        default=None, description="Delivery stations; one unless stated."
    )
    distance_km: Quantity | None = None
    meter_m3h: Quantity | None = Field(default=None, description="The meter's capacity.")
    staged: bool | None = None


class Standing(Terms):
    """A point's standing data: who bills whom, on what terms, and what decides its class."""

    network: LowerCode | None = None
    retailer: UpperCode | None = None
    customer: Name | None = Field(default=None, description="The sender's own reference.")

    postcode: Name | None = None
    locality: Name | None = Field(
        default=None, description="A place that a schedule sets apart from its postcode: Appin."
    )
    region: Name | None = Field(
        default=None, description="The part of the network, such as Country or Riverland."
    )
    annual_gj: Quantity | None = Field(default=None, description="A year's consumption.")
    business_use: bool | None = Field(default=None, description="The customer is a business.")
    domestic_percent: Percent | None = Field(
        default=None, description="The share of the gas that is put to domestic use."
    )
    load_shedding: bool | None = Field(
        default=None, description="The network has the data that it needs to shed this load."
    )
    boundary_metered: bool | None = Field(
        default=None, description="One meter serves all the occupants of the premises."
    )
    residential_generation: bool | None = Field(
        default=None, description="The gas makes power and heat for a mostly residential group."
    )
    requested_category: Name | None = Field(
        default=None, description="The tariff category that the user asked for, such as DT."
    )
    peak_hourly_gj: Quantity | None = Field(
        default=None, description="The hourly demand that the point consistently peaks at."
    )
    curtailable_percent: Percent | None = Field(
        default=None, description="The share of peak demand that its curtailment plan sheds first."
    )
    grandfathered: bool | None = Field(
        default=None, description="The point held its class before that closed to new points."
    )
    hv_zone: HeatingZone | None = Field(
        default=None, exclude_if=is_none, description="Its heating value zone."
    )
    pressure_factor: PressureFactor | None = Field(
        default=None, exclude_if=is_none, description="For reads that give none of their own."
    )


class Reassignment(Value):
    """A point's latest change of class, as its dated standing data tells it."""

    day: GasDay = Field(description="The first day in the new class.")
    previous_class: Name
    previous_since: GasDay = Field(description="The first day in the previous class.")
    requested: bool = Field(default=False, description="The user asked for the change.")
    previous_request_day: GasDay | None = None
    customer_changed: bool = False
