"""Folds the events about shippers into rows."""

from datetime import date
from typing import Any

from haulage_contracts.shippers import (
    FlowsTotalled,
    PeriodRevised,
    ShipperRecorded,
    ShipperRevised,
    ZonesNoted,
)
from haulage_metering.transmission.records import slot_of
from haulage_metering.transmission.revisions import fingerprint
from haulage_metering.transmission.tables import (
    backlog,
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
        case FlowsTotalled():
            day, shipper = event.day.gas_day, event.day.shipper
            rows.add(shipper_days, logged, day, shipper, event.model_dump_json())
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
    slot, body = slot_of(event.submission), event.submission.model_dump_json(exclude_none=True)
    rows.add(shipper_records, logged, *slot, event.calculated_at, body)
    if slot.kind == "flow":
        _unsettle(logged, rows, "day", slot.day, slot.shipper)
        return
    if slot.kind == "interest":
        _unsettle(logged, rows, "interest", slot.day)
        return
    if slot.kind == "assignment":
        _unsettle(logged, rows, "withdrawal", slot.day.replace(day=1))
    _unsettle(logged, rows, "injection", date(slot.day.year, 1, 1))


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
