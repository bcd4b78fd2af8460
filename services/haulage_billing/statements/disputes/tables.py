"""The table of disputes, and its fold."""

from sqlalchemy import Column, Date, Index, Integer, Text

from haulage_billing.tables import TABLES, Key
from haulage_contracts import disputes as events
from haulage_contracts.imports import import_of
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import Rows, history_table

# Each event adds a revision and ends the one before, so a dispute's rows are its history.
disputes = history_table(
    "disputes",
    TABLES,
    Column("number", Key, primary_key=True),
    Column("revision", Integer, primary_key=True),
    Column("serial", Integer, nullable=False, index=True),
    Column("retailer", Key),
    Column("network", Key),
    Column("invoice", Key, nullable=False),
    Column("transaction_id", Key, nullable=False),
    Column("state", Key, nullable=False),
    Column("resolved_on", Date),
    Column("step", Text, nullable=False),
    Column("authid", Text),
    Column("note", Text),
    Column("import_id", Key),
    Column("body", Text, nullable=False),
    Index("disputes_by_line", "invoice", "transaction_id"),
)

_STEPS = {
    events.DisputeRaised: "raised",
    events.DisputeResolved: "resolved",
    events.DisputeReopened: "reopened",
    events.DisputeWithdrawn: "withdrawn",
    events.DisputedLineCancelled: "line-cancelled",
}


def project_disputes(logged: LoggedEvent, rows: Rows) -> None:
    if not isinstance(event := logged.data, events.DisputeEvent):
        return
    dispute, cause = event.dispute, logged.cause
    if dispute.revision > 1:
        rows.end(disputes, logged, dispute.number, dispute.revision - 1)
    rows.add(
        disputes,
        logged,
        *(dispute.number, dispute.revision, int(dispute.number.removeprefix("D-"))),
        dispute.retailer,
        dispute.line and dispute.line.network,
        *(dispute.invoice, dispute.transaction_id, dispute.state),
        dispute.resolution and dispute.resolution.resolved_on,
        *(_STEPS[type(event)], cause.authid, event.note, import_of(cause.originsource)),
        dispute.model_dump_json(exclude_none=True),
    )
