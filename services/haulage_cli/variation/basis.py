"""The options by which a live notice or proposal adds to the figures that Haulage has."""

from pathlib import Path
from typing import Annotated

import typer

from haulage_cli.variation.files import MAX_FILE_BYTES, explained
from haulage_contracts.api.variations import ProposalRequest
from haulage_contracts.variations import Basis

ArrangementArgument = Annotated[str, typer.Argument(help="Such as jgn-2015.")]
YearArgument = Annotated[str, typer.Argument(help="A tariff year, such as 2019-20 or 2014.")]
BasisOption = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="YAML with any of inputs, quantities, moves, tilts, current."
    ),
]
QuantitiesYearOption = Annotated[
    str | None, typer.Option(metavar="YEAR", help="A billed year to use in place of year t-2.")
]


def year_in_path(year: str) -> str:
    return year.replace("/", "-")


def read_basis(
    file: Path | None, quantities: Path | None = None, quantities_year: str | None = None
) -> ProposalRequest:
    from haulage_files.imports.price_tables import read_quantities
    from haulage_files.tables.delimited import read_text
    from haulage_regulation.control.files import BasisFile, load_basis

    found = BasisFile()
    if file:
        with explained(file):
            found = load_basis(read_text(file, MAX_FILE_BYTES), file.name)
    basis = Basis(
        inputs=found.inputs,
        quantities=tuple(read_quantities(quantities)) if quantities else found.quantities,
        quantities_year=quantities_year,
        moves=found.moves,
        current=found.current,
    )
    return ProposalRequest(basis=basis, tilts=found.tilts)
