"""Records the regulator's decisions on a claim."""

from fastapi import APIRouter, Response

from haulage_console.pages.claims import claim_page
from haulage_console.pages.support.commands import command
from haulage_console.pages.support.forms import checked, typed_dollars
from haulage_console.pages.support.visit import Regulator
from haulage_contracts import claims
from haulage_runtime.faults import Refusal

router = APIRouter()


@router.post("/claims/{name}")
async def decide(visit: Regulator, name: str) -> Response:
    try:
        done = await command(visit, "passthrough", _decision(name, visit.typed))
    except Refusal as refusal:
        return await claim_page(visit, name, str(refusal))
    return visit.go_to("claims", name, done=done)


def _decision(claim: str, typed: dict[str, str]) -> claims.ClaimMessage:
    match typed.get("decision"):
        case "determine":
            answers = {
                name.removeprefix("answer-"): answer
                for name, answer in typed.items()
                if name.startswith("answer-")
            }
            amount = typed_dollars(typed, "amount")
            return checked(
                claims.DetermineClaim, typed, claim=claim, answers=answers, amount=amount
            )
        case "reject":
            return checked(claims.RejectClaim, typed, claim=claim)
        case "extend":
            return checked(claims.ExtendClaim, typed, claim=claim)
        case "deem":
            return checked(claims.DeemClaim, typed, claim=claim)
        case "true-up":
            actual = typed_dollars(typed, "actual")
            return checked(claims.TrueUpClaim, typed, claim=claim, actual=actual)
    raise Refusal("choose a decision")
