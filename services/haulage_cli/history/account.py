"""`haulage history`."""

from contextlib import suppress
from typing import Annotated, Any

import typer

from haulage_cli.billing.records import records_of
from haulage_cli.client import Forbidden, connect
from haulage_cli.terminal.options import AsAtOption, parse_account
from haulage_cli.terminal.output import CannotRun, Column, Format, FormatOption, show_rows
from haulage_cli.terminal.wording import why_nothing
from haulage_contracts.api.billing import LedgerEntry
from haulage_contracts.api.metering import PointRecord

_COLUMNS = (
    Column("recorded_at"),
    Column("what"),
    Column("reference"),
    Column("amount", numeric=True),
    Column("by"),
    Column("detail"),
    Column("state", optional=True),
    Column("import", optional=True),
)


def history(
    account: Annotated[
        str, typer.Argument(metavar="MIRN_OR_SHIPPER", parser=parse_account, help="Whose story.")
    ],
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Tell a point's or a shipper's whole story: what changed, when, and why."""
    client = connect()
    rows: list[dict[str, Any]] = []
    with suppress(Forbidden):  # A retailer sees only its own entries.
        rows += map(_record, records_of(client, account, as_at)[0])
    entries = client.items(f"/billing/accounts/{account}/entries", LedgerEntry, as_at=as_at)
    rows += map(_entry, entries)
    if not rows:
        raise CannotRun(f"Nothing is recorded for {account}. {why_nothing(as_at, account)}")
    show_rows(sorted(rows, key=lambda row: row["recorded_at"]), _COLUMNS, format)


def _record(record: PointRecord) -> dict[str, Any]:
    held = [f"Held: {hold.reason}" for hold in record.held if hold.cause != "incomplete-month"]
    warning = record.warning and f"{record.warning[0].upper()}{record.warning[1:].rstrip('.')}."
    why = f"Now {record.state}: {record.cause}" if record.cause and record.state != "held" else ""
    return {
        **dict(record),
        "what": record.kind,
        "reference": f"record {record.record}",
        "detail": " ".join(filter(None, [record.description, warning, *held, why])),
        "state": None if record.state == "in-effect" else record.state,
        "import": record.import_id,
    }


def _entry(entry: LedgerEntry) -> dict[str, Any]:
    detail = f"{entry.first_day} to {entry.last_day}: {entry.why}"
    return {**dict(entry), "what": entry.entry, "reference": entry.charge, "detail": detail}
