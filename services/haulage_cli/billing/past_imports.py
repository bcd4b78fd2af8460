"""`haulage imports` and `undo`: what has been imported, and taking an import back."""

import sys
from contextlib import redirect_stdout
from datetime import datetime
from itertools import islice
from pathlib import Path
from typing import Annotated

import typer

from haulage_cli.billing.import_report import COUNT_COLUMNS, say_rows, show_report
from haulage_cli.billing.preview import preview, show_largest, show_preview
from haulage_cli.billing.sending import send
from haulage_cli.client import Client, connect
from haulage_cli.terminal.options import (
    AsAtOption,
    DryRunOption,
    NoteOption,
    YesOption,
    parse_import,
)
from haulage_cli.terminal.output import (
    CannotRun,
    Column,
    Format,
    FormatOption,
    say,
    show_json,
    show_rows,
    time_text,
)
from haulage_cli.terminal.save import saving
from haulage_cli.terminal.wording import confirm, confirm_current, counted, show_facts
from haulage_contracts.api.import_report import ImportReport, ReportedRow
from haulage_contracts.api.imports import ImportSummary, RowFate, Undoing
from haulage_contracts.imports import BadRow
from haulage_files.imports.bad_rows import as_csv
from haulage_files.imports.kinds import service_of
from haulage_files.imports.undo import AccountUndo, Undo

_TABLE_ROWS = 30
_LISTED_A_PAGE = 200
_COLUMNS = [
    *map(Column, ("id", "recorded_at", "kind", "file", "by", "state")),
    Column("rows", numeric=True),
    *COUNT_COLUMNS,
    *(Column(name, optional=True) for name in ("undoes", "undone_by", "note")),
]
_ROW_COLUMNS = [
    Column("line", numeric=True),
    Column("fate"),
    Column("account", optional=True),
    Column("record", optional=True),
    Column("reason"),
]


def imports(
    id: Annotated[
        str | None, typer.Argument(parser=parse_import, metavar="[ID]", help="Show this one.")
    ] = None,
    fate: Annotated[RowFate | None, typer.Option(help="With an id, only these rows.")] = None,
    bad_rows: Annotated[
        Path | None, typer.Option(metavar="FILE", help="With an id, save its rejected rows here.")
    ] = None,
    limit: Annotated[
        int | None, typer.Option(min=1, help=f"At most this many. A table shows {_TABLE_ROWS}.")
    ] = None,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """List imports and uploads, newest first, or show every row of one that needs a look."""
    if not id and (fate or bad_rows):
        raise CannotRun("--fate and --bad-rows are about one import, so give its id.")
    client = connect()
    if id:
        report = client.get(f"/imports/{id}", ImportReport, as_at=as_at)
        _show_one(client, report, fate, limit, as_at, format)
        if bad_rows:
            _save_bad_rows(client, report, bad_rows)
        return
    limit = limit or (_TABLE_ROWS if format == Format.table else None)
    a_page = min((limit or _LISTED_A_PAGE) + 1, _LISTED_A_PAGE)
    found = client.items("/imports", ImportSummary, limit=a_page, as_at=as_at)
    rows = (dict(each) | dict(each.counts) for each in islice(found, limit))
    show_rows(rows, _COLUMNS, format, empty="Nothing has been imported.")
    if format == Format.table and next(found, None):
        say(f"These are the latest {limit:,}. Use --limit or --format csv for more.")


def _show_one(
    client: Client,
    report: ImportReport,
    fate: RowFate | None,
    limit: int | None,
    as_at: datetime | None,
    format: Format,
) -> None:
    path = f"/imports/{report.id}/rows"
    rows = map(dict, islice(client.items(path, ReportedRow, fate=fate, as_at=as_at), limit))
    if format == Format.json:
        show_json(report.model_dump(mode="json") | {"rows_to_look_at": list(rows)})
        return
    if format == Format.table:
        facts = {
            "Import": f"{report.id}: {_described(report)}, {report.state}",
            "Sent": time_text(report.recorded_at) + (f" by {report.by}" if report.by else ""),
            "Note": report.note,
            "Undone by": report.undone_by,
            "Notices": "\n".join(report.notices),
        }
        show_facts(facts)
        show_report(report, format)
    show_rows(rows, _ROW_COLUMNS, format, empty="No row needs a look.")


def _save_bad_rows(client: Client, report: ImportReport, target: Path) -> None:
    if not (rows := list(client.items(f"/metering/imports/{report.id}/bad-rows", BadRow))):
        say("No rejected row was recorded, so nothing was saved.")
        return
    with saving(target) as file:
        file.write(as_csv(report.header, rows))


def undo(
    id: Annotated[
        str, typer.Argument(parser=parse_import, metavar="ID", help="As `imports` lists it.")
    ],
    note: NoteOption = None,
    dry_run: DryRunOption = False,
    yes: YesOption = False,
    format: FormatOption = Format.table,
) -> None:
    """Take an import back: withdraw every record that it made, so that what it replaced returns."""
    client = connect()
    client.catch_up()
    undone = client.get(f"/metering/imports/{id}", ImportSummary)
    undoing: Undo | AccountUndo
    if service_of(undone.kind) in ("billing", "tariffs"):
        undoing = AccountUndo(client.get(f"/imports/{id}", ImportReport), note)
    else:
        undoing = Undo(undone, client.items(f"/metering/imports/{id}/undoing", Undoing), note)
    if not undoing.records:
        say(f"There is nothing to undo. {undoing.why_empty}")
        raise typer.Exit(1 if undone.kind == "indices" else 0)
    say(f"Undoing {id} ({_described(undone)}) withdraws {counted(undoing.records, 'record')}.")
    found = None
    if isinstance(undoing, AccountUndo):
        say(undoing.effect)
    elif undoing.has_shippers:
        say("Shippers' charges for its months and later may be rebilled. They have no preview.")
    else:
        found = preview(client, undoing.envelopes())
        with redirect_stdout(sys.stdout if dry_run else sys.stderr):
            show_preview(found, format if dry_run else Format.table)
            if format == Format.table:
                show_largest(found)
    if dry_run:
        say("This was a dry run. Nothing was changed.")
        return
    question = "Go ahead and undo it?"
    with redirect_stdout(sys.stderr):
        if found:
            confirm_current(
                question, yes, found, lambda: preview(client, undoing.envelopes()), show_preview
            )
        else:
            confirm(question, yes)
    report = send(client, undoing)
    say_rows(client, report, undoing.place)
    show_report(report, format)
    extent = "not " if report.counts.rejected == len(undoing) else "partly "
    say(f"Import {id} is {extent if report.counts.rejected else ''}undone.")
    if report.counts.rejected:
        raise typer.Exit(1)


def _described(summary: ImportSummary) -> str:
    if summary.undoes:
        return f"the undoing of {summary.undoes}"
    kind = f" of {summary.kind}" if summary.kind else ""
    return counted(summary.rows, "row") + kind + (f" from {summary.file}" if summary.file else "")
