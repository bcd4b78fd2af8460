"""Folds tariffs events into rows."""

from haulage_contracts import variations
from haulage_contracts.pricing import YearPriced
from haulage_contracts.schedules import ScheduleDecided, SchedulePublished
from haulage_runtime.events import Entry
from haulage_runtime.store.tables import Rows
from haulage_tariffs.tables import notes, standings, variation_events, versions


def project(entry: Entry, rows: Rows) -> None:
    match event := entry.data:
        case SchedulePublished():
            about = (event.name, event.network, event.title, event.first_day, event.last_day)
            rows.add(versions, entry, event.version, *about, event.text)
            rows.add(standings, entry, event.version, event.standing, entry.cause.authid, None)
        case ScheduleDecided():
            by = entry.cause.authid
            rows.add(standings, entry, event.version, event.standing, by, event.reason)
        case variations.NoticeMessage() | variations.PricesSet():
            by = entry.cause.authid
            rows.add(variation_events, entry, event.TYPE, event.model_dump_json(), by)
        case YearPriced():
            _note(entry, rows, f"{event.network} {event.year}")
        case variations.QuantitiesNoted():
            _note(entry, rows, f"{event.noted.network} {event.noted.year}")
        case variations.AdjustmentNoted():
            _note(entry, rows, f"{event.noted.arrangement} {event.noted.year}")
        case variations.ArrangementNoted():
            _note(entry, rows, event.noted.name)


def _note(entry: Entry, rows: Rows, subject: str) -> None:
    rows.add(notes, entry, entry.data.TYPE, subject, entry.data.model_dump_json())
