"""What a claim is worth in each year, and whether that is material."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction

from haulage_contracts.claims import ClaimFinding, ClaimNotice, YearAmount
from haulage_contracts.exact import to_places
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.claims.rules import claim_rules
from haulage_regulation.claims.timing import within_year_notice

NOTHING = Decimal("0.00")
_MOST = 10**12


def to_cents(amount: Fraction) -> Decimal:
    """Rounds dollars to the cent, half away from zero."""
    if abs(amount) > _MOST:
        raise RegulationError(f"an amount comes to more than ${_MOST:,}: check the figures")
    return to_places(amount, 2)


def money(amount: Decimal) -> str:
    return f"{'-' if amount < 0 else ''}${abs(amount):,.2f}"


def total(amounts: Iterable[YearAmount]) -> Decimal:
    return sum((each.amount for each in amounts), NOTHING)


def claimable(notice: ClaimNotice) -> tuple[YearAmount, ...]:
    """Works out each year's cost net of recoveries. The earliest costs use up any policy limit."""
    limits = notice.policy_limits
    cover = max(limits.at_event, limits.at_final_decision) if limits else NOTHING
    amounts = []
    for cost in sorted(notice.costs, key=lambda cost: cost.year):
        net = cost.amount - cost.recovered
        if limits:
            insured = min(cover, max(cost.amount, NOTHING))
            cover -= insured
            net = max(net - insured, NOTHING)
        amounts.append(YearAmount(year=cost.year, amount=to_cents(Fraction(net))))
    return tuple(amounts)


def policy_limit(notice: ClaimNotice, clause: str) -> ClaimFinding:
    detail = "No policy limits are given, so the costs are taken to be those above the limit."
    if limits := notice.policy_limits:
        detail = (
            f"The limit is the greater of {money(limits.at_event)} at the event and "
            f"{money(limits.at_final_decision)} at the final decision. Of costs of "
            f"{money(sum((cost.amount for cost in notice.costs), NOTHING))}, "
            f"{money(total(claimable(notice)))} is above it and not recovered from others."
        )
    return ClaimFinding(test="policy-limit", result="noted", detail=detail, clause=clause)


def materiality(
    arrangement: Arrangement, notice: ClaimNotice, recorded_revenue: Mapping[str, Decimal]
) -> ClaimFinding:
    rules = claim_rules(arrangement)
    threshold = rules.threshold
    clause = threshold.clause if threshold else rules.clause
    if not threshold or notice.event in threshold.not_for:
        detail = "No threshold applies to this event."
    elif threshold.only_within_year and not within_year_notice(arrangement, notice):
        detail = "No threshold applies in the annual variation."
    elif threshold.percent is None:
        detail = f"The regulator judges whether {money(total(claimable(notice)))} is material."
        return ClaimFinding(
            test="materiality", result="for-regulator", detail=detail, clause=clause
        )
    else:
        met, detail = _reaches(arrangement, notice, recorded_revenue, threshold.percent)
        if not met:
            return ClaimFinding(test="materiality", result="barred", detail=detail, clause=clause)
    return ClaimFinding(test="materiality", result="met", detail=detail, clause=clause)


def _reaches(
    arrangement: Arrangement, notice: ClaimNotice, recorded: Mapping[str, Decimal], percent: Decimal
) -> tuple[bool, str]:
    # The regulator's recorded figure prevails over the claimant's.
    revenue = {c.year: c.smoothed_revenue for c in notice.costs if c.smoothed_revenue} | {
        **recorded
    }
    amounts = claimable(notice)
    counted = [a for a in amounts if arrangement.year_named(a.year).overlaps(arrangement.period)]
    met, said, missing = False, [], []
    for each in counted or amounts:
        if each.year not in revenue:
            missing.append(each.year)
            continue
        needed = Fraction(revenue[each.year]) * Fraction(percent) / 100
        reached = abs(Fraction(each.amount)) >= needed
        met |= reached
        said.append(
            f"In {each.year}, a net {money(each.amount)} {'reaches' if reached else 'is under'} "
            f"{percent}% of smoothed revenue of {money(revenue[each.year])}, which is "
            f"{money(to_cents(needed))}."
        )
    if missing and not met:
        raise RegulationError(
            f"the smoothed revenue of {arrangement.name} for {' and '.join(missing)} is not "
            "known: give smoothed_revenue with the cost, or record the index smoothed-revenue"
        )
    return met, " ".join(said)
