"""`haulage history`."""

from contextlib import suppress
from typing import Annotated, Any

import typer

from haulage_cli.client import Forbidden, NotFound, connect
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
    if len(account) == 10 and account.isascii() and account.isalnum():
        with suppress(NotFound, Forbidden):  # A retailer sees only its own entries.
            records = client.items(f"/metering/points/{account}/records", PointRecord, as_at=as_at)
            rows += map(_record, records)
    entries = client.items(f"/billing/accounts/{account}/entries", LedgerEntry, as_at=as_at)
    rows += map(_entry, entries)
    if not rows:
        raise CannotRun(f"Nothing is recorded for {account}. {why_nothing(as_at, account)}")
    show_rows(sorted(rows, key=lambda row: row["recorded_at"]), _COLUMNS, format)


def _record(record: PointRecord) -> dict[str, Any]:
    held = [f"Held: {hold.reason}" for hold in record.held if hold.cause != "incomplete-month"]
    return {
        **dict(record),
        "what": record.kind,
        "reference": f"record {record.record}",
        "detail": " ".join(filter(None, [record.description, record.warning, *held])),
    }


def _entry(entry: LedgerEntry) -> dict[str, Any]:
    detail = f"{entry.first_day} to {entry.last_day}: {entry.why}"
    return {**dict(entry), "what": entry.entry, "reference": entry.charge, "detail": detail}
