"""When a claim must be notified and decided, and when it takes effect."""

from datetime import date

from haulage_contracts.claims import ClaimNotice
from haulage_contracts.periods import ONE_DAY
from haulage_regulation.arrangement import Arrangement
from haulage_regulation.claims.rules import Limit, claim_rules


def received(notice: ClaimNotice) -> date:
    """Returns the day of the latest notice, from which the regulator's time runs."""
    return notice.final_notice or notice.notified


def notice_limit(arrangement: Arrangement, notice: ClaimNotice) -> Limit | None:
    limit = claim_rules(arrangement).notify_within
    return limit if limit and notice.event not in limit.not_for else None


def within_year_notice(arrangement: Arrangement, notice: ClaimNotice) -> Limit | None:
    """Returns the notice period for a change within a year, if the claim asks for one and may."""
    limit, asked = claim_rules(arrangement).takes_effect.within_year, notice.effective
    if not limit or not asked or notice.event in limit.not_for:
        return None
    return None if asked == arrangement.tariff_year(asked).first_day else limit


def takes_effect(arrangement: Arrangement, notice: ClaimNotice, decided: date) -> date:
    """Returns the first day on which prices may pass through a claim approved on a given day."""
    asked = notice.effective or decided
    limit = claim_rules(arrangement).takes_effect.on_notice
    if limit := limit or within_year_notice(arrangement, notice):
        return max(asked, decided, limit.after(received(notice), arrangement.business_days))
    return arrangement.tariff_year(max(decided, asked - ONE_DAY), 1).first_day


def decide_by(arrangement: Arrangement, notice: ClaimNotice) -> date | None:
    """Returns the regulator's deadline, or None if there is none or a final notice is awaited."""
    rules = claim_rules(arrangement)
    decision = rules.decision
    if rules.events[notice.event].final_notice and not notice.final_notice:
        return None
    if decision.until_effect:
        return takes_effect(arrangement, notice, received(notice)) - ONE_DAY
    if decision.within:
        return decision.within.after(received(notice), arrangement.business_days)
    return None
