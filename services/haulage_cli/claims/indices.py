"""`haulage indices`: the figures that claims and price controls draw on."""

from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path
from typing import Annotated

import typer

from haulage_cli.claims.adjustment import app as adjustment_app
from haulage_cli.claims.decisions import parse_figure
from haulage_cli.client import connect
from haulage_cli.terminal.options import AsAtOption
from haulage_cli.terminal.output import (
    CannotRun,
    Column,
    Format,
    FormatOption,
    say,
    show_json,
    show_rows,
)
from haulage_cli.variation.files import explained
from haulage_contracts.api.passthrough import HeatingDegreeDays, RecordedIndex
from haulage_contracts.indices import OBSERVATORY_HILL, IndexValue, RecordIndices

__all__ = ["adjustment_app", "app"]

app = typer.Typer(help="Record and show CPI, weather and the other inputs of a price control.")

_SCOPE = "An arrangement, a CPI base, a weather station or a network."
_ROWS_SAID = 20


@app.command("list")
def list_indices(
    series: Annotated[str | None, typer.Argument(help="One series, such as cpi.")] = None,
    scope: Annotated[str | None, typer.Option(help=_SCOPE)] = None,
    period: Annotated[str | None, typer.Option(help="A period, or its start.")] = None,
    revisions: Annotated[bool, typer.Option("--revisions", help="Earlier values too.")] = False,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """List the values in effect."""
    query = {"series": series, "scope": scope, "period": period, "revisions": revisions}
    found = connect().items("/passthrough/indices", RecordedIndex, **query, as_at=as_at)
    columns = [*map(Column, ("series", "scope", "period")), Column("value", numeric=True)]
    columns += [Column(name, optional=True) for name in ("source", "recorded_at", "by")]
    show_rows(map(dict, found), columns, format, empty="No values are recorded.")


# So that a negative value is not taken for an option.
@app.command("set", context_settings={"ignore_unknown_options": True})
def set_index(
    series: Annotated[str, typer.Argument(help="See `haulage indices series`.")],
    scope: Annotated[str, typer.Argument(help=_SCOPE)],
    period: Annotated[str, typer.Argument(help="A tariff year, a quarter or a day.")],
    value: Annotated[Decimal, typer.Argument(parser=parse_figure, help="Such as 0.08 or 8%.")],
    source: Annotated[str | None, typer.Option(help="Where the figure is from.")] = None,
) -> None:
    """Record one value, or revise it. `haulage import indices` takes a file of them."""
    given = IndexValue(series=series, scope=scope, period=period, value=value)
    command = RecordIndices(values=(given,), source=source, calculated_at=datetime.now(UTC))
    if connect().command(command).outcome == "duplicate":
        say("Nothing changed: a value with a later calculated_at prevails.")
        raise typer.Exit(1)
    say(f"{given.series} for {given.period} is {given.value:f}.")


@app.command("series")
def list_series(format: FormatOption = Format.table) -> None:
    """List the series that can be recorded. It needs no stack."""
    from haulage_regulation.indices.series import SERIES

    rows = ({"series": name, **each._asdict()} for name, each in SERIES.items())
    show_rows(rows, [*map(Column, ("series", "scope", "unit", "meaning"))], format)


@app.command()
def hdd(
    year: Annotated[str, typer.Argument(help="A financial year, such as 2010-11.")],
    file: Annotated[
        list[Path] | None, typer.Option(help="Read temperatures from files, with no stack.")
    ] = None,
    station: Annotated[str, typer.Option(help="The Bureau's number.")] = OBSERVATORY_HILL,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Add up a year's heating degree days, and say which days are missing."""
    from haulage_regulation.indices.weather import days_in_brief

    if file:
        found = _degree_days_in(file, station, year)
    else:
        path = f"/passthrough/degree-days/{year.replace('/', '-')}"
        found = connect().get(path, HeatingDegreeDays, station=station, as_at=as_at)
    if not found.days:
        raise CannotRun(f"no day of {year} has both temperatures at station {found.station}")
    if format == Format.json:
        show_json(found.model_dump())
    else:
        figures = [Column("hdd", "HDD", numeric=True), Column("days", numeric=True)]
        show_rows([dict(found)], [Column("year"), Column("station"), *figures], format)
    if found.missing:
        say(f"Missing, and so left out: {days_in_brief(tuple(found.missing))}.")


def _degree_days_in(files: list[Path], station: str, year: str) -> HeatingDegreeDays:
    from haulage_files.imports.indices import open_indices
    from haulage_files.imports.rows import BadRow
    from haulage_regulation.arrangement import RegulationError, bundled_arrangement
    from haulage_regulation.indices.series import checked, station_number
    from haulage_regulation.indices.values import Indices
    from haulage_regulation.indices.weather import years_degree_days

    indices, unused = Indices(), []
    for file in files:
        for row in (rows := open_indices(file)):
            if isinstance(row, BadRow):
                unused.append(
                    ": ".join(filter(None, [rows.place(row.line), row.column, row.reason]))
                )
            elif isinstance(row.message, RecordIndices):
                try:
                    for value in [checked(v, bundled_arrangement) for v in row.message.values]:
                        indices.put(value)
                except RegulationError as error:
                    unused.append(f"{rows.place(row.line)}: {error}")
    for reason in unused[:_ROWS_SAID]:
        say(f"Not used: {reason}")
    if unused[_ROWS_SAID:]:
        say(f"{len(unused) - _ROWS_SAID:,} more rows were not used.")
    with explained(files[0]):
        return years_degree_days(indices, station_number(station), year)
