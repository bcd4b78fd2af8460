"""`haulage classify`: each point's tariff class, and the criterion that decides it."""

from pathlib import Path
from typing import Annotated

import typer

from haulage_cli.billing.quote import EncodingOption, ScheduleOption, Worksheet
from haulage_cli.terminal.output import Column, Format, FormatOption
from haulage_files.exports.safe_csv import REASON


def classify(
    file: Annotated[Path, typer.Argument(help="CSV, TSV or xlsx of points and their facts.")],
    schedule: ScheduleOption = None,
    format: FormatOption = Format.table,
    encoding: EncodingOption = None,
) -> None:
    """Assign each point a tariff class, or check the one it states. Needs no running stack."""
    from haulage_files.imports.quotes import FACTS, assignment_of
    from haulage_files.tables.table import Table

    sheet = Worksheet(Table(file, FACTS, encoding=encoding), schedule)
    rows = (
        (record, assignment._asdict() if assignment else {REASON: reason})
        for record, assignment, reason in sheet.answers(assignment_of)
    )
    sheet.show(rows, [Column("tariff_class"), Column("criterion")], format)
    sheet.finish("classified")
