"""`haulage import`: publishes a file, waits until it is billed, and says what became of it."""

from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, get_args
from uuid import uuid4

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
from haulage_contracts.api.preview import Preview
from haulage_contracts.envelope import Envelope, Message, enclose

if TYPE_CHECKING:
    from haulage_files.imports.rows import Import

Kind = Literal["points", "reads", "orders", "flows", "assignments", "volumes", "indices"]

_ROWS_A_REQUEST = 2500
_ROWS_SAID = 20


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
) -> None:
    """Send a file's rows, and wait until they are billed. Exits with 1 if any was rejected."""
    if dry_run and kind not in ("points", "reads", "orders"):
        raise CannotRun(f"--dry-run is for points, reads and orders, and not for {kind}.")
    rows, client = _open_or_suggest(kind, file, encoding), connect()
    if bad_rows and bad_rows.exists() and bad_rows.samefile(file):
        raise typer.BadParameter("that is the file being imported", param_hint="--bad-rows")
    for reason in rows.passed_over:
        say(f"Passed over: {reason}")
    if rows.ignored:
        say(f"These columns are not used: {', '.join(rows.ignored)}.")
    source = f"/haulage/import/{uuid4().hex}"
    bad = _BadRows(rows, keep=bad_rows is not None)
    if dry_run:
        _rehearse(preview(client, _envelopes(rows, source, bad)), bad, bad_rows, format)
        return
    _send(client, rows, _envelopes(rows, source, bad))
    client.catch_up("Billing")

    service = "passthrough" if kind == "indices" else "metering"
    counts = client.get(f"/{service}/outcomes/counts", OutcomeCounts, source=source)
    unpriced = client.get("/billing/outcomes/counts", OutcomeCounts, source=source).held
    unpriced = min(unpriced, counts.accepted)
    result = {
        "accepted": counts.accepted - unpriced,
        "duplicate": counts.duplicate,
        "held": counts.held + unpriced,
        "rejected": counts.rejected + bad.count,
    }
    if counts.rejected:
        for each in _outcomes(client, service, source, outcome="rejected"):
            bad.add(int(each.id), each.reason or "")
    bad.finish(bad_rows)
    _say_remarks(client, rows, source, service)
    if format == Format.json:
        show_json(result)
    else:
        show_rows([result], [Column(name, numeric=True) for name in result], format)
    if result["rejected"]:
        raise typer.Exit(1)


def _open(kind: Kind, file: Path, encoding: str | None) -> "Import":
    if kind == "indices":
        from haulage_files.imports.indices import open_indices

        return open_indices(file, encoding=encoding)
    from haulage_files.imports.rows import open_import

    return open_import(kind, file, encoding=encoding)


def _open_or_suggest(kind: Kind, file: Path, encoding: str | None) -> "Import":
    from haulage_files import FileError

    try:
        return _open(kind, file, encoding)
    except FileError as error:
        # Only a plain file can be read twice.
        for other in get_args(Kind) if file.is_file() else ():
            with suppress(FileError):
                _open(other, file, encoding)
                raise CannotRun(f"{error}\nDid you mean `haulage import {other}`?") from None
        raise


class _BadRows:
    """Says the first few. The reasons are kept only if they are to be saved."""

    def __init__(self, rows: "Import", keep: bool) -> None:
        self._rows, self._keep = rows, keep
        self._reasons: dict[int, str] = {}
        self.count = 0

    def add(self, line: int, reason: str) -> None:
        self.count += 1
        if self.count <= _ROWS_SAID:
            say(f"Rejected: {self._rows.place(line)}: {reason}")
        if self._keep:
            self._reasons[line] = reason

    def finish(self, target: Path | None) -> None:
        if target and self._reasons:
            self._rows.save(self._reasons, target)
            say(f"The rejected rows are in {target}.")
        elif self.count > _ROWS_SAID:
            say(f"{self.count - _ROWS_SAID:,} more were rejected. --bad-rows FILE saves them all.")


def _envelopes(rows: "Import", source: str, bad: _BadRows) -> Iterator[Envelope[Message]]:
    from haulage_files.imports.rows import BadRow

    for row in rows:
        if isinstance(row, BadRow):
            bad.add(row.line, f"{row.column}: {row.reason}" if row.column else row.reason)
        else:
            yield enclose(row.message, source, str(row.line))


def _rehearse(found: Preview, bad: _BadRows, bad_rows: Path | None, format: Format) -> None:
    for each in found.rejections:
        bad.add(int(each.id), each.reason)
    bad.finish(bad_rows)
    counts = found.outcomes.model_copy(update={"rejected": bad.count})
    show_preview(found.model_copy(update={"outcomes": counts}), format)
    said = ", ".join(f"{count:,} {outcome}" for outcome, count in counts)
    say(f"This was a dry run, and nothing was sent. The rows would be: {said}.")
    if bad.count:
        raise typer.Exit(1)


def _send(client: Client, rows: "Import", envelopes: Iterator[Envelope[Message]]) -> None:
    """One request at a time, to keep the file's order, while the next is being read."""
    sending: Future[None] | None = None
    with ThreadPoolExecutor(1) as sender, progress("Sending") as tell:
        while True:
            batch = list(islice(envelopes, _ROWS_A_REQUEST))
            if sending:
                sending.result()
            if not batch:
                return
            sending = sender.submit(client.submit, batch)
            tell(int(rows.progress * 1000), 1000)


def _outcomes(
    client: Client, service: str, source: str, **query: object
) -> Iterator[SubmissionOutcome]:
    return client.items(f"/{service}/outcomes", SubmissionOutcome, source=source, **query)


def _say_remarks(client: Client, rows: "Import", source: str, service: str) -> None:
    """Why rows were held, and the warnings on those that were accepted."""
    for name, outcome in ((service, "held"), ("billing", "held"), (service, "accepted")):
        query = {"outcome": outcome, "with_reason": True, "limit": _ROWS_SAID + 1}
        found = list(islice(_outcomes(client, name, source, **query), _ROWS_SAID + 1))
        for each in sorted(found[:_ROWS_SAID], key=lambda each: int(each.id)):
            label = "Held" if outcome == "held" else "Warning"
            say(f"{label}: {rows.place(int(each.id))}: {each.reason}")
        if len(found) > _ROWS_SAID:
            say(f"There are more: haulage outcomes --source {source} --outcome {outcome}")
