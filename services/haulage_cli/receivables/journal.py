"""`haulage journal`, `journal-accounts` and `revenue`."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from typing import Annotated

import typer

from haulage_cli.client import connect
from haulage_cli.receivables.statement import figures
from haulage_cli.terminal.options import AsAtOption, NetworkOption, check_period, day_option
from haulage_cli.terminal.output import Column, Format, FormatOption, say, show_rows
from haulage_contracts.api.billing import LedgerSummary
from haulage_contracts.api.receivables import Journal, JournalAccount
from haulage_contracts.periods import market_day
from haulage_contracts.receivables import NameJournalAccount

FirstDay = Annotated[date | None, day_option("--from", "The first day.")]
LastDay = Annotated[date | None, day_option("--to", "The last day.")]

_LINES = [
    *map(Column, ("entry", "day", "network", "retailer", "description", "account", "name")),
    *figures("debit", "credit"),
]
_TOTALS = [Column("account"), Column("name"), *figures("debit", "credit", "net")]


def journal(
    first_day: FirstDay = None,
    last_day: LastDay = None,
    network: NetworkOption = None,
    totals: Annotated[bool, typer.Option("--totals", help="One row for each account.")] = False,
    unread: Annotated[
        bool, typer.Option("--unread", help="Accrue unread gas too, as `haulage accrual` does.")
    ] = False,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Write balanced entries for the general ledger, up to today unless told otherwise."""
    check_period(first_day, last_day)
    last_day = last_day or (market_day(as_at) if unread else None)
    query = {"first_day": first_day, "last_day": last_day, "network": network, "as_at": as_at}
    client = connect()
    if unread:
        client.catch_up()
    found = client.get("/journal" if unread else "/billing/journal", Journal, **query)
    for warning in found.warnings:
        say(warning)
    rows = [dict(each) for each in (found.accounts if totals else found.lines)]
    columns = _TOTALS if totals else _LINES
    if format == Format.table:
        columns = [column for column in columns if column.key != "account"]
        rows = [{key: value for key, value in row.items() if value != "0.00"} for row in rows]
    show_rows(rows, columns, format, empty="The journal has no entry for those days.")
    say(
        f"Debits are {Decimal(found.debits):,} and credits {Decimal(found.credits):,}. "
        f"Receivables close at {Decimal(found.closing_receivables):,} on {found.last_day}."
    )


def journal_accounts(
    account: Annotated[str | None, typer.Argument(help="The account to rename.")] = None,
    name: Annotated[str | None, typer.Argument(help="Its name or number in your ledger.")] = None,
    reset: Annotated[bool, typer.Option("--reset", help="Give it its usual name again.")] = False,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """List the journal's accounts, or rename one."""
    if bool(name) + reset != bool(account):
        raise typer.BadParameter("to rename an account, give it and then a name or --reset")
    client = connect()
    if account:
        client.command(NameJournalAccount(account=account, name=name), "Recording")
    found = client.items("/billing/journal/accounts", JournalAccount, as_at=as_at)
    show_rows(map(dict, found), [Column("account"), Column("name")], format)


def revenue(
    first_day: Annotated[date | None, day_option("--from", "A day of the first month.")] = None,
    last_day: Annotated[date | None, day_option("--to", "A day of the last month.")] = None,
    network: NetworkOption = None,
    by_class: Annotated[bool, typer.Option("--by-class", help="A row for each class.")] = False,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Show revenue by month, before GST and whether or not it has been invoiced."""
    check_period(first_day, last_day)
    first, last = (first_day or date.min).replace(day=1), last_day or date.max
    keys = ["month", "network", *(["tariff_class"] if by_class else [])]
    sums: dict[tuple[str, ...], list[Decimal]] = defaultdict(lambda: [Decimal(0), Decimal(0)])
    for each in connect().get("/billing/summary", LedgerSummary, as_at=as_at).revenue:
        if first <= each.month <= last and (network or each.network).lower() == each.network:
            total = sums[(f"{each.month:%Y-%m}", each.network, each.tariff_class)[: len(keys)]]
            total[0] += Decimal(each.gj)
            total[1] += Decimal(each.amount)
    columns = [*map(Column, keys), *figures("gj", "amount")]
    names = [column.key for column in columns]
    rows = (dict(zip(names, (*key, *total), strict=True)) for key, total in sorted(sums.items()))
    show_rows(rows, columns, format, empty="Nothing was charged for those months.")
