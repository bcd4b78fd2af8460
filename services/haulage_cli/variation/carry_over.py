"""`haulage carry-over`: what one access arrangement period hands to the next."""

from pathlib import Path
from typing import Annotated

import typer

from haulage_cli.terminal.output import CannotRun, Format, FormatOption
from haulage_cli.variation.files import (
    MAX_FILE_BYTES,
    ArrangementOption,
    WorkingsOption,
    arrangement_for,
    explained,
    save,
)
from haulage_cli.variation.output import show_figures
from haulage_files.tables.delimited import read_text


def carry_over(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A period's figures, in YAML or JSON.")
    ],
    workings: WorkingsOption = None,
    arrangement: ArrangementOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Work out an efficiency carry-over, or a transmission carry-forward amount, with no stack."""
    from haulage_regulation.control.carry_forward import carry_forward
    from haulage_regulation.control.carry_over import efficiency_carry_over
    from haulage_regulation.control.files import load_carry_over

    with explained(file):
        given = load_carry_over(read_text(file, MAX_FILE_BYTES), file.name)
        rules = arrangement_for(given.arrangement, arrangement)
        if given.efficiency and not given.carry_forward:
            figures = efficiency_carry_over(rules, given.efficiency)
        elif given.carry_forward and not given.efficiency:
            figures = carry_forward(rules, given.carry_forward)
        else:
            raise CannotRun(f"{file.name}: give either efficiency or carry_forward")
        if workings:
            from haulage_files.exports.workings import figures_workbook

            save(workings, figures_workbook(figures), [file])
    show_figures([figure for figure in figures if figure.formula], format, rules.title)
