"""`haulage claim assess`: tests a claim in a file, with no stack running."""

from pathlib import Path
from typing import Annotated

import typer
from pydantic import ValidationError

from haulage_cli.terminal.output import (
    CannotRun,
    Column,
    Format,
    FormatOption,
    show_json,
    show_rows,
)
from haulage_cli.variation.files import ArrangementOption, arrangement_for, explained
from haulage_contracts.claims import Assessment, ClaimNotice
from haulage_contracts.mistakes import describe
from haulage_files.tables.dates import parse_day
from haulage_files.tables.delimited import read_text
from haulage_files.tables.numbers import Notation, parse_number

MAX_CLAIM_BYTES = 200_000

_DAYS = ("occurred", "notified", "announced", "effective", "final_notice")
_MONEY = ("amount", "recovered", "smoothed_revenue", "at_event", "at_final_decision")
_FINDINGS = [Column(key) for key in ("test", "result", "detail", "clause")]
_CHECKLIST = [Column(key) for key in ("factor", "question", "clause")]

ClaimFile = Annotated[Path, typer.Argument(metavar="FILE", help="A claim, in YAML or JSON.")]


def assess(
    file: ClaimFile, arrangement: ArrangementOption = None, format: FormatOption = Format.table
) -> None:
    """Test a claim against its arrangement, with no stack. Exits 1 if it is barred."""
    from haulage_regulation.claims import assessment

    notice = read_notice(file)
    with explained(file):
        found = assessment.assess(arrangement_for(notice.arrangement, arrangement), notice)
    if format == Format.json:
        show_json(found.model_dump())
    else:
        show_assessment(notice, found, format)
    if not found.eligible:
        raise typer.Exit(1)


def show_assessment(notice: ClaimNotice, found: Assessment, format: Format) -> None:
    verdict = "eligible" if found.eligible else f"barred ({', '.join(found.reasons)})"
    title = f"{notice.event} under {notice.arrangement}: {verdict}"
    show_rows(map(dict, found.findings), _FINDINGS, format, title=title)
    if format == Format.table and found.checklist:
        show_rows(map(dict, found.checklist), _CHECKLIST, format, title="For the regulator")


def read_notice(file: Path) -> ClaimNotice:
    from haulage_rating.errors import ScheduleError
    from haulage_rating.schedule.document import Document

    with explained(file):
        document = Document(read_text(file, MAX_CLAIM_BYTES), file.name)
        if document.duplicates:
            raise ScheduleError(file.name, document.duplicates)
    try:
        return ClaimNotice.model_validate(_as_people_write(document.content, file.name))
    except ValidationError as error:
        # Pydantic also calls a list too short when its only items were refused.
        errors = [e for e in error.errors() if e["type"] != "too_short" or not e["input"]]
        raise CannotRun(f"{file.name}: {describe(errors)}") from None


def _as_people_write(node: object, origin: str, key: str = "") -> object:
    """Accepts `20/05/2011` and `$1,000,000`, and treats a blank value as not given."""
    if isinstance(node, dict):
        return {k: _as_people_write(v, origin, k) for k, v in node.items() if v not in (None, "")}
    if isinstance(node, list):
        return [_as_people_write(item, origin) for item in node]
    try:
        if key in _DAYS:
            return parse_day(str(node))
        if key in _MONEY and "%" not in str(node):
            return parse_number(str(node), Notation())
    except ValueError as error:
        raise CannotRun(f"{origin}: {key}: {error}") from None
    return node
