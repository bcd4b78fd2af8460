"""Folds the rows of parties and of market codes."""

from sqlalchemy import Column, Integer, Text

from haulage_billing.tables import TABLES
from haulage_contracts.imports import import_of
from haulage_contracts.parties import MarketCodeRecorded, PartyRecorded, PartyRecordsWithdrawn
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import Rows, history_table

# A withdrawal ends the row.
party_records = history_table(
    "party_records",
    TABLES,
    Column("record", Integer, primary_key=True),
    Column("type", Text, nullable=False),
    Column("import_id", Text),
    Column("body", Text, nullable=False),
)


def project_parties(logged: LoggedEvent, rows: Rows) -> None:
    match event := logged.data:
        case PartyRecorded() | MarketCodeRecorded():
            about = event.record, event.fact.TYPE, import_of(logged.cause.originsource)
            rows.add(party_records, logged, *about, event.fact.model_dump_json(exclude_none=True))
        case PartyRecordsWithdrawn():
            for record in event.records:
                rows.end(party_records, logged, record)
