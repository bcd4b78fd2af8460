"""Folds metering events into rows."""

from haulage_contracts.submissions import PointSubmitted
from haulage_contracts.usage import Recorded
from haulage_metering.points.records import body_of, cover_of, record_of
from haulage_metering.tables import coverage, records
from haulage_metering.transmission.projection import project_shippers
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import Rows


def project(logged: LoggedEvent, rows: Rows) -> None:
    event = logged.data
    if not isinstance(event, Recorded):
        project_shippers(logged, rows)
        return
    mirn, sent = event.account, event.submission
    *columns, body, _ = record_of(sent, event.record, event.calculated_at)
    numbers = [usage.number for usage in event.added] + [hold.number for hold in event.held]
    customer = sent.standing.customer if type(sent) is PointSubmitted else None
    rows.add(
        records,
        logged,
        *columns,
        body or body_of(sent),
        max(numbers, default=0),
        customer and customer.casefold(),
        logged.cause.authid or logged.cause.originsource,
        event.warning,
    )
    for usage in event.added:
        rows.add(
            coverage, logged, mirn, *cover_of(usage), None, usage.order and usage.order.service
        )
    for hold in event.held:
        rows.add(coverage, logged, mirn, *cover_of(hold), hold.reason, None)
    for number in (*event.withdrawn, *event.cleared):
        rows.end(coverage, logged, mirn, number)
