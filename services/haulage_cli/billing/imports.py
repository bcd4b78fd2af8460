"""`haulage import`: publishes a file, waits until it is billed, and says what became of it."""

import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from haulage_cli.billing.import_report import say_rows, show_report
from haulage_cli.billing.manual_charges import show_totals
from haulage_cli.billing.preview import ROWS_SAID, preview, show_preview
from haulage_cli.billing.quote import EncodingOption
from haulage_cli.billing.sending import send
from haulage_cli.client import Client, Forbidden, Unavailable, connect
from haulage_cli.receivables.payments import show_payment_totals
from haulage_cli.terminal.options import NoteOption, YesOption
from haulage_cli.terminal.output import CannotRun, Format, FormatOption, say
from haulage_cli.terminal.wording import confirm, confirm_current, counted, will_ask
from haulage_contracts.api.answers import Page
from haulage_contracts.api.billing import Bill
from haulage_contracts.api.preview import Preview
from haulage_contracts.api.tariffs import DailyHeatingValue
from haulage_contracts.flows import FLOWS_NETWORK
from haulage_files.imports.kinds import KINDS, Kind

if TYPE_CHECKING:
    from haulage_files.imports.pipeline import Pipeline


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
    restore: Annotated[
        bool,
        typer.Option("--restore", help="Put back rows that were replaced, refused or withdrawn."),
    ] = False,
    note: NoteOption = None,
    yes: YesOption = False,
    format: FormatOption = Format.table,
    encoding: EncodingOption = None,
    to_is_read_date: Annotated[
        bool, typer.Option("--to-is-read-date", help="Each read ends on the day before its `to`.")
    ] = False,
) -> None:
    """Send a file's rows, and wait until they are billed. Exits with 1 if any was rejected."""
    is_billings = KINDS[kind].service == "billing"
    if dry_run and KINDS[kind].accounts != "points" and not is_billings:
        raise CannotRun(f"--dry-run is not for {kind}, whose effect cannot be known beforehand.")
    if restore and kind == "indices":
        raise CannotRun(f"--restore is not for {kind}. Send them with a later calculated_at.")
    from haulage_files.imports.pipeline import Pipeline, WrongKind

    try:
        pipeline = Pipeline(
            kind,
            file,
            encoding=encoding,
            to_is_read_date=to_is_read_date,
            restore=restore,
            note=note,
        )
    except WrongKind as error:
        raise CannotRun(f"{error}\nDid you mean `haulage import {error.likely}`?") from None
    client = connect()
    if bad_rows and bad_rows.exists() and bad_rows.samefile(file):
        raise typer.BadParameter("that is the file being imported", param_hint="--bad-rows")
    for notice in pipeline.notices:
        say(notice)
    if dry_run and is_billings:
        _read_through(client, pipeline, format)
    elif dry_run:
        _rehearse(client, pipeline, format)
    else:
        if will_ask(yes) and (question := _question_about(client, pipeline)):
            confirm(question, yes)
        report = send(client, pipeline)
        say_rows(client, report, pipeline.place)
        show_report(report, format)
    if pipeline.rejected:
        if bad_rows:
            pipeline.rows.save(pipeline.rejected, bad_rows)
            say(f"The rejected rows are in {bad_rows}.")
        raise typer.Exit(1)


def _rehearse(client: Client, pipeline: "Pipeline", format: Format) -> None:
    found, rejected = preview(client, pipeline.envelopes()), pipeline.rejected
    rejected |= {int(each.id): each.reason for each in found.rejections}
    _say_rejected(pipeline)
    counts = found.outcomes.model_copy(update={"rejected": len(rejected)})
    show_preview(found.model_copy(update={"outcomes": counts}), format)
    said = ", ".join(f"{count:,} {outcome.replace('_', ' ')}" for outcome, count in counts)
    say(f"This was a dry run, and nothing was sent. The rows would be: {said}.")


def _read_through(client: Client, pipeline: "Pipeline", format: Format) -> None:
    """Billing has no preview of its own kinds, so this tells only what the file says."""
    if pipeline.kind == "charges":
        show_totals(client, pipeline.envelopes(), format)
    elif pipeline.kind == "payments":
        show_payment_totals(pipeline.envelopes(), format)
    readable = sum(1 for _ in pipeline.envelopes())
    _say_rejected(pipeline)
    say(
        f"This was a dry run, and nothing was sent. {counted(readable, 'row')} could be read, "
        "and billing would still check each."
    )


def _say_rejected(pipeline: "Pipeline") -> None:
    rejected = pipeline.rejected
    for line in sorted(rejected)[:ROWS_SAID]:
        say(f"Rejected: {pipeline.place(line)}: {rejected[line]}")
    if len(rejected) > ROWS_SAID:
        say(f"{len(rejected) - ROWS_SAID:,} more were rejected. --bad-rows FILE saves them all.")


def _question_about(client: Client, pipeline: "Pipeline") -> str | None:
    """Shows what the file would reverse, pay or charge by hand. Returns what is left to ask."""
    from haulage_files.imports.heating_values import revisions_among

    try:
        if pipeline.kind == "charges":
            with redirect_stdout(sys.stderr):
                rows = show_totals(client, pipeline.envelopes())
            return f"Post {counted(rows, 'manual charge')}?" if rows else None
        if pipeline.kind == "payments":
            with redirect_stdout(sys.stderr):
                rows = show_payment_totals(pipeline.envelopes())
            return f"Record {counted(rows, 'payment')}?" if rows else None
        if pipeline.kind == "heating-values":
            known = client.items("/tariffs/heating-values", DailyHeatingValue)
            count = revisions_among(pipeline.envelopes(), known)
            return (
                f"Revise {counted(count, 'value')}, and rebill what used them?" if count else None
            )
        if pipeline.treatment.accounts == "points":
            _ask_about_points(client, pipeline)
        if pipeline.treatment.accounts == "shippers":
            return _question_about_shippers(client, pipeline)
    except (Forbidden, Unavailable) as error:
        say(f"What it would reverse cannot be worked out: {error}")
        return "Send it anyway?"
    return None


def _ask_about_points(client: Client, pipeline: "Pipeline") -> None:
    def work_out() -> Preview:
        return preview(client, pipeline.envelopes())

    def question(found: Preview) -> str:
        reversals = found.total.charges_reversed
        return f"Send it, and reverse {counted(reversals, 'charge')}?" if reversals else "Send it?"

    found = work_out()
    if found.total.charges_reversed or found.left_out:
        with redirect_stdout(sys.stderr):  # Standard output is kept for the result.
            show_preview(found)
            confirm_current(question, False, found, work_out, show_preview)


def _question_about_shippers(client: Client, pipeline: "Pipeline") -> str | None:
    if (day := pipeline.first_shipper_day()) is None:
        return None
    client.catch_up()
    query = {"network": FLOWS_NETWORK, "first_day": day, "limit": 1}
    if not client.get("/billing/bills", Page[Bill], **query).items:
        return None
    say(f"Shippers have been charged for {day} or later. Any charge that changes is rebilled.")
    return "Send it?"
