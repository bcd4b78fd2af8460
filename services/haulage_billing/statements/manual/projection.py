"""Folds manual charges into rows."""

from sqlalchemy import Column, Index, Integer, Text

from haulage_billing.tables import TABLES, Key
from haulage_contracts.imports import import_of
from haulage_contracts.manual_charges import ManualChargeRecorded, ManualChargeWithdrawn
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import Rows, history_table

# A withdrawal ends the row.
manual_charges = history_table(
    "manual_charges",
    TABLES,
    Column("usage", Integer, primary_key=True),
    Column("account", Key, nullable=False),
    Column("network", Key, nullable=False),
    Column("retailer", Key, nullable=False),
    Column("reference", Key, nullable=False, doc="In lower case."),
    Column("import_id", Text),
    Column("by", Text),
    Column("body", Text, nullable=False),
    Index("manual_charges_by_reference", "reference"),
)


def project_manual_charges(logged: LoggedEvent, rows: Rows) -> None:
    match event := logged.data:
        case ManualChargeRecorded(charge=charge):
            rows.add(
                manual_charges,
                logged,
                event.added[0].number,
                event.account,
                charge.network,
                charge.retailer,
                charge.reference.casefold(),
                import_of(logged.cause.originsource),
                logged.cause.authid or logged.cause.originsource,
                charge.model_dump_json(exclude={"restore"}, exclude_none=True),
            )
        case ManualChargeWithdrawn():
            rows.end(manual_charges, logged, *event.withdrawn)
