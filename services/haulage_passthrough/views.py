"""A claim as the API shows it."""

from collections.abc import Iterable
from datetime import date

from haulage_contracts import claims
from haulage_contracts.api.passthrough import ClaimDetail, ClaimSummary, ClaimYear
from haulage_contracts.api.proceedings import HistoryStep
from haulage_contracts.envelope import Message
from haulage_passthrough.queries import Step
from haulage_regulation.claims.amounts import money, total
from haulage_regulation.claims.claim import Claim
from haulage_regulation.claims.timing import received


def summary(claim: Claim) -> ClaimSummary:
    notice, determined = claim.notice, claim.determination
    return ClaimSummary(
        claim=claim.name,
        arrangement=notice.arrangement,
        event=notice.event,
        occurred=notice.occurred,
        notified=notice.notified,
        status=claim.status,
        reasons=list(claim.assessment.reasons),
        decide_by=claim.decide_by,
        takes_effect=determined.takes_effect if determined else None,
        claimed=_sum(claim.assessment.claimable),
        approved=_sum(claim.approved) if determined else None,
        outstanding=_sum(claim.outstanding()),
    )


def detail(claim: Claim, steps: Iterable[Step], decisions: list[str]) -> ClaimDetail:
    return ClaimDetail(
        **dict(summary(claim)),
        notice=claim.notice,
        assessment=claim.assessment,
        years=[
            ClaimYear(
                year=each.year,
                claimed=_sum([each]),
                approved=_sum(claim.approved, each.year) if claim.determination else None,
                outstanding=_sum(claim.outstanding(), each.year),
            )
            for each in claim.assessment.claimable
        ],
        history=[_step(each) for each in steps],
        revision=len(claim.notices),
        decisions=decisions,
    )


def _sum(amounts: Iterable[claims.YearAmount], year: str | None = None) -> str:
    return f"{total(each for each in amounts if year in (None, each.year)):.2f}"


def _step(step: Step) -> HistoryStep:
    name, day, said = _told(step.event)
    return HistoryStep(recorded_at=step.recorded_at, by=step.by, step=name, day=day, detail=said)


def _told(event: Message) -> tuple[str, date | None, str]:
    match event:
        case claims.ClaimNotified(assessment=found):
            verdict = "eligible" if found.eligible else f"barred: {', '.join(found.reasons)}"
            return "notified", received(event.notice), f"{money(total(found.claimable))}, {verdict}"
        case claims.ClaimExtended():
            return "extended", event.day, f"until {event.until}. {event.reason}"
        case claims.ClaimDetermined():
            answers = [f"{name}: {'yes' if yes else 'no'}" for name, yes in event.answers.items()]
            said = f"{money(total(event.approved))} from {event.takes_effect}"
            said += f" ({', '.join(answers)})" if answers else ""
            said += f". {event.reason}" if event.reason else ""
            return "deemed" if event.deemed else "determined", event.day, said
        case claims.ClaimRejected():
            return "rejected", event.day, event.reason
        case claims.ClaimTruedUp():
            said = (
                f"{event.year} cost {money(event.actual)}, so {money(event.approved)} is approved"
            )
            return "trued-up", None, f"{said}. {event.reason}" if event.reason else said
        case claims.ClaimReleased(amounts=()):
            return "carried", None, event.reason or f"Nothing is now released from {event.through}"
        case claims.ClaimReleased():
            said = f"{money(total(event.amounts))} from {event.through}. {event.reason}"
            return "released", None, said
        case claims.ClaimRecovered():
            return "recovered", None, f"{money(total(event.amounts))} through {event.through}"
    raise TypeError(f"{event.TYPE} is not a step of a claim")
