"""A variation notice, folded from its events."""

from dataclasses import dataclass, field
from datetime import date

from haulage_contracts.variations import (
    NoticeApproved,
    NoticeExtended,
    NoticeRejected,
    NoticeStatus,
    NoticeSubmitted,
    PricesSet,
)
from haulage_regulation.control import Progress


@dataclass
class Notice:
    name: str
    submissions: list[NoticeSubmitted] = field(default_factory=list)
    extensions: list[NoticeExtended] = field(default_factory=list)
    decisions: list[NoticeApproved | NoticeRejected] = field(default_factory=list)
    submitters: set[str] = field(default_factory=set)
    """Everyone who submitted any revision of the notice."""
    replaced_by: PricesSet | None = None

    @property
    def latest(self) -> NoticeSubmitted:
        return self.submissions[-1]

    @property
    def extension(self) -> NoticeExtended | None:
        own = [each for each in self.extensions if each.revision == self.latest.revision]
        return own[-1] if own else None

    @property
    def decision(self) -> NoticeApproved | NoticeRejected | None:
        own = [each for each in self.decisions if each.revision == self.latest.revision]
        return own[-1] if own else None

    @property
    def is_approved(self) -> bool:
        return isinstance(self.decision, NoticeApproved)

    @property
    def status(self) -> NoticeStatus:
        if isinstance(decision := self.decision, NoticeApproved):
            return "deemed" if decision.deemed else "approved"
        return "rejected" if decision else "extended" if self.extension else "submitted"

    @property
    def decide_by(self) -> date:
        return (self.extension or self.latest).decide_by

    @property
    def by_clock(self) -> bool:
        return (self.extension or self.latest).by_clock

    @property
    def progress(self) -> Progress:
        extension, decision = self.extension, self.decision
        return Progress(
            self.latest.starts,
            self.latest.day,
            extension.business_days if extension else 0,
            decision.day if isinstance(decision, NoticeRejected) else None,
        )

    def proposed(self, version: str) -> bool:
        return any(each.version == version for each in self.submissions)
