"""Claims, indices and adjustments, as the pass-through service shows them."""

from datetime import date, datetime
from decimal import Decimal

from pydantic import Field

from haulage_contracts.api.answers import Answer, Dollars
from haulage_contracts.api.proceedings import DueDate, HistoryStep
from haulage_contracts.claims import Assessment, Bar, ClaimNotice, ClaimStatus
from haulage_contracts.indices import AdjustmentFixed


class ClaimSummary(Answer):
    claim: str
    arrangement: str
    event: str
    occurred: date
    notified: date
    status: ClaimStatus
    reasons: list[Bar]
    decide_by: date | None
    takes_effect: date | None
    claimed: Dollars
    approved: Dollars | None
    outstanding: Dollars = Field(description="Approved, and not yet in prices.")


class ClaimYear(Answer):
    year: str
    claimed: Dollars
    approved: Dollars | None
    outstanding: Dollars


class ClaimDetail(ClaimSummary):
    notice: ClaimNotice
    assessment: Assessment
    years: list[ClaimYear]
    history: list[HistoryStep]
    revision: int = Field(default=1, description="How many notices it has had.")
    decisions: list[str] = Field(
        default_factory=list,
        description="Of determine, reject, extend, deem and true-up, those open to the caller.",
    )


class ClaimNaming(Answer):
    claim: str


class ClaimDeadline(DueDate):
    claim: str


class RecordedIndex(Answer):
    series: str
    scope: str
    period: str
    value: Decimal
    source: str | None
    recorded_at: datetime | None = Field(description="None for the CPI that ships with Haulage.")
    by: str | None


class HeatingDegreeDays(Answer):
    year: str
    station: str
    hdd: Decimal = Field(description="The sum of the days that are known.")
    days: int = Field(description="How many those are.")
    missing: list[date]


class Adjustment(Answer):
    revision: int
    recorded_at: datetime
    by: str | None
    adjustment: AdjustmentFixed


class ArrangementFile(Answer):
    name: str
    version: str
    text: str


class ArrangementSummary(Answer):
    name: str
    version: str
    network: str
    title: str
    first_day: date
    last_day: date
    bundled: bool
    events: list[str]
