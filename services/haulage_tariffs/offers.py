"""Finds the decisions that a caller may make now, by trying each against the real rules."""

from collections.abc import Callable
from datetime import date
from functools import partial

from haulage_contracts import variations
from haulage_contracts.api.access import Caller
from haulage_contracts.envelope import Message
from haulage_contracts.schedules import DecideSchedule
from haulage_runtime.faults import Refusal
from haulage_tariffs.schedules import publish
from haulage_tariffs.state import Records
from haulage_tariffs.variations.assessment import refusing
from haulage_tariffs.variations.decide import decide
from haulage_tariffs.variations.notice import Notice


def open_on_version(records: Records, version: str, caller: Caller) -> list[str]:
    tried = (
        DecideSchedule(version=version, standing=status)
        for status in ("approved", "rejected", "set-aside")
    )
    return [
        each.standing
        for each in tried
        if _is_taken(caller, partial(publish.decide, records, each, caller.name))
    ]


def open_on_notice(records: Records, notice: Notice, caller: Caller, today: date) -> list[str]:
    """Each is tried as if made on the day of the notice, which is always in time."""
    latest = notice.latest
    about = {"notice": notice.name, "revision": latest.revision, "day": latest.day, "reason": "?"}
    approval = variations.ApproveNotice.model_validate(about | {"despite_test": True})
    more_days = {"business_days": min(notice.progress.extension_business_days + 1, 250)}
    tried = {
        "approve": approval,
        "deem": approval.model_copy(update={"deemed": True}),
        "reject": variations.RejectNotice.model_validate(about),
        "extend": variations.ExtendNotice.model_validate(about | more_days),
    }
    return [
        name
        for name, command in tried.items()
        if _is_taken(caller, partial(decide, records, command, today, caller.name))
    ]


def _is_taken(caller: Caller, decision: Callable[[], list[Message]]) -> bool:
    try:
        with refusing():
            return caller.role in ("regulator", "admin") and bool(decision())
    except Refusal:
        return False
