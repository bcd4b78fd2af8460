"""Releases a claim to a later year if the prices of the year that took it in leave it out."""

from collections.abc import Collection, Iterator
from fractions import Fraction

from haulage_contracts.claims import ClaimReleased, YearAmount
from haulage_contracts.indices import AdjustmentFixed
from haulage_contracts.pricing import PricedDays, YearPriced
from haulage_regulation.claims.amounts import to_cents
from haulage_regulation.claims.claim import Claim
from haulage_regulation.claims.held_over_prices import held_over_claims

_WHY = {
    "notice": "was tested without all of it",
    "default": "is default prices",
    "held-over": "is held-over prices, whose notice or claim was refused or lacked it",
    "undertaking": "is an undertaking",
}


def release(
    fixed: AdjustmentFixed, priced: YearPriced, claims: Collection[Claim]
) -> Iterator[ClaimReleased]:
    """Yields a release for each claim whose released amounts or reason have changed.

    A revenue control gives none. Its claims stay in the period's target whatever one year's prices
    are, so a later year or the carry-forward amount makes them up.
    """
    if fixed.inputs.years:
        return
    through = f"{fixed.arrangement} {fixed.year}"
    share, reason = _left_out(fixed, priced, claims)
    for claim in claims:
        taken = claim.taken_by(through)
        parts = (
            YearAmount(year=a.year, amount=to_cents(Fraction(a.amount) * share)) for a in taken
        )
        amounts, said = tuple(each for each in parts if each.amount), reason if taken else None
        last = next((each for each in claim.releases if each.through == through), None)
        if (amounts, said) != ((last.amounts, last.reason) if last else ((), None)):
            yield ClaimReleased(claim=claim.name, through=through, amounts=amounts, reason=said)


def _left_out(
    fixed: AdjustmentFixed, priced: YearPriced, claims: Collection[Claim]
) -> tuple[Fraction, str | None]:
    """Returns the share of the year's claims that its prices leave out, by days, and the reason."""
    taken = fixed.inputs.other_events or fixed.inputs.pass_through or Fraction(0)
    made = held_over_claims(priced, claims)
    live = [claim.name for claim in made if claim.status not in ("barred", "rejected")]
    share, said = Fraction(0), []
    for each in priced.prices:
        is_held = each.cause == "held-over"
        carried = 0 if is_held and made and not live else _carried(each, taken)
        share += priced.share(each) * (1 - carried)
        if carried < 1:
            said.append(f"{each.version} {_WHY[each.cause]}, for {each.days}")
        elif is_held and live:
            said.append(f"For {each.days} it is held over, as a part of the claim {live[0]}")
    return share, ". ".join(said) + "." if said else None


def _carried(priced: PricedDays, taken: Fraction) -> Fraction:
    """Returns the share of the claims that some prices carry.

    It can be a part, since a notice may have been tested before the adjustment took in more.
    """
    if priced.cause != "notice" and priced.held_over is None:
        return Fraction(0)
    return (
        min(max(priced.passed_through / taken, Fraction(0)), Fraction(1)) if taken else Fraction(1)
    )
