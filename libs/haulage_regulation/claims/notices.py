"""Takes in a claim's notice, or the final notice that amends it."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from haulage_contracts.claims import ClaimNotice, ClaimNotified, NotifyClaim
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.claims.assessment import assess
from haulage_regulation.claims.claim import Claim
from haulage_regulation.claims.rules import claim_rules
from haulage_regulation.claims.timing import received


def notify(
    arrangement: Arrangement,
    command: NotifyClaim,
    claims: Mapping[str, Claim],
    smoothed_revenue: Mapping[str, Decimal],
    today: date,
) -> ClaimNotified | None:
    """Assesses a notice and gives its event. Returns None if the notice is already recorded."""
    notice, earlier = command.notice, claims.get(command.claim)
    if earlier and notice in earlier.notices:
        return None
    if received(notice) > today:
        raise RegulationError(f"the notice is dated {received(notice)}, which is yet to come")
    if earlier:
        _check_amendment(arrangement, earlier, notice)
    for other in claims.values():
        if other is not earlier and other.network == arrangement.network:
            _check_not_claimed(other, notice)
    assessment = assess(arrangement, notice, smoothed_revenue)
    extended = [each.until for each in earlier.extensions] if earlier else []
    due = assessment.decide_by and max([assessment.decide_by, *extended])
    return ClaimNotified(
        claim=command.claim,
        network=arrangement.network,
        notice=notice,
        assessment=assessment,
        by_clock=is_for_the_clock(arrangement, due, today),
    )


def is_for_the_clock(arrangement: Arrangement, decide_by: date | None, today: date) -> bool:
    """Says whether the service's clock should deem the claim approved when its deadline passes.

    It should not for a claim entered after its deadline, whose real decision may be entered next.
    """
    return claim_rules(arrangement).decision.deemed and decide_by is not None and today <= decide_by


def _check_amendment(arrangement: Arrangement, claim: Claim, notice: ClaimNotice) -> None:
    was, name = claim.notice, claim.name
    facts = ("arrangement", "event", "occurred", "notified")
    if changed := [fact for fact in facts if getattr(was, fact) != getattr(notice, fact)]:
        raise RegulationError(
            f"{name} is a claim that differs in {' and '.join(changed)}: use another name"
        )
    if claim.decision:
        raise RegulationError(f"{name} is already {claim.status}, so its notice cannot change")
    if not notice.final_notice or notice.final_notice < received(was):
        raise RegulationError(
            f"{name} was notified with other details on {received(was)}: to amend it, give "
            "final_notice, on or after that day"
        )
    due = claim.decide_by
    if claim_rules(arrangement).decision.deemed and due and due < notice.final_notice:
        raise RegulationError(f"{name} was deemed approved after {due}, before this notice")


def _check_not_claimed(other: Claim, notice: ClaimNotice) -> None:
    was = other.notice
    if was.event != notice.event or (was.occurred != notice.occurred and not other.by_rule):
        return
    told_apart = was.description and notice.description and was.description != notice.description
    years = sorted({cost.year for cost in was.costs} & {cost.year for cost in notice.costs})
    if years and not told_apart and other.status not in ("barred", "rejected"):
        advice = "; if these are two events, give each its own description"
        raise RegulationError(
            f"{other.name} already claims this event's costs for {years[0]}, and nothing is "
            f"recovered twice{'' if other.by_rule else advice}"
        )
