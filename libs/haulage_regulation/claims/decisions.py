"""Judges the regulator's decisions on a claim. A decision already recorded gives no event."""

from datetime import date

from haulage_contracts.claims import (
    ClaimDetermined,
    ClaimExtended,
    ClaimRejected,
    DetermineClaim,
    ExtendClaim,
    RejectClaim,
)
from haulage_contracts.periods import ONE_DAY
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.claims.apportionment import apportion
from haulage_regulation.claims.claim import Claim
from haulage_regulation.claims.notices import is_for_the_clock
from haulage_regulation.claims.rules import claim_rules
from haulage_regulation.claims.timing import received, takes_effect


def extend(
    arrangement: Arrangement, claim: Claim, command: ExtendClaim, today: date
) -> ClaimExtended | None:
    if any(each.until == command.until for each in claim.extensions):
        return None
    decision = claim_rules(arrangement).decision
    if claim.by_rule:
        raise RegulationError(f"{claim.name} has no deadline to extend: determine or reject it")
    if not decision.extendable:
        raise RegulationError(f"{arrangement.name} provides for no extension ({decision.clause})")
    _check_open(arrangement, claim, command.day, today)
    _check_decidable(claim)
    due = claim.decide_by or command.day
    if command.day > due:
        raise RegulationError(f"an extension had to be given by {due} ({decision.clause})")
    if command.until <= due:
        raise RegulationError(f"the decision is due by {due}, so extend it to a later day")
    if limit := decision.at_most:
        last = limit.after(received(claim.notice), arrangement.business_days)
        if command.until > last:
            raise RegulationError(
                f"the regulator has at most {limit}, which end on {last} ({limit.clause})"
            )
    return ClaimExtended(
        claim=claim.name,
        day=command.day,
        until=command.until,
        reason=command.reason,
        by_clock=is_for_the_clock(arrangement, command.until, today),
    )


def determine(
    arrangement: Arrangement, claim: Claim, command: DetermineClaim, today: date
) -> ClaimDetermined | None:
    _check_decidable(claim)
    claimed = claim.assessment.claimable
    determined = ClaimDetermined(
        claim=claim.name,
        day=command.day,
        approved=apportion(claimed, command.by_year or command.amount),
        takes_effect=takes_effect(arrangement, claim.notice, command.day),
        answers=command.answers,
        reason=command.reason,
    )
    if determined == claim.decision:
        return None
    _check_open(arrangement, claim, command.day, today)
    asked = {each.factor: each for each in claim.assessment.checklist}
    if unknown := [factor for factor in command.answers if factor not in asked]:
        raise RegulationError(f"{unknown[0]} is not on the checklist: {', '.join(asked)}")
    if unanswered := [each for factor, each in asked.items() if factor not in command.answers]:
        questions = (f"\n{each.factor}: {each.question} ({each.clause})" for each in unanswered)
        raise RegulationError(f"a determination must answer the checklist:{''.join(questions)}")
    if not command.reason and (determined.approved != claimed or False in command.answers.values()):
        raise RegulationError("give a reason for approving a part, or despite an answer of no")
    return determined


def reject(
    arrangement: Arrangement, claim: Claim, command: RejectClaim, today: date
) -> ClaimRejected | None:
    rejected = ClaimRejected(claim=claim.name, day=command.day, reason=command.reason)
    if rejected == claim.decision:
        return None
    _check_open(arrangement, claim, command.day, today)
    return rejected


def deem(arrangement: Arrangement, claim: Claim, today: date) -> ClaimDetermined | None:
    """Approves the whole claim, as from the day after its deadline."""
    if claim.determination and claim.determination.deemed:
        return None
    decision = claim_rules(arrangement).decision
    if not decision.deemed:
        raise RegulationError(f"{arrangement.name} deems no claim approved ({decision.clause})")
    if claim.decision:
        raise RegulationError(f"{claim.name} was {claim.status} on {claim.decision.day}")
    _check_decidable(claim)
    if (due := claim.decide_by) is None or today <= due:
        raise RegulationError(f"the regulator has until {due} to decide {claim.name}")
    return ClaimDetermined(
        claim=claim.name,
        day=due + ONE_DAY,
        approved=claim.assessment.claimable,
        takes_effect=takes_effect(arrangement, claim.notice, due + ONE_DAY),
        deemed=True,
        reason=f"The regulator did not decide by {due} ({decision.clause}).",
    )


def is_due_to_be_deemed(claim: Claim, day: date) -> bool:
    due = claim.decide_by
    return claim.by_clock and not claim.decision and due is not None and due < day


def _check_decidable(claim: Claim) -> None:
    if reasons := claim.assessment.reasons:
        raise RegulationError(f"{claim.name} is barred: {', '.join(reasons)}")
    if claim.awaits_final_notice:
        due = claim.assessment.final_notice_by
        raise RegulationError(f"{claim.name} awaits its final notice, which is due by {due}")


def _check_open(arrangement: Arrangement, claim: Claim, day: date, today: date) -> None:
    """Refuses a decision if the claim is already decided, or the day is out of time.

    A decision made in time prevails over a deemed approval that nothing has yet relied on.
    """
    if claim.decision and (claim.status != "deemed" or claim.recoveries or claim.true_ups):
        raise RegulationError(f"{claim.name} was decided on {claim.decision.day}, and that stands")
    if day > today:
        raise RegulationError(f"the decision is dated {day}, which is yet to come")
    if day < received(claim.notice):
        raise RegulationError(f"{day} is before the notice of {received(claim.notice)}")
    decision, due = claim_rules(arrangement).decision, claim.decide_by
    if decision.deemed and due and day > due:
        raise RegulationError(
            f"{claim.name} is deemed approved after {due} ({decision.clause}), so {day} is too "
            "late: give the day of the real decision, or record the deemed approval"
        )
