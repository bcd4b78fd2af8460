"""Folds the events about shippers into rows."""

from datetime import date
from typing import Any

from haulage_contracts.amendments import WithdrawShipperRecords
from haulage_contracts.imports import import_of, line_of
from haulage_contracts.periods import Period
from haulage_contracts.shippers import (
    FlowsTotalled,
    PeriodRevised,
    ShipperAmended,
    ShipperRecorded,
    ShipperRevised,
    ZonesNoted,
)
from haulage_metering.transmission.records import Slot, days_of, slot_of
from haulage_metering.transmission.revisions import fingerprint
from haulage_metering.transmission.tables import (
    backlog,
    shipper_amendments,
    shipper_codes,
    shipper_coverage,
    shipper_days,
    shipper_records,
    zone_notes,
)
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import Rows


def project_shippers(logged: LoggedEvent, rows: Rows) -> None:
    match event := logged.data:
        case ShipperRecorded():
            _record(logged, rows, event)
        case ShipperAmended():
            _amend(logged, rows, event)
        case FlowsTotalled():
            day, shipper = event.day.gas_day, event.day.shipper
            rows.add(
                shipper_days, logged, day, shipper, event.model_dump_json(), bool(event.vacant)
            )
            rows.count(backlog, logged, ("day", day, shipper), -event.changes, 0)
            _unsettle(logged, rows, "withdrawal", day.replace(day=1))
            # A year's flows also shape the next year's instalments.
            for year in (day.year, day.year + 1):
                _unsettle(logged, rows, "injection", date(year, 1, 1))
        case ShipperRevised():
            _revise(logged, rows, event)
        case PeriodRevised():
            rows.count(backlog, logged, (event.charges, event.first_day, ""), -event.changes, 0)
        case ZonesNoted():
            rows.add(zone_notes, logged, event.standing, event.text, event.places_again)


def _record(logged: LoggedEvent, rows: Rows, event: ShipperRecorded[Any]) -> None:
    slot = slot_of(event.submission)
    _file(logged, rows, event, slot, days_of(event.submission))
    rows.count(shipper_codes, logged, (slot.shipper,), 1)
    _touch(logged, rows, slot.kind, slot.day, slot.shipper)


def _amend(logged: LoggedEvent, rows: Rows, event: ShipperAmended[Any]) -> None:
    sent, shipper = event.submission, event.submission.shipper or ""
    withdraws = isinstance(sent, WithdrawShipperRecords)
    action, targets = ("withdraw", sent.records) if withdraws else ("restore", [sent.record])
    _file(logged, rows, event, Slot(action, event.days.first_day, shipper, ""), event.days)
    for target in sorted(set(targets)):
        about = event.record, target, action, shipper, event.calculated_at
        rows.add(shipper_amendments, logged, *about)
    for filing in event.touched:
        _touch(logged, rows, filing.kind, filing.day, shipper)


def _file(
    logged: LoggedEvent,
    rows: Rows,
    event: ShipperRecorded[Any] | ShipperAmended[Any],
    slot: Slot,
    days: Period,
) -> None:
    cause = logged.cause
    import_id = import_of(cause.originsource)
    rows.add(
        shipper_records,
        logged,
        *slot,
        event.calculated_at,
        event.submission.model_dump_json(exclude_none=True),
        event.record or logged.sequence,
        *days,
        cause.authid or cause.originsource,
        event.warning,
        import_id,
        line_of(cause.originid) if import_id else None,
    )


def _touch(logged: LoggedEvent, rows: Rows, kind: str, day: date, shipper: str) -> None:
    if kind == "flow":
        _unsettle(logged, rows, "day", day, shipper)
        return
    if kind == "interest":
        _unsettle(logged, rows, "interest", day)
        return
    if kind == "assignment":
        _unsettle(logged, rows, "withdrawal", day.replace(day=1))
    _unsettle(logged, rows, "injection", date(day.year, 1, 1))


def _unsettle(logged: LoggedEvent, rows: Rows, work: str, day: date, shipper: str = "") -> None:
    rows.count(backlog, logged, (work, day, shipper), 1, 1)


def _revise(logged: LoggedEvent, rows: Rows, event: ShipperRevised) -> None:
    for usage in event.added:
        if usage.transmission:
            about = event.account, usage.number, event.charges, *usage.period
            rows.add(shipper_coverage, logged, *about, fingerprint(usage.transmission), None, None)
    for hold in event.held:
        about = event.account, hold.number, event.charges, hold.first_day, hold.last_day
        rows.add(shipper_coverage, logged, *about, fingerprint(hold), hold.cause, hold.reason)
    for number in (*event.withdrawn, *event.cleared):
        rows.end(shipper_coverage, logged, event.account, number)
