"""Notices and deadlines as the API shows them."""

from collections.abc import Iterable
from datetime import date

from haulage_contracts import variations
from haulage_contracts.api.proceedings import HistoryStep
from haulage_contracts.api.variations import (
    NoticeDetail,
    NoticeSummary,
    VariationDeadline,
)
from haulage_contracts.envelope import Message
from haulage_contracts.exact import to_places
from haulage_tariffs.queries import Step
from haulage_tariffs.state import Records
from haulage_tariffs.variations.notice import Notice
from haulage_tariffs.variations.retest import fault_of
from haulage_tariffs.variations.timetable import Due


def summary(records: Records, notice: Notice) -> NoticeSummary:
    latest, replaced = notice.latest, notice.replaced_by
    return NoticeSummary(
        notice=notice.name,
        revision=latest.revision,
        arrangement=latest.arrangement,
        network=latest.network,
        year=latest.year,
        starts=latest.starts,
        version=latest.version,
        submitted_on=latest.day,
        late=notice.submissions[0].day > latest.submit_by,
        status=notice.status,
        compliant=latest.test.compliant,
        ratio=str(to_places(latest.test.ratio, 6)),
        cap=str(to_places(latest.test.factors["cap"], 6)),
        decide_by=notice.decide_by,
        decided_on=notice.decision.day if notice.decision else None,
        replaced_by=replaced.version if replaced and not notice.is_approved else None,
        set_aside=notice.is_approved and records.register.status(latest.version) == "set-aside",
        latest_fault=_latest_fault(records, notice),
    )


def detail(
    records: Records, notice: Notice, steps: Iterable[Step], decisions: list[str]
) -> NoticeDetail:
    history = []
    for event, recorded_at, by in steps:
        if (
            isinstance(event, variations.NoticeMessage | variations.PricesSet)
            and event.notice == notice.name
        ):
            step, day, said = _told(event)
            history.append(
                HistoryStep(recorded_at=recorded_at, by=by, step=step, day=day, detail=said)
            )
    return NoticeDetail(
        **dict(summary(records, notice)),
        current=notice.latest.current,
        sources=list(notice.latest.sources),
        test=notice.latest.test,
        history=history,
        decisions=decisions,
    )


def deadline(due: Due, today: date) -> VariationDeadline:
    return VariationDeadline(
        step=due.deadline.step,
        notice=due.notice.name if due.notice else None,
        year=due.arrangement.year_name(due.starts),
        **dict(due.deadline.shown(due.arrangement.name, today)),
    )


def _latest_fault(records: Records, notice: Notice) -> str | None:
    """Tests an undecided notice again. A decided one is shown from what was recorded."""
    if not notice.latest.test.compliant:
        return None
    if isinstance(decision := notice.decision, variations.NoticeApproved) and decision.despite_test:
        return f"{notice.name} was approved although it failed on the latest figures at that time."
    return None if decision else fault_of(records, notice)


def _told(event: Message) -> tuple[str, date | None, str]:
    match event:
        case variations.NoticeSubmitted(test=test):
            verdict = "complies" if test.compliant else "does not comply"
            said = f"{event.version} {verdict}, at a ratio of {to_places(test.ratio, 6)}"
            return "submitted" if event.revision == 1 else "resubmitted", event.day, said
        case variations.NoticeExtended():
            return "extended", event.day, f"until {event.decide_by}. {event.reason}"
        case variations.NoticeApproved():
            said = f"{'Despite its test. ' * event.despite_test}{event.reason or ''}"
            return "deemed" if event.deemed else "approved", event.day, said
        case variations.NoticeRejected():
            return "rejected", event.day, event.reason
        case variations.PricesSet():
            return event.cause, None, f"{event.version}: {event.reason}"
    raise TypeError(f"{event.TYPE} is not a step of a notice")
