"""Folds tariffs events into rows."""

from haulage_contracts import variations
from haulage_contracts.heating_values import HeatingValuesChanged
from haulage_contracts.pricing import YearPriced
from haulage_contracts.schedules import ScheduleDecided, SchedulePublished
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import Rows
from haulage_tariffs.heating_values.projection import project_heating_values
from haulage_tariffs.tables import facts, statuses, variation_events, versions


def project(logged: LoggedEvent, rows: Rows) -> None:
    match event := logged.data:
        case SchedulePublished():
            about = (event.name, event.network, event.title, event.first_day, event.last_day)
            rows.add(versions, logged, event.version, *about, event.text)
            _add_status(logged, rows, event.version, event.standing, None)
        case ScheduleDecided():
            _add_status(logged, rows, event.version, event.standing, event.reason)
        case variations.NoticeMessage() | variations.PricesSet():
            by = logged.cause.authid
            rows.add(variation_events, logged, event.TYPE, event.model_dump_json(), by)
        case HeatingValuesChanged():
            project_heating_values(logged, rows, event)
        case YearPriced():
            _add_fact(logged, rows, f"{event.network} {event.year}")
        case variations.QuantitiesNoted():
            _add_fact(logged, rows, f"{event.noted.network} {event.noted.year}")
        case variations.AdjustmentNoted():
            _add_fact(logged, rows, f"{event.noted.arrangement} {event.noted.year}")
        case variations.ArrangementNoted():
            _add_fact(logged, rows, event.noted.name)


def _add_status(
    logged: LoggedEvent, rows: Rows, version: str, status: str, reason: str | None
) -> None:
    received_at = logged.received_at or logged.time
    rows.add(statuses, logged, version, status, logged.cause.authid, reason, received_at)


def _add_fact(logged: LoggedEvent, rows: Rows, subject: str) -> None:
    rows.add(facts, logged, logged.data.TYPE, subject, logged.data.model_dump_json())
