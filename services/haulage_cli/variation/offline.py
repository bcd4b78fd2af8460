"""`haulage variation check` and `propose`: a notice in a file, with no stack running."""

from pathlib import Path
from typing import Annotated

import typer

from haulage_cli.terminal.output import CannotRun, Format, FormatOption, say
from haulage_cli.variation.files import ArrangementOption, WorkingsOption, explained, save
from haulage_cli.variation.output import show_compliance, show_proposal
from haulage_contracts.notices import Compliance

NoticeArgument = Annotated[
    Path, typer.Argument(metavar="FILE", help="A variation notice, in YAML or JSON.")
]
PricesOption = Annotated[
    Path | None,
    typer.Option(metavar="SPREADSHEET", help="The price table, in place of the notice's own."),
]
QuantitiesOption = Annotated[
    Path | None,
    typer.Option(
        metavar="SPREADSHEET", help="Audited or forecast quantities, to weigh two schedules by."
    ),
]


def check(
    file: NoticeArgument,
    prices: PricesOption = None,
    quantities: QuantitiesOption = None,
    workings: WorkingsOption = None,
    arrangement: ArrangementOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Test a notice against its price control, with no stack. Exits 1 if it does not comply."""
    from haulage_cli.variation.notice_file import Notice

    with explained(file):
        notice = Notice(file, arrangement, prices, quantities)
        test = notice.test(notice.table())
        save_workings(test, workings, notice.sources)
    show_compliance(test, format)
    if not test.compliant:
        raise typer.Exit(1)


def propose(
    file: NoticeArgument,
    prices: PricesOption = None,
    quantities: QuantitiesOption = None,
    output: Annotated[
        Path | None, typer.Option(metavar="OUT.yaml", help="Write the proposed schedule here.")
    ] = None,
    workings: WorkingsOption = None,
    arrangement: ArrangementOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Find prices that use the cap as fully as rounding allows, with no stack."""
    from haulage_cli.variation.notice_file import Notice

    with explained(file):
        notice = Notice(file, arrangement, prices, quantities)
        table, schedule = notice.proposal()
        test = notice.test(table)
        if output and schedule is None:
            raise CannotRun(f"--output writes a schedule, so {file.name} must name the current one")
        if output and schedule:
            save(output, schedule.encode(), notice.sources)
        save_workings(test, workings, [*notice.sources, *filter(None, [output])])
    show_proposal(test, format)
    if schedule and not output:
        say("Give --output to write these prices as a schedule file.")
    if not test.compliant:
        raise typer.Exit(1)


def save_workings(test: Compliance, target: Path | None, sources: list[Path]) -> None:
    if target:
        from haulage_files.exports.workings import compliance_workbook

        save(target, compliance_workbook(test), sources)
