"""Decides a withdrawal or a restore of a shipper's records."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any, TypeVar

from haulage_contracts.amendments import (
    RestoreShipperRecord,
    ShipperAmendment,
    WithdrawShipperRecords,
)
from haulage_contracts.codes import plain_code
from haulage_contracts.envelope import Message
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.shippers import Filing, ShipperRecordRestored, ShipperRecordsWithdrawn
from haulage_metering.transmission.amendments import Action, Amendment
from haulage_metering.transmission.records import Record, Slot, days_of, record_name, slot_of
from haulage_metering.transmission.register import Register
from haulage_metering.transmission.remarks import as_if_restored, remarks_on, why_superseded
from haulage_metering.transmission.sentences import in_brief
from haulage_metering.transmission.verdicts import Judge
from haulage_runtime.faults import Refusal

A = TypeVar("A", bound=ShipperAmendment)

_NAMED = 20


def withdraw(
    register: Register, judge: Judge, sent: WithdrawShipperRecords, now: datetime
) -> Message:
    sent = _as_filed(register, sent, sent.records)
    if all(map(register.amendments.withdrawal_of, sent.records)):
        return InputRepeated(reason="it withdraws only what is already withdrawn")
    effects = _amend(register, judge, "withdraw", sent.shipper, sent.records, now)
    return ShipperRecordsWithdrawn(submission=sent, **effects)


def restore(register: Register, judge: Judge, sent: RestoreShipperRecord, now: datetime) -> Message:
    sent = _as_filed(register, sent, [sent.record])
    name, told = record_name(sent.shipper, sent.record), {}
    is_withdrawn = register.amendments.withdrawal_of(sent.record)
    if record := register.numbered.get(sent.record):
        rivals = register.rivals(slot_of(record.sent))
        others = [each for each in rivals if each.number != record.number]
        if not is_withdrawn:
            [present] = register.amendments.applied([record])
            if not judge.verdict(present, others).superseded_by:
                return InputRepeated(reason=f"{name} has not been replaced or withdrawn")
            if obstacle := obstacle_to_restoring(judge, record, others):
                raise Refusal(f"{name} cannot be restored: {obstacle}")
        # A sender's time may be up to a day ahead of ours.
        now = max([now, *(each.calculated_at + now.resolution for each in others)])
        told = remarks_on(judge, record._replace(calculated_at=now), others)._asdict()
    elif not is_withdrawn:
        return InputRepeated(reason=f"{name} has not been withdrawn")
    effects = _amend(register, judge, "restore", sent.shipper, [sent.record], now)
    warning = "; ".join(filter(None, (told.get("warning"), effects["warning"]))) or None
    return ShipperRecordRestored(submission=sent, **effects | told | {"warning": warning})


def obstacle_to_restoring(
    judge: Judge, record: Record[Any], others: Sequence[Record[Any]]
) -> str | None:
    """A later time does not lift an estimate over a final, or mend a correction that was late."""
    verdict = as_if_restored(judge, record, others)
    if by := verdict.superseded_by:
        way = f"haulage withdraw {record_name(by.sent.shipper, by.number)}"
        return f"{why_superseded(record, by)}; to bill it, run `{way}`"
    return verdict.held


def _as_filed(register: Register, sent: A, numbers: Iterable[int]) -> A:
    """Refuses records that are not the shipper's. The first release let odd spellings in."""
    filed_as = None
    for number in numbers:
        record, amendment = register.numbered.get(number), register.amendments.numbered.get(number)
        owner = slot_of(record.sent).shipper if record else amendment and amendment.shipper
        is_own = owner is not None and plain_code(owner) == plain_code(sent.shipper or "")
        if not is_own or filed_as not in (None, owner):
            raise Refusal(f"there is no record {record_name(sent.shipper, number)}")
        filed_as = owner
    return sent.model_copy(update={"shipper": filed_as or None})


def _amend(
    register: Register,
    judge: Judge,
    action: Action,
    shipper: str | None,
    targets: Sequence[int],
    time: datetime,
) -> dict[str, Any]:
    """Files the amendment, and gives the fields of its event."""
    records = [register.numbered[number] for number in register.amendments.beneath(targets)]
    slots = sorted({slot_of(record.sent)._replace(mirn="") for record in records})
    flow_days = [slot for slot in slots if slot.kind == "flow"]
    others = sorted((r for r in records if slot_of(r.sent).kind != "flow"), key=lambda r: r.number)
    charged = {slot: _charged_for(register, judge, slot) for slot in flow_days}
    billed = [record for record in others if _is_billed(register, judge, record)]

    register.last_number = number = register.last_number + 1
    register.amendments.add(Amendment(number, action, shipper or "", time, targets))

    left = {slot: _charged_for(register, judge, slot) for slot in flow_days}
    lost = _runs(slot.day for slot in flow_days if charged[slot] > left[slot])
    gone = [record for record in billed if not _is_billed(register, judge, record)]
    spans = [days_of(record.sent) for record in records]
    return {
        "record": number,
        "calculated_at": time,
        "days": Period(min(s.first_day for s in spans), max(s.last_day for s in spans)),
        "touched": [Filing(kind=slot.kind, day=slot.day) for slot in slots],
        "lost": lost or None,
        "warning": _losses(lost, gone),
    }


def _charged_for(register: Register, judge: Judge, day: Slot) -> set[str]:
    """The directions in which the shipper has priced gas on a day."""
    if not judge.zones.is_priced(day.day):
        return set()
    standing = judge.standing(register.rivals(day))
    return {record.sent.direction for figure, record in standing if figure.flow.energy_mj}


def _is_billed(register: Register, judge: Judge, record: Record[Any]) -> bool:
    """Whether this notice, volume or interest stands, or another stands in its place."""
    rivals = register.rivals(slot_of(record.sent))
    return not judge.unpriced(record) and any(judge.are_alike(record, each) for each in rivals)


def _runs(days: Iterable[date]) -> list[Period]:
    runs: list[Period] = []
    for day in sorted(days):
        follows = runs and runs[-1].last_day + ONE_DAY == day
        runs.append(Period(runs.pop().first_day if follows else day, day))
    return runs


def _losses(lost: Sequence[Period], gone: Sequence[Record[Any]]) -> str | None:
    days = [str(run.first_day if run.days == 1 else run) for run in lost]
    things = list(dict.fromkeys(in_brief(record.sent) for record in gone))
    said = [
        days and f"no withdrawals, or no injections, are left to charge for on {_listed(days)}",
        things and f"nothing takes the place of {_listed(things)}",
    ]
    return "; ".join(part for part in said if part) or None


def _listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _NAMED:,} more" if names[_NAMED:] else ""
    return ", ".join(names[:_NAMED]) + more
