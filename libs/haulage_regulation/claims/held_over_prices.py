"""The claim that arises automatically when prices are held over (Jemena 2010, 3.4(f)(ii)B)."""

import re
from collections.abc import Callable, Collection, Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction

from haulage_contracts.claims import (
    Assessment,
    ClaimDetermined,
    ClaimEvent,
    ClaimFinding,
    ClaimNotice,
    ClaimNotified,
    ClaimTruedUp,
    Cost,
    YearAmount,
)
from haulage_contracts.periods import ONE_DAY
from haulage_contracts.pricing import YearPriced
from haulage_regulation.arrangement import Arrangement
from haulage_regulation.claims.amounts import money, to_cents
from haulage_regulation.claims.apportionment import restated
from haulage_regulation.claims.claim import Claim
from haulage_regulation.control.rules import rules_of

HELD_OVER = "held-over"


def held_over_claims(priced: YearPriced, claims: Collection[Claim]) -> list[Claim]:
    """Finds the year's claims for held-over prices, whether a person or the rule made them."""
    return [
        claim
        for claim in claims
        if (claim.network, claim.notice.event) == (priced.network, HELD_OVER)
        and any(cost.year == priced.year for cost in claim.notice.costs)
    ]


def hold_over(
    priced: YearPriced,
    claims: Collection[Claim],
    arrangement_named: Callable[[str], Arrangement],
    today: date,
) -> Iterator[ClaimEvent]:
    """Makes the year's claim, or updates it to the days on which prices are still held over."""
    held = [each for each in priced.prices if each.held_over]
    amount = to_cents(sum((Fraction(e.held_over or 0) * priced.share(e) for e in held), Fraction()))
    made = held_over_claims(priced, claims)
    if own := next((claim for claim in made if claim.by_rule), None):
        yield from _follow(own, priced, amount)
    elif amount and all(claim.status in ("barred", "rejected") for claim in made):
        arrangement = arrangement_named(held[0].arrangement)
        name = "-".join(re.findall("[a-z0-9]+", f"{arrangement.name} {priced.year} {HELD_OVER}"))
        if all(claim.name != name for claim in claims):
            yield from _make(name, arrangement, priced, amount, today)


def _make(
    name: str, arrangement: Arrangement, priced: YearPriced, amount: Decimal, today: date
) -> Iterator[ClaimEvent]:
    rules = rules_of(arrangement)
    clause = (rules.timetable.hold_over or rules.form).clause
    day, next_year = min(today, priced.period.first_day), priced.period.last_day + ONE_DAY
    amounts = (YearAmount(year=priced.year, amount=amount),)
    detail = f"The prices of {priced.year} started without V, which came to {money(amount)}."
    finding = ClaimFinding(test=HELD_OVER, result="met", detail=detail, clause=clause)
    notice = ClaimNotice(
        arrangement=arrangement.name,
        event=HELD_OVER,
        occurred=day,
        notified=day,
        effective=next_year,
        costs=(Cost(year=priced.year, amount=amount),),
    )
    yield ClaimNotified(
        claim=name,
        network=priced.network,
        notice=notice,
        assessment=Assessment(eligible=True, reasons=(), claimable=amounts, findings=(finding,)),
        by_clock=False,
        by_rule=True,
    )
    yield ClaimDetermined(
        claim=name,
        day=day,
        approved=amounts,
        takes_effect=next_year,
        deemed=True,
        reason=f"What is held over is a pass-through amount in the next year ({clause}).",
    )


def _follow(claim: Claim, priced: YearPriced, amount: Decimal) -> Iterator[ClaimTruedUp]:
    was = claim.true_ups[-1].actual if claim.true_ups else claim.notice.costs[0].amount
    if claim.determination and amount != was:
        days = sum(each.days.days for each in priced.prices if each.held_over)
        reason = f"V is now held over for {days} of the year's {priced.period.days} days."
        event = restated(claim, claim.determination, priced.year, amount)
        yield event.model_copy(update={"reason": reason})
