"""Takes in a claim's notice, or the final notice that amends it."""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from itertools import count

from haulage_contracts.claims import ClaimNotice, ClaimNotified, NotifyClaim
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.claims.assessment import assess
from haulage_regulation.claims.claim import Claim
from haulage_regulation.claims.rules import claim_rules
from haulage_regulation.claims.timing import received

_FIXED_FACTS = ("arrangement", "event", "occurred", "notified")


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


def name_for(notice: ClaimNotice, claims: Mapping[str, Claim]) -> str:
    """Names a notice after its event and day, with a number if another claim has that name.

    A repeat takes the name of its claim. So does a final notice, unless it is described otherwise.
    """
    event = re.sub("[^a-z0-9]+", "-", notice.event).strip("-") or "claim"
    stem = f"{event}-{notice.occurred}"
    alike = [each for name, each in claims.items() if re.fullmatch(rf"{stem}(-\d+)?", name)]
    if repeated := [each for each in alike if notice in each.notices]:
        return repeated[0].name
    amendable = [each for each in alike if not _changed_facts(each.notice, notice)]
    if notice.final_notice and amendable:
        meant = [each for each in amendable if not _told_apart(each.notice, notice)]
        if len(meant) != 1:
            raise RegulationError(
                f"this may be the final notice of {' or '.join(each.name for each in amendable)}, "
                "or another claim: give the name of the claim to amend, or a new name"
            )
        return meant[0].name
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(name for name in names if name not in claims)


def _told_apart(one: ClaimNotice, other: ClaimNotice) -> bool:
    return bool(one.description and other.description and one.description != other.description)


def _changed_facts(was: ClaimNotice, notice: ClaimNotice) -> list[str]:
    return [fact for fact in _FIXED_FACTS if getattr(was, fact) != getattr(notice, fact)]


def is_for_the_clock(arrangement: Arrangement, decide_by: date | None, today: date) -> bool:
    """Says whether the service's clock should deem the claim approved when its deadline passes.

    It should not for a claim entered after its deadline, whose real decision may be entered next.
    """
    return claim_rules(arrangement).decision.deemed and decide_by is not None and today <= decide_by


def _check_amendment(arrangement: Arrangement, claim: Claim, notice: ClaimNotice) -> None:
    was, name = claim.notice, claim.name
    if changed := _changed_facts(was, notice):
        raise RegulationError(
            f"{name} is a claim that differs in {' and '.join(changed)}: use another name"
        )
    if claim.decision:
        raise RegulationError(f"{name} is already {claim.status}, so its notice cannot change")
    if not notice.final_notice or notice.final_notice < received(was):
        raise RegulationError(
            f"{name} was notified with other details on {received(was)}: to amend it, give "
            "final_notice, on or after that day; to lodge another claim, use another name"
        )
    due = claim.decide_by
    if claim_rules(arrangement).decision.deemed and due and due < notice.final_notice:
        raise RegulationError(f"{name} was deemed approved after {due}, before this notice")


def _check_not_claimed(other: Claim, notice: ClaimNotice) -> None:
    was = other.notice
    if was.event != notice.event or (was.occurred != notice.occurred and not other.by_rule):
        return
    years = sorted({cost.year for cost in was.costs} & {cost.year for cost in notice.costs})
    if years and not _told_apart(was, notice) and other.status not in ("barred", "rejected"):
        advice = "; if these are two events, give each its own description"
        raise RegulationError(
            f"{other.name} already claims this event's costs for {years[0]}, and nothing is "
            f"recovered twice{'' if other.by_rule else advice}"
        )
