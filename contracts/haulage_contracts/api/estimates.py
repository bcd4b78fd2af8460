"""Estimates of gas that has not been read, and the revenue that has not been billed."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Self

from pydantic import Field, StringConstraints, model_validator

from haulage_contracts.api.answers import Answer, Dollars, Gigajoules
from haulage_contracts.mirn import Mirn
from haulage_contracts.standing import Standing
from haulage_contracts.submissions import ReadSubmitted
from haulage_contracts.values import GasDay, LowerCode, Moment, UpperCode, Value

MAX_ESTIMATES = 100_000
MAX_EDD = 50
VICTORIA = "vic"
"""The scope of AEMO's Victorian degree days. They serve each MIRN that begins with 53."""
UNREAD_COLUMNS = [("first_day", "<i4"), ("last_day", "<i4"), ("energy_mj", "<i8")]

Edd = Annotated[Decimal, Field(ge=0, le=MAX_EDD, decimal_places=12)]


class JournalDays(Value):
    first_day: GasDay | None = None
    last_day: GasDay
    network: LowerCode | None = None
    as_at: Moment | None = None

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        if self.first_day and self.last_day < self.first_day:
            raise ValueError(f"the last day, {self.last_day}, is before {self.first_day}")
        return self


class UnreadDays(JournalDays):
    """Which days with no read are wanted."""

    retailer: UpperCode | None = None


class EstimateRequest(UnreadDays):
    mirn: Mirn | None = None
    min_days: int = Field(default=1, ge=1, le=36_500, description="Leave out shorter gaps.")
    limit: int = Field(default=MAX_ESTIMATES, ge=1, le=MAX_ESTIMATES)


class WithDegreeDays(Value):
    asked: EstimateRequest
    degree_days: dict[LowerCode, dict[GasDay, Edd]] = Field(description="By network, or `vic`.")


class Estimate(Answer):
    mirn: str
    first_day: date
    last_day: date
    energy_mj: int
    method: str
    working: str

    def as_read(self) -> ReadSubmitted:
        """It asks for a restore, since the same estimate may have been sent and undone before."""
        return ReadSubmitted(
            mirn=self.mirn,
            first_day=self.first_day,
            last_day=self.last_day,
            energy_mj=self.energy_mj,
            type="estimated",
            stand_in=True,
            restore=True,
        )


class MethodUsed(Answer):
    method: str
    meaning: str
    periods: int
    gj: Gigajoules


class Estimates(Answer):
    items: list[Estimate]
    methods: list[MethodUsed] = Field(description="For all the gaps, whether listed or not.")
    left_out: int = Field(description="How many more there are, beyond the limit.")
    warnings: list[str]


class UnreadGroup(Value):
    """Estimated periods that share their standing data."""

    standing: Standing
    rows: Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9+/]*={0,2}$")] = Field(
        description="Base64 of rows: two int32 day ordinals and int64 MJ, little-endian."
    )


class UnreadGas(Answer):
    groups: list[UnreadGroup]
    methods: list[MethodUsed]
    warnings: list[str]


class Earned(Value):
    """The price of some unread gas."""

    network: LowerCode
    retailer: UpperCode
    tariff_class: Annotated[str, StringConstraints(max_length=200)]
    energy_mj: int = Field(ge=0, lt=2**63)
    amount_cents: int = Field(gt=-(2**63), lt=2**63)


class PricedGas(Answer):
    earned: list[Earned]
    unpriced_days: dict[str, int] = Field(description="By the reason.")


class UnreadRevenue(Value):
    """What a journal accrues for unread gas, on its last day and on the eve of its first."""

    opening: list[Earned]
    closing: list[Earned]


class AccrualRow(Answer):
    network: str
    tariff_class: str
    retailer: str
    uninvoiced: Dollars = Field(description="Charges that had ended, less invoices issued.")
    read_later: Dollars = Field(description="The share, by days, of charges that end later.")
    estimated: Dollars = Field(description="For days that have no read.")
    estimated_gj: Gigajoules
    total: Dollars


class Accrual(Answer):
    """Revenue earned by the end of a day and not invoiced by then, before GST."""

    day: date
    rows: list[AccrualRow]
    total: AccrualRow
    methods: list[MethodUsed] = Field(default=[], description="For the estimated gas.")
    warnings: list[str]
