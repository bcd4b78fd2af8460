"""A replay: the ledger's usage priced again, and compared with what was billed."""

from datetime import date
from decimal import Decimal
from typing import Self

from pydantic import Field, model_validator

from haulage_contracts.api.answers import Answer, Dollars
from haulage_contracts.schedules import Document
from haulage_contracts.values import GasDay, LowerCode, Moment, Name, UpperCode, Value


class ReplayRequest(Value):
    """With none of the first four fields, each day is priced by the version in force."""

    schedule: Name | None = Field(default=None, description="A published version, of any standing.")
    text: Document | None = Field(default=None, description="A schedule file.")
    if_approved: Name | None = Field(default=None, description="Show what approving this rebills.")
    if_set_aside: Name | None = Field(default=None, description="The same, for setting it aside.")
    first_day: GasDay | None = None
    last_day: GasDay | None = None
    network: LowerCode | None = Field(default=None, description="The schedule's own, if left out.")
    retailer: UpperCode | None = None
    tariff_class: Name | None = None
    account: UpperCode | None = Field(default=None, description="A MIRN, or a shipper.")
    as_at: Moment | None = None
    assign_afresh: bool = Field(
        default=False, description="Apply the version's criteria to each point, as billing does."
    )

    @model_validator(mode="after")
    def _is_one_question(self) -> Self:
        given = (self.schedule, self.text, self.if_approved, self.if_set_aside)
        if sum(each is not None for each in given) > 1:
            raise ValueError("give one of schedule, text, if_approved and if_set_aside")
        if self.first_day and self.last_day and self.last_day < self.first_day:
            raise ValueError(f"the last day, {self.last_day}, is before {self.first_day}")
        return self


class Compared(Answer):
    name: str
    billed: Dollars
    replayed: Dollars
    difference: Dollars
    percent: Decimal | None = Field(description="None where nothing was billed.")


class Percentile(Answer):
    percentile: int
    difference: Dollars
    percent: Decimal | None


class Band(Answer):
    """Sites whose bill changes by at least `from_percent`, and less than `to_percent`."""

    from_percent: Decimal | None
    to_percent: Decimal | None
    sites: int


class NotRatedSites(Answer):
    reason: str
    sites: int
    billed: Dollars
    examples: list[str]


class HeldUsage(Answer):
    """Usage that has not been billed, and that the replay could price."""

    sites: int
    replayed: Dollars


class Replay(Answer):
    """What was not rated, and what is held, is left out of every other figure."""

    versions: list[str]
    first_day: date | None
    last_day: date | None
    billed: Dollars
    replayed: Dollars
    difference: Dollars
    percent: Decimal | None
    sites: int
    sites_paying_more: int
    sites_paying_less: int
    by_class: list[Compared]
    by_retailer: list[Compared]
    by_component: list[Compared]
    percentiles: list[Percentile]
    bands: list[Band]
    largest_increases: list[Compared]
    largest_decreases: list[Compared]
    not_rated: list[NotRatedSites]
    held: HeldUsage
    unknown: list[str] = Field(
        default_factory=list,
        exclude_if=lambda said: not said,
        description="Says which retailer or class that was asked for is on no charge.",
    )
