"""Folds pass-through events into rows."""

from haulage_contracts.claims import ClaimMessage
from haulage_contracts.indices import AdjustmentFixed, ArrangementAdded, IndicesRecorded
from haulage_contracts.pricing import PricingNoted
from haulage_passthrough.tables import (
    adjustments,
    arrangements,
    claim_events,
    index_values,
    pricings,
)
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import Rows


def project(logged: LoggedEvent, rows: Rows) -> None:
    by = logged.cause.authid
    match event := logged.data:
        case ClaimMessage():
            rows.add(claim_events, logged, event.claim, event.TYPE, event.model_dump_json(), by)
        case PricingNoted():
            rows.add(pricings, logged, event.model_dump_json())
        case IndicesRecorded():
            for each in event.values:
                fact = (each.series, each.scope, each.period, each.value)
                rows.add(index_values, logged, *fact, event.source, event.calculated_at, by)
        case ArrangementAdded():
            rows.add(arrangements, logged, event.name, event.text)
        case AdjustmentFixed():
            rows.add(adjustments, logged, event.model_dump_json(), by)
