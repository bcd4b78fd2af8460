"""`haulage replay`."""

from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Annotated

import typer

from haulage_cli.client import connect
from haulage_cli.schedules.sources import is_file, read_schedule
from haulage_cli.terminal.options import (
    AccountOption,
    AsAtOption,
    ClassOption,
    FromOption,
    NetworkOption,
    RetailerOption,
    ToOption,
    check_period,
)
from haulage_cli.terminal.output import Column, Format, FormatOption, show_json, show_rows
from haulage_cli.terminal.save import saving
from haulage_cli.terminal.wording import counted, show_facts, why_nothing
from haulage_contracts.api.replay import Compared, Replay, ReplayRequest

_AMOUNTS = [Column(n, numeric=True) for n in ("billed", "replayed", "difference", "percent")]
_LARGEST_SHOWN = 5


def replay(
    schedule: Annotated[
        str | None,
        typer.Option(
            metavar="VERSION_OR_FILE",
            help="Any version, whatever its status. Those in force unless given.",
        ),
    ] = None,
    first_day: FromOption = None,
    last_day: ToOption = None,
    retailer: RetailerOption = None,
    tariff_class: ClassOption = None,
    account: AccountOption = None,
    network: NetworkOption = None,
    as_at: AsAtOption = None,
    sites: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write a CSV with a row for each site.")
    ] = None,
    assign_afresh: Annotated[
        bool,
        typer.Option("--assign-afresh", help="Apply the version's criteria to each point. Slower."),
    ] = False,
    brief: Annotated[bool, typer.Option("--brief", help="Only the table by class.")] = False,
    format: FormatOption = Format.table,
) -> None:
    """Price past usage again, and compare it with what was billed. The ledger is not touched."""
    check_period(first_day, last_day)
    text = None
    if schedule and is_file(schedule):
        from haulage_rating import load_version

        load_version(text := read_schedule(Path(schedule)), schedule)
    asked = ReplayRequest(
        schedule=None if text else schedule,
        text=text,
        first_day=first_day,
        last_day=last_day,
        network=network,
        retailer=retailer,
        tariff_class=tariff_class,
        account=account,
        as_at=as_at,
        assign_afresh=assign_afresh,
    )
    client = connect()
    found = client.work("Replaying", "/billing/replay", Replay, asked)
    if sites:
        with saving(sites) as file:
            client.download("/billing/replay/sites", file, asked)
    if format == Format.json:
        show_json(found.model_dump(mode="json"))
    elif format == Format.csv:
        groups = {"class": found.by_class, "retailer": found.by_retailer}
        groups |= {"component": found.by_component, "total": [_total(found)]}
        rows = ({"by": by, **dict(row)} for by, group in groups.items() for row in group)
        show_rows(rows, [Column("by"), Column("name"), *_AMOUNTS], format)
    else:
        filters = account, retailer, network, tariff_class, first_day, last_day
        _show(found, brief, why_nothing(as_at, *filters))


def _show(found: Replay, brief: bool, hint: str) -> None:
    if found.sites:
        title = f"Replayed under {', '.join(found.versions)}"
        _table("Class", [*found.by_class, _total(found)], title)
        if not brief:
            _table("Retailer", found.by_retailer)
            _table("Component", found.by_component)
        if not brief and found.sites > 1:
            columns = [Column("percentile", numeric=True), *_AMOUNTS[2:]]
            show_rows(map(dict, found.percentiles), columns, Format.table, title="Across sites")
            _table("MIRN", found.largest_increases[:_LARGEST_SHOWN], "Largest increases")
            _table("MIRN", found.largest_decreases[:_LARGEST_SHOWN], "Largest decreases")
    if found.not_rated:
        columns = [Column("sites", numeric=True), _AMOUNTS[0], Column("reason"), Column("examples")]
        title = "Not rated, and left out of both sides"
        show_rows(map(dict, found.not_rated), columns, Format.table, title=title)
    lines = [_spread(found) if found.sites else "No billed usage was replayed."]
    if not (found.sites or found.not_rated or found.held.sites):
        lines.append(hint)
    if found.held.sites:
        lines.append(
            f"Apart from this, held usage at {counted(found.held.sites, 'site')} "
            f"would come to ${Decimal(found.held.replayed):,}."
        )
    show_facts({"": "\n".join(lines)})


def _spread(found: Replay) -> str:
    return (
        f"Of {counted(found.sites, 'site')}, {found.sites_paying_more:,} would pay more "
        f"and {found.sites_paying_less:,} less."
    )


def _table(heading: str, rows: Sequence[Compared], title: str | None = None) -> None:
    if rows:
        show_rows(map(dict, rows), [Column("name", heading), *_AMOUNTS], Format.table, title=title)


def _total(found: Replay) -> Compared:
    return Compared(name="Total", **{each.key: getattr(found, each.key) for each in _AMOUNTS})
