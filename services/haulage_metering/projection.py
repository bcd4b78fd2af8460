"""Folds metering events into rows."""

from haulage_contracts.submissions import PointSubmitted
from haulage_contracts.usage import Recorded
from haulage_metering.estimates.packing import packed
from haulage_metering.heating.projection import project_heating_values
from haulage_metering.imports.projection import project_imports
from haulage_metering.points.records import Receipt, body_of, cover_of, record_of
from haulage_metering.tables import coverage, records
from haulage_metering.transmission.projection import project_shippers
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import Rows


def project(logged: LoggedEvent, rows: Rows) -> None:
    event = logged.data
    project_imports(logged, rows)
    if not isinstance(event, Recorded):
        project_shippers(logged, rows)
        project_heating_values(logged, rows)
        return
    mirn, sent = event.account, event.submission
    receipt = Receipt(logged.received_at or logged.time, *logged.cause[2:4])
    record = record_of(sent, event.record, event.calculated_at, receipt)
    numbers = [usage.number for usage in event.added] + [hold.number for hold in event.held]
    customer = sent.standing.customer if type(sent) is PointSubmitted else None
    rows.add(
        records,
        logged,
        *record[:9],
        record.body or body_of(sent),
        *record[10:16],
        event.rules,
        max(numbers, default=0),
        customer and customer.casefold(),
        sent.standing.hv_zone if type(sent) is PointSubmitted else None,
        logged.cause.authid or logged.cause.originsource,
        event.warning,
    )
    for usage in event.added:
        rows.add(coverage, logged, mirn, *cover_of(usage), None, None, packed(mirn, usage))
    for hold in event.held:
        why = hold.reason, hold.detail
        rows.add(coverage, logged, mirn, *cover_of(hold), *why, packed(mirn, hold))
    for number in (*event.withdrawn, *event.cleared):
        rows.end(coverage, logged, mirn, number)
