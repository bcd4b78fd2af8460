"""`haulage estimate`: fills the gaps that missed reads have left."""

import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from datetime import date
from decimal import Decimal
from typing import Annotated

import typer

from haulage_cli.billing.import_report import say_rows, show_report
from haulage_cli.billing.preview import ROWS_SAID, preview, show_preview
from haulage_cli.billing.sending import send
from haulage_cli.client import connect
from haulage_cli.terminal.options import (
    AccountOption,
    AsAtOption,
    DryRunOption,
    FromOption,
    NetworkOption,
    NoteOption,
    RetailerOption,
    YesOption,
    check_period,
    day_option,
)
from haulage_cli.terminal.output import CannotRun, Column, Format, FormatOption, say, show_rows
from haulage_cli.terminal.wording import confirm_current, counted
from haulage_contracts.api.estimates import Estimate, Estimates, MethodUsed
from haulage_contracts.api.preview import Preview
from haulage_contracts.periods import market_day
from haulage_contracts.values import gigajoules
from haulage_files.imports.estimates import Estimating

_COLUMNS = [
    Column("mirn", "MIRN"),
    Column("from"),
    Column("to"),
    Column("gj", "GJ", numeric=True),
    Column("method"),
    Column("working"),
]


def estimate(
    last_day: Annotated[date, day_option("--to", "The last gas day to estimate.")],
    first_day: FromOption = None,
    mirn: AccountOption = None,
    network: NetworkOption = None,
    retailer: RetailerOption = None,
    min_days: Annotated[int, typer.Option(min=1, help="Leave out shorter gaps.")] = 1,
    dry_run: DryRunOption = False,
    as_at: AsAtOption = None,
    note: NoteOption = None,
    yes: YesOption = False,
    format: FormatOption = Format.table,
) -> None:
    """Bill an estimate for days that have no read. Any read that arrives later replaces it."""
    check_period(first_day, last_day)
    if as_at and not dry_run:
        raise CannotRun("The past cannot be changed, so --as-at needs --dry-run.")
    if last_day > market_day() and not dry_run:
        raise CannotRun(f"--to {last_day} is in the future, so no read has been missed yet.")
    client = connect()
    query = {"first_day": first_day, "last_day": last_day, "min_days": min_days, "as_at": as_at}
    chosen = {"mirn": mirn, "network": network, "retailer": retailer}

    def work_out() -> tuple[Estimates, Preview | None]:
        client.catch_up()
        found = client.get("/estimates", Estimates, **query, **chosen)
        is_priced = found.items and not as_at
        return found, preview(client, Estimating(found.items).envelopes()) if is_priced else None

    found, impact = shown = work_out()
    if dry_run or not found.items:
        _show_rows(found.items, format)
        _say_summary(found, impact)
        say("This was a dry run, and nothing was sent." if dry_run else "Nothing was sent.")
        return
    _show_some(shown)
    found, _ = confirm_current("Bill these estimates?", yes, shown, work_out, _show_some)
    if not found.items:
        return
    sending = Estimating(found.items, note)
    report = send(client, sending)
    say_rows(client, report, sending.place)
    show_report(report, format)
    say(f"To take them back: haulage undo {report.id}")
    if sending.rejected:
        raise typer.Exit(1)


def say_methods(methods: Sequence[MethodUsed], warnings: Sequence[str]) -> None:
    for each in methods:
        say(f"{each.meaning}: {counted(each.periods, 'period')}, {Decimal(each.gj):,} GJ.")
    for warning in warnings:
        say(warning)


def _show_rows(estimates: Sequence[Estimate], format: Format) -> None:
    rows = (
        {**dict(e), "from": e.first_day, "to": e.last_day, "gj": Decimal(gigajoules(e.energy_mj))}
        for e in estimates
    )
    show_rows(rows, _COLUMNS, format, empty="There is no gap to estimate.")


def _show_some(shown: tuple[Estimates, Preview | None]) -> None:
    found = shown[0]
    with redirect_stdout(sys.stderr):  # Standard output is kept for the result.
        _show_rows(found.items[:ROWS_SAID], Format.table)
    if more := len(found.items[ROWS_SAID:]):
        say(f"There are {more:,} more. --dry-run lists them all.")
    _say_summary(*shown)


def _say_summary(found: Estimates, impact: Preview | None) -> None:
    say_methods(found.methods, found.warnings)
    if found.left_out:
        say(f"One run takes {len(found.items):,}. Run it again for the other {found.left_out:,}.")
    if impact:
        with redirect_stdout(sys.stderr):
            show_preview(impact)
