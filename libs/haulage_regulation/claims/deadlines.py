"""What a claim is waiting for: what is due, from whom, and what happens if the day passes."""

from collections.abc import Iterator

from haulage_regulation.arrangement import Arrangement
from haulage_regulation.claims.claim import Claim
from haulage_regulation.claims.rules import claim_rules
from haulage_regulation.deadline import Deadline


def deadlines(arrangement: Arrangement, claim: Claim) -> Iterator[Deadline]:
    if claim.status in ("assessed", "extended"):
        yield from _undecided(arrangement, claim)
    if claim.determination:
        yield from _forecasts(arrangement, claim)


def _undecided(arrangement: Arrangement, claim: Claim) -> Iterator[Deadline]:
    rules = claim_rules(arrangement)
    limit, final = rules.events[claim.notice.event].final_notice, claim.assessment.final_notice_by
    due, clause = claim.decide_by, rules.decision.clause
    if claim.awaits_final_notice and limit and final:
        otherwise = "It is barred."
        yield Deadline("final-notice", final, "service provider", "lapses", otherwise, limit.clause)
    elif due and rules.decision.deemed:
        otherwise = "It is deemed approved in whole"
        otherwise += "." if claim.by_clock else ", once that is confirmed."
        yield Deadline("decide", due, "regulator", "deemed-approved", otherwise, clause)
    elif due:
        otherwise = "It stays undecided, and nothing is passed through."
        yield Deadline("decide", due, "regulator", "overdue", otherwise, clause)


def _forecasts(arrangement: Arrangement, claim: Claim) -> Iterator[Deadline]:
    known, clause = {each.year for each in claim.true_ups}, claim_rules(arrangement).true_up.clause
    otherwise = "The forecast stays in prices."
    for year in (c.year for c in claim.notice.costs if c.forecast and c.year not in known):
        # The sources say only "when known". A later day would miss another year's prices.
        day = arrangement.tariff_year(arrangement.year_named(year).first_day, 1).last_day
        yield Deadline("true-up", day, "service provider", "overdue", otherwise, clause, year)
