"""Prints what came of an import."""

from collections.abc import Callable

from haulage_cli.billing.preview import ROWS_SAID, say_lost
from haulage_cli.client import Client
from haulage_cli.terminal.output import Column, Format, say, show_json, show_rows
from haulage_cli.terminal.wording import counted
from haulage_contracts.api.answers import Page
from haulage_contracts.api.import_report import FATES, ImportReport, ReportedRow
from haulage_contracts.api.imports import RowFate
from haulage_contracts.api.outcomes import RowCounts
from haulage_files.imports.kinds import ACCOUNT_UNDO

COUNT_COLUMNS = [Column(name, numeric=True) for name in RowCounts.model_fields]
_COLUMNS = [
    *COUNT_COLUMNS,
    Column("reversed", numeric=True, optional=True),
    Column("lost_days", "Days lost", numeric=True, optional=True),
    Column("id"),
]


def say_rows(client: Client, report: ImportReport, place: Callable[[int], str]) -> None:
    """Names the first few rows of each fate."""
    counts = report.counts
    absent: set[RowFate] = {
        fate for fate in FATES if not dict(counts).get(fate.replace("-", "_"), 1)
    }
    for fate in (each for each in FATES if each not in absent):
        path = f"/imports/{report.id}/rows"
        found = client.get(path, Page[ReportedRow], fate=fate, limit=ROWS_SAID)
        # An undo's every row has a remark, which says what it took out.
        label = "undone" if report.undoes and fate == "warning" else fate.replace("-", " ")
        for row in found.items:
            say(f"{label.capitalize()}: {place(row.line)}: {row.reason}")
        if found.next and fate == "rejected":
            more = counts.rejected - len(found.items)
            say(f"{more:,} more were rejected. --bad-rows FILE saves them all.")
        elif found.next:
            say(f"There are more: haulage imports {report.id} --fate {fate}")


def show_report(report: ImportReport, format: Format) -> None:
    money = report.reversed
    if money and money.charges_reversed:
        way_back = f"To take it all back: haulage undo {report.id}"
        if report.kind == ACCOUNT_UNDO:
            way_back = "To post them again, import their file with --restore."
        say(f"It reversed {counted(money.charges_reversed, 'charge')}. {way_back}")
        say_lost(money.lost_days, money.lost, "lost")
    result = {
        **dict(report.counts),
        "reversed": money and money.reversed,
        "lost_days": money and money.lost_days,
        "id": report.id,
    }
    if format == Format.json:
        show_json(result)
    else:
        show_rows([result], _COLUMNS, format)
