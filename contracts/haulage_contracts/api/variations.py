"""Variation notices, proposals and deadlines, and the quantities that they rest on."""

from datetime import date, datetime
from typing import Annotated

from pydantic import Field

from haulage_contracts.api.answers import Answer
from haulage_contracts.api.proceedings import DueDate, HistoryStep
from haulage_contracts.indices import Provenance
from haulage_contracts.notices import Compliance, Tilt
from haulage_contracts.quantities import QuantitiesStated
from haulage_contracts.schedules import Document
from haulage_contracts.values import Value
from haulage_contracts.variations import Basis, NoticeStatus


class NoticeSummary(Answer):
    """From `/v1/tariffs/notices`. All but the name is of the latest revision."""

    notice: str
    revision: int
    arrangement: str
    network: str
    year: str
    starts: date
    version: str
    submitted_on: date
    late: bool
    status: NoticeStatus
    compliant: bool
    ratio: str = Field(description="Proposed over current revenue, to six places.")
    cap: str
    decide_by: date
    decided_on: date | None
    replaced_by: str | None = Field(description="The default prices that stand in for it.")
    set_aside: bool = Field(
        default=False, description="It was approved, and its prices have since been set aside."
    )
    latest_fault: str | None = Field(
        default=None,
        description="Set if it complied on arrival, and then failed on later figures.",
    )


class NoticeDetail(NoticeSummary):
    """From `/v1/tariffs/notices/{notice}`. Add `/workings` for the xlsx."""

    current: str = Field(description="The version that it is tested against.")
    sources: list[Provenance]
    test: Compliance
    history: list[HistoryStep]
    decisions: list[str] = Field(
        default_factory=list,
        description="Of approve, deem, reject and extend, those open to the caller.",
    )


class ProposalRequest(Value):
    basis: Basis = Field(default_factory=Basis)
    tilts: Annotated[tuple[Tilt, ...], Field(max_length=100)] = ()
    draft: Document | None = Field(
        default=None, description="A schedule that adds or withdraws tariffs, to be scaled."
    )


class Proposal(Answer):
    """From `/v1/tariffs/proposals/{arrangement}/{year}`."""

    version: str
    current: str
    sources: list[Provenance]
    test: Compliance
    text: str = Field(description="The schedule file.")


class DefaultPrices(Answer):
    """From `/v1/tariffs/default-prices/{arrangement}/{year}`."""

    version: str
    reason: str
    text: str = Field(description="The schedule file.")


class VariationDeadline(DueDate):
    """From `/v1/tariffs/deadlines`."""

    notice: str | None = Field(description="None where no notice has been submitted.")
    year: str
    step: str = Field(default="", description="Submit, decide, hold-over, resubmit or start.")


class Quantities(Answer):
    """From `/v1/billing/quantities`, and `/v1/billing/quantities/{network}/{year}`."""

    recorded_at: datetime
    by: str | None
    stated: QuantitiesStated
