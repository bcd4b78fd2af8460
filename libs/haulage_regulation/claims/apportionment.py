"""Shares an approved amount among a claim's years, and follows a forecast to its actual cost."""

from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, pairwise

from haulage_contracts.claims import ClaimDetermined, ClaimTruedUp, TrueUpClaim, YearAmount
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.claims.amounts import NOTHING, money, to_cents, total
from haulage_regulation.claims.claim import Claim
from haulage_regulation.claims.rules import claim_rules


def apportion(
    claimed: tuple[YearAmount, ...], amount: Decimal | tuple[YearAmount, ...] | None
) -> tuple[YearAmount, ...]:
    """Spreads an approval over the claim's years.

    It may be the whole claim, a total to share in proportion, or an amount for every year.
    """
    if amount is None or amount == total(claimed):
        return claimed
    if isinstance(amount, Decimal):
        _check_part(amount, total(claimed), "in all")
        share = Fraction(amount) / Fraction(total(claimed))
        # Running totals are rounded, so that the years add up to the cent.
        running = accumulate((each.amount for each in claimed), initial=NOTHING)
        edges = pairwise(to_cents(Fraction(so_far) * share) for so_far in running)
        return tuple(
            YearAmount(year=each.year, amount=end - start)
            for each, (start, end) in zip(claimed, edges, strict=True)
        )
    approved, years = tuple(sorted(amount, key=lambda each: each.year)), [c.year for c in claimed]
    if [each.year for each in approved] != years:
        raise RegulationError(f"give one amount for each year of the claim: {', '.join(years)}")
    for part, whole in zip(approved, claimed, strict=True):
        _check_part(part.amount, whole.amount, f"for {whole.year}")
    return approved


def _check_part(part: Decimal, whole: Decimal, what: str) -> None:
    if not min(whole, NOTHING) <= part <= max(whole, NOTHING):
        raise RegulationError(f"{money(part)} is not a part of the {money(whole)} claimed {what}")


def true_up(arrangement: Arrangement, claim: Claim, command: TrueUpClaim) -> ClaimTruedUp | None:
    if not claim.determination:
        raise RegulationError(f"{claim.name} is {claim.status}, so there is nothing to true up")
    forecasts = [cost.year for cost in claim.notice.costs if cost.forecast]
    if command.year not in forecasts:
        raise RegulationError(
            f"only a forecast is trued up ({claim_rules(arrangement).true_up.clause}), and "
            f"{claim.name} has {'one for ' + ', '.join(forecasts) if forecasts else 'none'}"
        )
    if {each.year: each.actual for each in claim.true_ups}.get(command.year) == command.actual:
        return None
    return restated(claim, claim.determination, command.year, command.actual)


def restated(claim: Claim, decided: ClaimDetermined, year: str, actual: Decimal) -> ClaimTruedUp:
    """Approves the same share of the actual cost as was approved of the cost that was claimed."""
    claimed, approved = (
        next(Fraction(each.amount) for each in amounts if each.year == year)
        for amounts in (claim.assessment.claimable, decided.approved)
    )
    share = approved / claimed if claimed else 1
    return ClaimTruedUp(
        claim=claim.name, year=year, actual=actual, approved=to_cents(Fraction(actual) * share)
    )
