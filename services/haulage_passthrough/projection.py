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
from haulage_runtime.events import Entry
from haulage_runtime.store.tables import Rows


def project(entry: Entry, rows: Rows) -> None:
    by = entry.cause.authid
    match event := entry.data:
        case ClaimMessage():
            rows.add(claim_events, entry, event.claim, event.TYPE, event.model_dump_json(), by)
        case PricingNoted():
            rows.add(pricings, entry, event.model_dump_json())
        case IndicesRecorded():
            for each in event.values:
                fact = (each.series, each.scope, each.period, each.value)
                rows.add(index_values, entry, *fact, event.source, event.calculated_at, by)
        case ArrangementAdded():
            rows.add(arrangements, entry, event.name, event.text)
        case AdjustmentFixed():
            rows.add(adjustments, entry, event.model_dump_json(), by)
