"""The state of a claim, folded from its events."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from haulage_contracts.claims import (
    Assessment,
    ClaimDetermined,
    ClaimEvent,
    ClaimExtended,
    ClaimNotice,
    ClaimNotified,
    ClaimRecovered,
    ClaimRejected,
    ClaimReleased,
    ClaimStatus,
    ClaimTruedUp,
    YearAmount,
)


@dataclass(frozen=True)
class Claim:
    name: str
    network: str
    notices: tuple[ClaimNotice, ...]
    assessment: Assessment
    by_clock: bool
    submitters: frozenset[str]
    by_rule: bool = False
    extensions: tuple[ClaimExtended, ...] = ()
    decision: ClaimDetermined | ClaimRejected | None = None
    true_ups: tuple[ClaimTruedUp, ...] = ()
    recoveries: tuple[ClaimRecovered, ...] = ()
    releases: tuple[ClaimReleased, ...] = ()

    @property
    def notice(self) -> ClaimNotice:
        return self.notices[-1]

    @property
    def awaits_final_notice(self) -> bool:
        return bool(self.assessment.final_notice_by and not self.notice.final_notice)

    @property
    def status(self) -> ClaimStatus:
        match self.decision:
            case ClaimRejected():
                return "rejected"
            case ClaimDetermined() if self.recoveries and not self.outstanding():
                return "recovered"
            case ClaimDetermined(deemed=deemed):
                return "deemed" if deemed else "determined"
        if not self.assessment.eligible:
            return "barred"
        return "extended" if self.extensions else "assessed"

    @property
    def decide_by(self) -> date | None:
        days = (self.assessment.decide_by, *(each.until for each in self.extensions))
        return max(filter(None, days)) if self.assessment.decide_by else None

    @property
    def determination(self) -> ClaimDetermined | None:
        return self.decision if isinstance(self.decision, ClaimDetermined) else None

    @property
    def approved(self) -> tuple[YearAmount, ...]:
        """The amount determined for each year, after any true-ups."""
        latest = {each.year: each.approved for each in self.true_ups}
        return tuple(
            YearAmount(year=each.year, amount=latest.get(each.year, each.amount))
            for each in (self.determination.approved if self.determination else ())
        )

    def taken_by(self, adjustment: str) -> tuple[YearAmount, ...]:
        found = (r.amounts for r in self.recoveries if r.annual and r.through == adjustment)
        return next(found, ())

    def outstanding(self, *, but_for: str | None = None) -> tuple[YearAmount, ...]:
        """Returns what prices have yet to pass through or give back, by year.

        `but_for` names an annual adjustment whose recovery is left out of the count.
        """
        left: dict[str, Decimal] = {each.year: each.amount for each in self.approved}
        for recovery in self.recoveries:
            if not (recovery.annual and recovery.through == but_for):
                for each in recovery.amounts:
                    left[each.year] -= each.amount
        for release in self.releases:
            if release.through != but_for:
                for each in release.amounts:
                    left[each.year] += each.amount
        return tuple(YearAmount(year=year, amount=due) for year, due in left.items() if due)


def evolve(claim: Claim | None, event: ClaimEvent, authid: str | None = None) -> Claim:
    if isinstance(event, ClaimNotified):
        authid = None if event.by_rule else authid
        return Claim(
            name=event.claim,
            network=event.network,
            notices=(*(claim.notices if claim else ()), event.notice),
            assessment=event.assessment,
            by_clock=event.by_clock,
            submitters=frozenset(filter(None, [authid, *(claim.submitters if claim else ())])),
            by_rule=event.by_rule,
            extensions=claim.extensions if claim else (),
        )
    if claim is None:
        raise LookupError(f"{event.TYPE} comes before the notice of {event.claim}")
    match event:
        case ClaimExtended():
            # An extension that was given in time undoes an approval deemed before it was entered.
            extensions = (*claim.extensions, event)
            return replace(claim, extensions=extensions, by_clock=event.by_clock, decision=None)
        case ClaimDetermined() | ClaimRejected():
            return replace(claim, decision=event)
        case ClaimTruedUp():
            return replace(claim, true_ups=(*claim.true_ups, event))
        case ClaimRecovered():
            replaced = (True, event.through) if event.annual else None
            kept = (each for each in claim.recoveries if (each.annual, each.through) != replaced)
            return replace(claim, recoveries=(*kept, event))
        case ClaimReleased():
            others = (each for each in claim.releases if each.through != event.through)
            return replace(claim, releases=(*others, event))
