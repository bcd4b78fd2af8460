"""`haulage transmission`: quotes shippers' flows."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from haulage_cli.billing.quote import EncodingOption
from haulage_cli.schedules.sources import TransmissionOption, transmission_schedule
from haulage_cli.terminal.output import CannotRun, Format, FormatOption, say
from haulage_cli.transmission.interest import interest
from haulage_cli.transmission.output import show_quote
from haulage_files import RowError

# The readers and the rating library are imported where they are used, so that --help is quick.
if TYPE_CHECKING:
    from haulage_contracts.flows import ShipperDay
    from haulage_files.tables.layouts import Layout
    from haulage_files.tables.table import Table
    from haulage_rating import TransmissionSchedule
    from haulage_rating.transmission import Flow

# A quote holds its flows in memory.
MAX_ROWS = 2_000_000
_REFUSALS_SAID = 20
app = typer.Typer(help="Shippers' charges on a transmission system.", no_args_is_help=True)


@app.command()
def quote(
    file: Annotated[
        Path, typer.Argument(help="CSV, TSV or xlsx: gas_day, shipper, direction, zone, tariff, gj")
    ],
    schedule: TransmissionOption = "vts-2013",
    assignments: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Notices that assign gas between shippers.")
    ] = None,
    matches: Annotated[bool, typer.Option("--matches", help="Show each day's matches.")] = False,
    format: FormatOption = Format.table,
    encoding: EncodingOption = None,
) -> None:
    """Match and price a file of daily flows. Needs no running stack."""
    from haulage_rating.transmission import FlowsQuote, shipper_days

    version = transmission_schedule(schedule)
    reader = _Reader(version, encoding)
    days = shipper_days(reader.flows(file))
    priced = FlowsQuote(version, reader.assigned(days, assignments) if assignments else days)
    show_quote(version, priced, reader.refused, format, with_matches=matches)
    if reader.refused:
        say(f"Rows that were not used in full: {len(reader.refused):,}. Mend them and quote again.")
        raise typer.Exit(1)


app.command()(interest)


class _Reader:
    """Reads a quote's files, and keeps the place and reason of each row that it cannot use."""

    def __init__(self, schedule: "TransmissionSchedule", encoding: str | None) -> None:
        self._schedule, self._encoding = schedule, encoding
        self.refused: list[dict[str, str]] = []

    def flows(self, path: Path) -> Iterator["Flow"]:
        from haulage_files.imports.flows import FLOWS, flow_of
        from haulage_rating import NotRated
        from haulage_rating.transmission import resolve

        table = self._open(path, FLOWS)
        stated: dict[Flow, int] = {}
        for record in table:
            try:
                flows = resolve(self._schedule, flow_of(record))
            except (RowError, NotRated) as error:
                self._refuse(table.place(record.line), str(error))
                continue
            lines = {stated.setdefault(flow._replace(energy_mj=0), record.line) for flow in flows}
            if (first := min(lines)) != record.line:
                self._refuse(
                    table.place(record.line),
                    f"states the same flow as {table.place(first)}, so only the greater counts; "
                    "add them up, or tell them apart by mirn, settlement or calculated_at",
                )
            yield from flows

    def assigned(self, days: list["ShipperDay"], path: Path) -> list["ShipperDay"]:
        from haulage_files.imports.flows import ASSIGNMENTS, assignment_of
        from haulage_rating.transmission import assign

        table, lines = self._open(path, ASSIGNMENTS), {}
        for record in table:
            try:
                lines[assignment_of(record)] = record.line
            except RowError as error:
                self._refuse(table.place(record.line), str(error))
        days, shortfalls = assign(self._schedule, days, lines)
        for notice in sorted(shortfalls, key=lines.__getitem__):
            self._refuse(table.place(lines[notice]), shortfalls[notice])
        return days

    def _open(self, path: Path, layout: "Layout") -> "Table":
        from haulage_files.tables.table import Table

        table = Table(path, layout, encoding=self._encoding)
        if len(table) > MAX_ROWS:
            raise CannotRun(f"{table.name} has more than {MAX_ROWS:,} rows: quote a year at a time")
        for reason in table.passed_over:
            say(f"Passed over: {reason}")
        if table.ignored:
            say(f"{table.name}: these columns are not used: {', '.join(table.ignored)}")
        return table

    def _refuse(self, place: str, reason: str) -> None:
        self.refused.append({"place": place, "reason": reason})
        if len(self.refused) <= _REFUSALS_SAID:
            say(f"{place}: {reason}")
