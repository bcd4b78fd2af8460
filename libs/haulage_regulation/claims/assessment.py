"""Tests a claim against its arrangement. Each finding gives its figures and its clause."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal

from haulage_contracts.claims import Assessment, Bar, ClaimFinding, ClaimNotice, Question
from haulage_contracts.periods import Period
from haulage_rating.spelling import hint
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.claims import amounts, timing
from haulage_regulation.claims.rules import ClaimRules, DefinedEvent, Limit, claim_rules

_BARS: dict[str, Bar] = {
    "period": "outside-period",
    "anticipation": "anticipated",
    "notice": "late",
    "final-notice": "late",
    "materiality": "immaterial",
}


def assess(
    arrangement: Arrangement,
    notice: ClaimNotice,
    smoothed_revenue: Mapping[str, Decimal] | None = None,
) -> Assessment:
    """Tests a claim. Raises `RegulationError` if its notice is faulty or a figure is missing."""
    rules = claim_rules(arrangement)
    for cost in notice.costs:
        arrangement.year_named(cost.year)
    if (event := rules.events.get(notice.event)) is None:
        undefined = _undefined(arrangement.name, rules, notice.event)
        return Assessment(eligible=False, reasons=("not-a-defined-event",), findings=(undefined,))
    if notice.policy_limits and not event.above_policy_limit:
        raise RegulationError(f"policy_limits do not apply to {notice.event}: leave them out")

    def due(limit: Limit | None) -> date | None:
        return limit.after(notice.occurred, arrangement.business_days) if limit else None

    findings = list(_findings(arrangement, notice, event))
    try:
        findings.append(amounts.materiality(arrangement, notice, smoothed_revenue or {}))
    except RegulationError as missing:
        if all(each.result != "barred" for each in findings):
            raise
        findings.append(_noted("materiality", f"Not tested, since {missing}.", rules.clause))
    reasons = sorted({_BARS[each.test] for each in findings if each.result == "barred"})
    if not reasons:
        findings += _outlook(arrangement, notice)
    return Assessment(
        eligible=not reasons,
        reasons=tuple(reasons),
        notify_by=due(timing.notice_limit(arrangement, notice)),
        final_notice_by=due(event.final_notice),
        decide_by=None if reasons else timing.decide_by(arrangement, notice),
        claimable=amounts.claimable(notice),
        findings=tuple(findings),
        checklist=() if reasons else tuple(_checklist(rules, notice, findings)),
    )


def _undefined(name: str, rules: ClaimRules, event: str) -> ClaimFinding:
    if refused := rules.refused_events.get(event):
        detail = f"{event} was proposed for {name}, and the regulator refused it."
        return _tested("event", False, detail, refused.clause)
    detail = f"{event} is not an event of {name}; {hint(event, rules.events)}"
    return _tested("event", False, detail, rules.clause)


def _findings(
    arrangement: Arrangement, notice: ClaimNotice, event: DefinedEvent
) -> Iterator[ClaimFinding]:
    yield _tested("event", True, f"{event.title} is a defined event.", event.clause)
    period = Period(event.since or arrangement.period.first_day, arrangement.period.last_day)
    inside = period.first_day <= notice.occurred <= period.last_day
    detail = f"It occurred on {notice.occurred}, {'within' if inside else 'outside'} {period}."
    if not inside:
        detail += " Claim under the arrangement of that day, which may carry it forward."
    yield _tested("period", inside, detail, event.clause)
    if event.anticipated_by:
        yield _anticipation(notice, event.anticipated_by, event.clause)
    if limit := timing.notice_limit(arrangement, notice):
        yield _in_time("notice", arrangement, limit, notice.occurred, notice.notified)
    else:
        rules = claim_rules(arrangement)
        clause = (rules.notify_within or rules).clause
        yield _tested("notice", True, "No time limit applies to this event.", clause)
    if limit := event.final_notice:
        yield _in_time("final-notice", arrangement, limit, notice.occurred, notice.final_notice)
    if event.above_policy_limit:
        yield amounts.policy_limit(notice, event.clause)


def _anticipation(notice: ClaimNotice, cut_off: date, clause: str) -> ClaimFinding:
    if notice.announced is None:
        detail = f"No announcement date is given. A change announced by {cut_off} is excluded."
        return ClaimFinding(
            test="anticipation", result="for-regulator", detail=detail, clause=clause
        )
    after = notice.announced > cut_off
    detail = f"It was announced on {notice.announced}, {'after' if after else 'by'} {cut_off}."
    return _tested("anticipation", after, detail, clause)


def _in_time(
    test: str, arrangement: Arrangement, limit: Limit, occurred: date, given: date | None
) -> ClaimFinding:
    due = limit.after(occurred, arrangement.business_days)
    where = f" in {arrangement.business_days.state}" if limit.business_days else ""
    detail = f"Due by {due}, {limit}{where} after {occurred}"
    if given is None:
        return _noted(test, f"{detail}.", limit.clause)
    return _tested(test, given <= due, f"{detail}, and given on {given}.", limit.clause)


def _outlook(arrangement: Arrangement, notice: ClaimNotice) -> Iterator[ClaimFinding]:
    rules, due = claim_rules(arrangement), timing.decide_by(arrangement, notice)
    if due:
        detail = f"The regulator decides by {due}"
    elif rules.decision.within:
        detail = f"The regulator decides within {rules.decision.within} of the final notice"
    else:
        detail = "The regulator has no time limit"
    detail += ", or is deemed to approve." if rules.decision.deemed else "."
    yield _noted("decision", detail, rules.decision.clause)
    day = timing.takes_effect(arrangement, notice, due or timing.received(notice))
    detail = f"If approved {'on that day' if due else 'at once'}, it takes effect on {day}."
    if notice.effective and notice.effective < day:
        detail += f" The day asked for, {notice.effective}, is not open to it."
    yield _noted("effect", detail, rules.takes_effect.clause)
    if day > arrangement.period.last_day:
        fate = "passes to the next arrangement" if rules.carry_forward else "is not carried forward"
        detail = f"The period ends on {arrangement.period.last_day}, and the amount {fate}."
        yield _noted("carry-forward", detail, (rules.carry_forward or rules).clause)


def _checklist(
    rules: ClaimRules, notice: ClaimNotice, findings: list[ClaimFinding]
) -> Iterator[Question]:
    for code, factor in rules.checklist.items():
        if not factor.only_for or notice.event in factor.only_for:
            yield Question(factor=code, question=factor.question, clause=factor.clause)
    judged = {
        "materiality": ("material", "Is the change in cost material?"),
        "anticipation": ("unanticipated", "Was the change announced only after the cut-off?"),
    }
    for finding in findings:
        if finding.result == "for-regulator":
            code, question = judged[finding.test]
            yield Question(factor=code, question=question, clause=finding.clause)


def _tested(test: str, met: bool, detail: str, clause: str) -> ClaimFinding:
    return ClaimFinding(test=test, result="met" if met else "barred", detail=detail, clause=clause)


def _noted(test: str, detail: str, clause: str) -> ClaimFinding:
    return ClaimFinding(test=test, result="noted", detail=detail, clause=clause)
