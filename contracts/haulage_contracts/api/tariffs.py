"""Schedule versions, as the tariffs service shows them."""

from datetime import date, datetime
from decimal import Decimal

from pydantic import Field

from haulage_contracts.api.answers import Answer
from haulage_contracts.periods import Period
from haulage_contracts.schedules import VersionStanding


class ScheduleVersion(Answer):
    version: str
    name: str
    network: str
    title: str
    first_day: date
    last_day: date
    standing: VersionStanding
    since: datetime = Field(description="When it took that standing.")
    in_force: list[Period] = Field(description="The days that it prices, as first and last.")


class StandingChange(Answer):
    standing: VersionStanding
    recorded_at: datetime
    by: str | None
    reason: str | None


class PublishedPrice(Answer):
    tariff_class: str
    price: str
    block: str
    unit: str
    rate: Decimal
    clause: str


class ScheduleDetail(ScheduleVersion):
    source: str
    history: list[StandingChange]
    prices: list[PublishedPrice]
    text: str = Field(description="The schedule file.")
    notice: str | None = Field(default=None, description="The notice that proposed it.")
    decisions: list[str] = Field(
        default_factory=list, description="The statuses that the caller may give it."
    )


class PriceDifference(Answer):
    """A price that was added has no `old` rate, and one that was removed has no `new`."""

    tariff_class: str
    price: str
    unit: str
    old: Decimal | None
    new: Decimal | None
    dollars: Decimal | None = None
    percent: Decimal | None = None


class RuleDifference(Answer):
    subject: str
    old: str | None
    new: str | None


class Comparison(Answer):
    old: str
    new: str
    prices: list[PriceDifference]
    rules: list[RuleDifference]


class DailyHeatingValue(Answer):
    zone: str
    gas_day: date
    heating_value: Decimal = Field(description="MJ a cubic metre.")
    recorded_at: datetime
