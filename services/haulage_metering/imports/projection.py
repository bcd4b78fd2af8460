"""Folds what is known of imports into rows."""

from haulage_contracts.imports import BadRowsReported, ImportDescribed, import_of, line_of
from haulage_metering.imports.tables import bad_rows, descriptions, remarks, sizes
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import Rows


def project_imports(logged: LoggedEvent, rows: Rows) -> None:
    event = logged.data
    if type(event) is ImportDescribed:
        about = event.import_id, logged.cause.authid, event.undoes
        rows.add(descriptions, logged, *about, event.model_dump_json())
    elif type(event) is BadRowsReported:
        for row in event.rows:
            rows.add(bad_rows, logged, event.import_id, row.line, row.model_dump_json())
    elif import_id := import_of(logged.cause.originsource):
        _add_row(logged, rows, import_id)


def _add_row(logged: LoggedEvent, rows: Rows, import_id: str) -> None:
    event = logged.data
    outcome, reason = event.outcome
    if outcome == "forwarded" or not (logged.place and logged.place.is_in_inbox):
        return
    rows.count(sizes, logged, (import_id,), 1)
    if reason and (line := line_of(logged.cause.originid)) is not None:
        account, record = getattr(event, "account", None), getattr(event, "record", None)
        fate = outcome if outcome in ("held", "rejected") else getattr(event, "fate", None)
        rows.add(remarks, logged, import_id, line, account, record, fate or "warning", reason)
