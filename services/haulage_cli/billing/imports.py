"""`haulage import`: publishes a file, waits until it is billed, and says what became of it."""

from concurrent.futures import Future, ThreadPoolExecutor
from itertools import groupby, islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from haulage_cli.billing.preview import preview, show_preview
from haulage_cli.billing.quote import EncodingOption
from haulage_cli.client import Client, connect
from haulage_cli.terminal.output import (
    CannotRun,
    Column,
    Format,
    FormatOption,
    say,
    show_json,
    show_rows,
)
from haulage_cli.terminal.progress import progress
from haulage_contracts.api.outcomes import OutcomeCounts, SubmissionOutcome
from haulage_files.imports.kinds import KINDS, Kind
from haulage_files.imports.report import Fate, counts_of, fates_of, remarked_on

if TYPE_CHECKING:
    from haulage_files.imports.pipeline import Pipeline

_ROWS_SAID = 20
_LABELS = {"rejected": "Rejected", "held": "Held", "accepted": "Warning"}


def import_file(
    kind: Annotated[Kind, typer.Argument(help="What the file holds.")],
    file: Annotated[Path, typer.Argument(help="CSV, TSV, xlsx, or one of AEMO's files.")],
    bad_rows: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Save rejected rows here, to mend and import again."),
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what would be billed, and send nothing.")
    ] = False,
    format: FormatOption = Format.table,
    encoding: EncodingOption = None,
    to_is_read_date: Annotated[
        bool, typer.Option("--to-is-read-date", help="Each read ends on the day before its `to`.")
    ] = False,
) -> None:
    """Send a file's rows, and wait until they are billed. Exits with 1 if any was rejected."""
    if dry_run and KINDS[kind].accounts != "points":
        raise CannotRun(f"--dry-run is for points, reads and orders, and not for {kind}.")
    pipeline, client = _open(kind, file, encoding, to_is_read_date), connect()
    if bad_rows and bad_rows.exists() and bad_rows.samefile(file):
        raise typer.BadParameter("that is the file being imported", param_hint="--bad-rows")
    for notice in pipeline.notices:
        say(notice)
    counts = (_rehearse if dry_run else _import)(client, pipeline, bad_rows, format)
    if counts.rejected:
        raise typer.Exit(1)


def _open(kind: Kind, file: Path, encoding: str | None, to_is_read_date: bool) -> "Pipeline":
    from haulage_files.imports.pipeline import Pipeline, WrongKind

    try:
        return Pipeline(kind, file, encoding=encoding, to_is_read_date=to_is_read_date)
    except WrongKind as error:
        raise CannotRun(f"{error}\nDid you mean `haulage import {error.likely}`?") from None


def _rehearse(
    client: Client, pipeline: "Pipeline", bad_rows: Path | None, format: Format
) -> OutcomeCounts:
    found = preview(client, pipeline.envelopes())
    rejected = pipeline.unreadable | {int(each.id): each.reason for each in found.rejections}
    _say_fates(pipeline, fates_of(rejected, ()), bad_rows)
    counts = found.outcomes.model_copy(update={"rejected": len(rejected)})
    show_preview(found.model_copy(update={"outcomes": counts}), format)
    said = ", ".join(f"{count:,} {outcome}" for outcome, count in counts)
    say(f"This was a dry run, and nothing was sent. The rows would be: {said}.")
    return counts


def _import(
    client: Client, pipeline: "Pipeline", bad_rows: Path | None, format: Format
) -> OutcomeCounts:
    _send(client, pipeline)
    client.catch_up("Billing")
    service, source = pipeline.treatment.service, pipeline.source
    decided, billed = (
        client.get(f"/{name}/outcomes/counts", OutcomeCounts, source=source)
        for name in (service, "billing")
    )
    outcomes: list[SubmissionOutcome] = []
    for name, outcome in remarked_on(service):
        query = {"source": source, "outcome": outcome, "with_reason": True}
        found = client.items(f"/{name}/outcomes", SubmissionOutcome, **query)
        outcomes += found if outcome == "rejected" else islice(found, _ROWS_SAID + 1)
    _say_fates(pipeline, fates_of(pipeline.unreadable, outcomes), bad_rows)
    counts = counts_of(decided, billed, len(pipeline.unreadable))
    if format == Format.json:
        show_json(dict(counts))
    else:
        show_rows([dict(counts)], [Column(name, numeric=True) for name, _ in counts], format)
    return counts


def _send(client: Client, pipeline: "Pipeline") -> None:
    """Sends one batch while the next is being read."""
    sending: Future[None] | None = None
    with ThreadPoolExecutor(1) as sender, progress("Sending") as tell:
        for batch in pipeline.batches():
            if sending:
                sending.result()
            sending = sender.submit(client.submit, batch)
            tell(int(pipeline.rows.progress * 1000), 1000)
        if sending:
            sending.result()


def _say_fates(pipeline: "Pipeline", fates: list[Fate], bad_rows: Path | None) -> None:
    """Names the first few rows of each outcome, and saves the rejected rows if asked to."""
    for outcome, group in groupby(fates, lambda fate: fate.outcome):
        rows = list(group)
        for fate in rows[:_ROWS_SAID]:
            say(f"{_LABELS[outcome]}: {pipeline.rows.place(fate.line)}: {fate.reason}")
        if outcome == "rejected" and bad_rows:
            pipeline.rows.save({fate.line: fate.reason or "" for fate in rows}, bad_rows)
            say(f"The rejected rows are in {bad_rows}.")
        elif outcome == "rejected" and (more := len(rows[_ROWS_SAID:])):
            say(f"{more:,} more were rejected. --bad-rows FILE saves them all.")
        elif rows[_ROWS_SAID:]:
            say(f"There are more: haulage outcomes --source {pipeline.source} --outcome {outcome}")
