"""Shippers' gas on a transmission system: what is submitted, and the usage that it makes."""

import unicodedata
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal, Self, TypeAlias

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from haulage_contracts.claims import Dollars
from haulage_contracts.envelope import Message
from haulage_contracts.mirn import Mirn
from haulage_contracts.periods import Period
from haulage_contracts.values import EnergyMj, GasDay, Moment, Name, UpperCode, Value

FLOWS_KEY = "transmission"
FLOWS_NETWORK = "vts"
INTEREST_CLASS = "Interest"
LAST_INSTALMENT_MONTH = 10
PEAK_MONTHS = range(6, 10)

Direction = Literal["injection", "withdrawal"]
DeliveryTariff = Literal["D", "V"]
Settlement = Literal["estimate", "final"]
Serves = Literal["consumer", "transmission", "distribution", "storage", "other"]
Year = Annotated[int, Field(ge=1990, le=2199)]
InstalmentMonth = Annotated[int, Field(ge=1, le=LAST_INSTALMENT_MONTH)]
TotalMj = Annotated[int, Field(ge=0)]


def _fit_for_an_account(code: str) -> str:
    """An account is part of a charge's name, and so of its address in the API."""
    if len(code) > 60 or not code.strip(".") or not set(code).isdisjoint("/\\?#%@"):
        raise ValueError("a shipper's code has at most 60 characters, and none of / \\ ? # % @")
    return code


def _in_plain_letters(code: object) -> object:
    """So that a code typed full width is not a second party."""
    return unicodedata.normalize("NFKC", code) if isinstance(code, str) else code


Shipper = Annotated[
    UpperCode, BeforeValidator(_in_plain_letters), AfterValidator(_fit_for_an_account)
]


def account_of(shipper: str) -> str:
    """A shipper's account is its code, marked if that could be a delivery point's MIRN."""
    could_be_a_mirn = len(shipper) == 10 and shipper.isascii() and shipper.isalnum()
    return f"{shipper}@{FLOWS_NETWORK.upper()}" if could_be_a_mirn else shipper


class TransmissionSubmission(Message):
    calculated_at: Moment | None = Field(
        default=None,
        description="Of two that disagree, the later stands. The time of receipt if left out.",
    )
    restore: bool | None = Field(
        default=None, description="If it repeats a record that no longer stands, restore that."
    )

    @property
    def key(self) -> str:
        # One key for every shipper, since the peak days depend on them all.
        return FLOWS_KEY


class FlowSubmitted(TransmissionSubmission):
    """A shipper's gas through one meter, or one zone, on one gas day."""

    TYPE = "haulage.flow.submitted.v1"

    gas_day: GasDay
    shipper: Shipper
    direction: Direction
    mirn: Mirn | None = None
    zone: Name | None = Field(default=None, description="A zone's name or number.")
    energy_mj: EnergyMj
    settlement: Settlement = Field(default="estimate", description="A final replaces estimates.")
    tariff: DeliveryTariff | None = Field(default=None, description="For gas already allocated.")
    serves: Serves | None = Field(default=None, description="What the point delivers to.")
    tariff_d_mj: EnergyMj | None = Field(
        default=None, description="What a distribution system delivered under its own Tariff D."
    )
    duafg_mj: EnergyMj | None = Field(
        default=None, description="The allowance for unaccounted-for gas on those deliveries."
    )

    @model_validator(mode="after")
    def _is_billable(self) -> Self:
        if self.mirn is None and self.zone is None:
            raise ValueError("give a mirn or a zone")
        is_split = self.tariff_d_mj is not None
        if self.direction == "injection" and (self.tariff or self.serves or is_split):
            raise ValueError("an injection is not allocated to Tariff D or V")
        if is_split and (self.tariff or self.serves not in (None, "distribution")):
            raise ValueError("a Tariff D quantity is only for a distribution system with no tariff")
        if not is_split and self.duafg_mj:
            raise ValueError("a DUAFG allowance needs the Tariff D quantity that it is for")
        if self.serves == "distribution" and not is_split and not self.tariff:
            raise ValueError("a distribution system needs its Tariff D quantity, or a tariff")
        if (tariff_d_mj := (self.tariff_d_mj or 0) + (self.duafg_mj or 0)) > self.energy_mj:
            raise ValueError(
                f"Tariff D's {tariff_d_mj} MJ is more than the {self.energy_mj} MJ withdrawn"
            )
        return self


class AssignmentSubmitted(TransmissionSubmission):
    """Notice that a shipper's injection is to be matched to another's withdrawals."""

    TYPE = "haulage.assignment.submitted.v1"

    gas_day: GasDay
    shipper: Shipper = Field(description="Who injected the gas.")
    assignee: Shipper
    zone: Name = Field(description="The injection zone.")
    energy_mj: EnergyMj = Field(description="Nil withdraws an earlier notice.")
    received_on: GasDay = Field(description="When both parties' letters had been received.")

    @model_validator(mode="after")
    def _has_two_parties(self) -> Self:
        if self.shipper == self.assignee:
            raise ValueError(f"{self.shipper} cannot assign gas to itself")
        return self


class InjectionVolume(Value):
    """The gas expected on an injection zone's ten peak days."""

    zone: Name
    matched_zone: Name | None = Field(default=None, description="The general rate if left out.")
    energy_mj: EnergyMj
    first_month: InstalmentMonth = Field(default=1, description="When its instalments start.")


class InjectionVolumeSubmitted(TransmissionSubmission):
    """A volume to pay a year's instalments on."""

    TYPE = "haulage.injection-volume.submitted.v1"

    year: Year
    shipper: Shipper | None = Field(
        default=None, description="Who agreed it. Left out, it is the forecast for all shippers."
    )
    volume: InjectionVolume


def _without_trailing_zeros(percent: Decimal) -> Decimal:
    return Decimal(f"{percent.normalize():f}")


_Percent = Annotated[
    Decimal, Field(ge=0, le=100, decimal_places=6), AfterValidator(_without_trailing_zeros)
]


class InterestBasis(Value):
    amount: Dollars = Field(description="What was late or wrong. Nil withdraws the interest.")
    due_on: GasDay
    settled_on: GasDay
    reference_percent: _Percent = Field(description="A year's.")

    @model_validator(mode="after")
    def _is_late(self) -> Self:
        if self.settled_on <= self.due_on:
            raise ValueError(
                f"no interest runs, since {self.settled_on} is not after {self.due_on}"
            )
        return self


class InterestSubmitted(TransmissionSubmission):
    """Interest on a late payment or a corrected error, for the shipper's next invoice (F.2)."""

    TYPE = "haulage.interest.submitted.v1"

    shipper: Shipper
    reference: Annotated[UpperCode, BeforeValidator(_in_plain_letters)] = Field(
        description="A later one with the same shipper and reference corrects it."
    )
    basis: InterestBasis


class Injection(Value):
    zone: str
    injector: str = Field(description="Who injected it, and so pays for it.")
    energy_mj: TotalMj


class ShipperDay(Value):
    """All that is matched for one shipper on one gas day, by zone, after assignments."""

    shipper: str
    gas_day: date
    settlement: Settlement = Field(default="estimate", description="Final once its own flows are.")
    injections: tuple[Injection, ...] = Field(
        default=(), description="In the order of matching: its own gas, then gas assigned to it."
    )
    tariff_d_mj: dict[str, TotalMj] = Field(default_factory=dict)
    tariff_v_mj: dict[str, TotalMj] = Field(default_factory=dict)

    @property
    def withdrawn_mj(self) -> int:
        return sum(self.tariff_d_mj.values()) + sum(self.tariff_v_mj.values())


class InstalmentPlan(Value):
    volumes: tuple[InjectionVolume, ...] = ()
    profile: Annotated[tuple[TotalMj, ...], Field(min_length=12, max_length=12)] = Field(
        description="A weight for each month, such as last year's withdrawals."
    )

    @model_validator(mode="after")
    def _has_a_load(self) -> Self:
        if not any(self.profile):
            raise ValueError("the load profile is nil in every month")
        return self


class ShipperMonth(Value):
    """Something to charge a shipper for, with all that its price depends on except the schedule."""

    shipper: str
    year: Year
    month: Annotated[int, Field(ge=1, le=12)]

    @property
    def period(self) -> Period:
        return Period.month_of(date(self.year, self.month, 1))

    @property
    def priced_over(self) -> Period:
        """The days whose versions price it. It is held until they all have one."""
        return self.period


class WithdrawalUsage(ShipperMonth):
    kind: Literal["withdrawal"] = "withdrawal"
    days: Annotated[tuple[ShipperDay, ...], Field(min_length=1, max_length=31)]

    @property
    def settlement(self) -> Settlement:
        return "final" if all(day.settlement == "final" for day in self.days) else "estimate"

    @property
    def priced_over(self) -> Period:
        return Period(self.days[0].gas_day, self.days[-1].gas_day)

    @model_validator(mode="after")
    def _is_one_shippers_month(self) -> Self:
        own = {
            day.gas_day
            for day in self.days
            if (day.shipper, Period.month_of(day.gas_day)) == (self.shipper, self.period)
        }
        if [day.gas_day for day in self.days] != sorted(own):
            raise ValueError(f"the days must be {self.shipper}'s in {self.period}, once, in order")
        return self


class InstalmentUsage(ShipperMonth):
    kind: Literal["instalment"] = "instalment"
    month: InstalmentMonth
    plan: InstalmentPlan


class TrueUpUsage(ShipperMonth):
    kind: Literal["true-up"] = "true-up"
    month: Annotated[int, Field(gt=LAST_INSTALMENT_MONTH, le=12)]
    plan: InstalmentPlan = Field(description="What the year's instalments were worked out from.")
    peak_days: dict[str, tuple[date, ...]] = Field(description="By injection zone.")
    days: tuple[ShipperDay, ...] = Field(
        description="The peak days that hold this shipper's gas: its own, and its assignees'."
    )

    @property
    def priced_over(self) -> Period:
        first_month = min([PEAK_MONTHS[-1], *(volume.first_month for volume in self.plan.volumes)])
        return Period(date(self.year, first_month, 1), self.period.last_day)


class InterestUsage(ShipperMonth):
    """It belongs to the month in which the amount was settled."""

    kind: Literal["interest"] = "interest"
    reference: str
    basis: InterestBasis

    @property
    def priced_over(self) -> Period:
        return Period(self.basis.settled_on, self.basis.settled_on)


TransmissionUsage: TypeAlias = Annotated[
    WithdrawalUsage | InstalmentUsage | TrueUpUsage | InterestUsage, Field(discriminator="kind")
]
