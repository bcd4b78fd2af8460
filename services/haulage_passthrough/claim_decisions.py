"""Judges a command about a lodged claim, and finds the decisions that a caller may make now."""

from datetime import date

from haulage_contracts import claims
from haulage_contracts.api.access import Caller
from haulage_contracts.envelope import Message
from haulage_contracts.periods import ONE_DAY
from haulage_passthrough.state import Register
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.claims import decisions
from haulage_regulation.claims.amounts import NOTHING
from haulage_regulation.claims.apportionment import true_up
from haulage_regulation.claims.claim import Claim
from haulage_regulation.claims.recovery import recover
from haulage_regulation.claims.timing import received
from haulage_runtime.faults import Refusal


def advance_claim(
    register: Register, command: claims.ClaimMessage, today: date, authid: str | None
) -> Message | None:
    claim = register.claim(command.claim)
    if isinstance(command, claims.DECISIONS) and authid in claim.submitters:
        raise Refusal(f"{authid} submitted {claim.name}, so someone else must decide it")
    event = _judge(register.arrangement(claim.notice.arrangement), claim, command, today)
    if event and isinstance(command, claims.ClaimDecision):
        _check_as_seen(claim, command)
    return event


def open_on_claim(register: Register, claim: Claim, caller: Caller, today: date) -> list[str]:
    """Tries each decision as if made on the day of the notice, which is always in time."""
    if caller.role not in ("regulator", "admin"):
        return []
    name, day = claim.name, received(claim.notice)
    answers = {each.factor: True for each in claim.assessment.checklist}
    until = (claim.decide_by or day) + ONE_DAY
    tried: dict[str, claims.ClaimDecision] = {
        "determine": claims.DetermineClaim(claim=name, day=day, answers=answers, reason="?"),
        "reject": claims.RejectClaim(claim=name, day=day, reason="?"),
        "extend": claims.ExtendClaim(claim=name, day=day, until=until, reason="?"),
        "deem": claims.DeemClaim(claim=name),
    }
    if year := next((cost.year for cost in claim.notice.costs if cost.forecast), None):
        tried["true-up"] = claims.TrueUpClaim(claim=name, year=year, actual=NOTHING)

    def is_taken(command: claims.ClaimDecision) -> bool:
        try:
            event = advance_claim(register, command, today, caller.name)
        except (Refusal, RegulationError):
            return False
        return event is not None or isinstance(command, claims.TrueUpClaim)

    return [decision for decision, command in tried.items() if is_taken(command)]


def _judge(
    arrangement: Arrangement, claim: Claim, command: claims.ClaimMessage, today: date
) -> Message | None:
    match command:
        case claims.ExtendClaim():
            return decisions.extend(arrangement, claim, command, today)
        case claims.DetermineClaim():
            return decisions.determine(arrangement, claim, command, today)
        case claims.RejectClaim():
            return decisions.reject(arrangement, claim, command, today)
        case claims.DeemClaim():
            return decisions.deem(arrangement, claim, today)
        case claims.TrueUpClaim():
            return true_up(arrangement, claim, command)
        case claims.RecoverClaim():
            return recover(claim, command)
    raise TypeError(f"passthrough has no rule for {command.TYPE}")


def _check_as_seen(claim: Claim, command: claims.ClaimDecision) -> None:
    if command.revision not in (None, len(claim.notices)):
        raise Refusal(f"the notice of {claim.name} has been amended since you looked: look again")
    if command.expected not in (None, claim.status):
        raise Refusal(
            f"{claim.name} is now {claim.status}, and was {command.expected} when you looked: "
            "look again"
        )
