"""`haulage bills` and `explain`."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from itertools import islice
from typing import Annotated, Any

import typer

from haulage_cli.client import Client, Forbidden, NotFound, connect
from haulage_cli.terminal.options import (
    AccountOption,
    AsAtOption,
    ClassOption,
    FromOption,
    NetworkOption,
    RetailerOption,
    ToOption,
    check_period,
    day_option,
    parse_account,
)
from haulage_cli.terminal.output import (
    LINE_COLUMNS,
    CannotRun,
    Column,
    Format,
    FormatOption,
    say,
    show_json,
    show_rows,
    time_text,
)
from haulage_cli.terminal.wording import counted, show_facts, why_nothing
from haulage_cli.transmission.matches import show_daily_matches, show_shippers_working
from haulage_contracts.api.billing import Bill, Explanation
from haulage_contracts.api.energy import energy_facts, working_query
from haulage_contracts.api.metering import EnergyWorking
from haulage_contracts.values import gigajoules

_COLUMNS = (
    Column("mirn"),
    Column("from"),
    Column("to"),
    Column("gj", numeric=True),
    Column("amount", numeric=True),
    Column("tariff_class", "Class"),
    Column("retailer"),
    Column("read_type", "Read"),
    Column("charge"),
)
_MORE_COLUMNS = (Column("network"), Column("kind"), Column("versions"), Column("recorded_at"))
_TABLE_ROWS = 200


def bills(
    account: AccountOption = None,
    retailer: RetailerOption = None,
    network: NetworkOption = None,
    tariff_class: ClassOption = None,
    first_day: FromOption = None,
    last_day: ToOption = None,
    with_reversed: Annotated[
        bool, typer.Option("--reversed", help="Also list charges that have been reversed.")
    ] = False,
    limit: Annotated[
        int | None, typer.Option(min=1, help=f"At most this many. A table shows {_TABLE_ROWS}.")
    ] = None,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """List the charges in effect. Amounts exclude GST."""
    check_period(first_day, last_day)
    as_table = format == Format.table
    limit = limit or (_TABLE_ROWS if as_table else None)
    found = connect().items(
        "/billing/bills",
        Bill,
        **{"account": account, "retailer": retailer, "network": network, "as_at": as_at},
        **{"tariff_class": tariff_class, "first_day": first_day, "last_day": last_day},
        with_reversed=with_reversed,
        limit=min((limit or 5000) + 1, 5000),
    )
    total, count = Decimal("0.00"), 0

    def rows() -> Iterator[dict[str, Any]]:
        nonlocal total, count
        for bill in islice(found, limit):
            if not bill.reversed_at:
                total, count = total + Decimal(bill.amount), count + 1
            yield {**dict(bill), "mirn": bill.account, "from": bill.first_day, "to": bill.last_day}

    columns = [
        *_COLUMNS,
        *(() if as_table else _MORE_COLUMNS),
        Column("reversed_at", optional=True),
    ]
    hint = why_nothing(as_at, account, retailer, network, tariff_class, first_day, last_day)
    show_rows(rows(), columns, format, empty=f"There are no charges. {hint}")
    if limit and next(found, None):
        say(f"These are the first {limit:,}. Narrow the list, or use --format csv for all.")
    elif as_table and count:
        print(f"Total: ${total:,} in {counted(count, 'charge')}, before GST.")


def explain(
    what: Annotated[
        str,
        typer.Argument(metavar="CHARGE_OR_ACCOUNT", help="A MIRN or a shipper means its latest."),
    ],
    on: Annotated[date | None, day_option("--on", "With an account, this day's charge.")] = None,
    matches: Annotated[
        bool, typer.Option("--matches", help="List a shipper's matches day by day.")
    ] = False,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Show how a charge was worked out: each line, its clause, the read and the version."""
    client = connect()
    name = _charge_of(client, what, on, as_at)
    found = client.get(f"/billing/bills/{name}", Explanation, as_at=as_at)
    energy = None if matches or format == Format.csv else _energy_behind(client, found)
    if format == Format.json:
        show_json(found.model_dump(mode="json") | {"energy": energy})
    elif matches:
        show_daily_matches(found, on, format)
    elif format == Format.csv:
        shared = ("first_day", "last_day", "version", "tariff_class")
        rows = ({**dict(each), **dict(line)} for each in found.segments for line in each.lines)
        show_rows(rows, [*map(Column, shared), *LINE_COLUMNS], format)
    else:
        _show(found, energy, on)


def _charge_of(client: Client, what: str, on: date | None, as_at: datetime | None) -> str:
    query = {"account": parse_account(what), "first_day": on, "last_day": on, "as_at": as_at}
    if found := list(client.items("/billing/bills", Bill, **query)):
        return max(found, key=lambda bill: (_is_for_gas(bill), bill.last_day)).charge
    if "-" not in what:
        when = f" for {on}" if on else ""
        raise CannotRun(f"{what} has no charge{when}. {why_nothing(as_at, what)}")
    return what


def _is_for_gas(bill: Bill) -> bool:
    """Says whether a charge is for the gas of its days. A fee, instalment or true-up is not."""
    return bill.read_type is not None


def _energy_behind(client: Client, found: Explanation) -> EnergyWorking | None:
    """A month of daily reads has no one working, and a retailer is not shown any."""
    if query := working_query(found):
        with suppress(NotFound, Forbidden):
            return client.get(f"/metering/points/{found.account}/working", EnergyWorking, **query)
    return None


def _show(found: Explanation, energy: EnergyWorking | None, on: date | None) -> None:
    read, order, manual = found.usage.read, found.usage.order, found.manual
    show_facts(
        {
            "Charge": f"{found.charge}, to {found.retailer} from {found.network}",
            "Days": f"{found.first_day} to {found.last_day}",
            "Read": read
            and f"record {read.record}, {read.type}: {gigajoules(read.energy_mj)} GJ "
            f"from {read.first_day} to {read.last_day}",
            **(energy_facts(energy) if energy else {}),
            "Order": order and f"record {order.record}: {order.service}, order {order.order}",
            "Manual": manual
            and f"reference {manual.reference}, {'with GST to add' if manual.taxed else 'no GST'}",
            "Reason": manual and manual.reason,
            "Interest on": manual and manual.interest_on,
            "Flows": found.usage.transmission and found.read_type,
            "Recorded": f"{time_text(found.recorded_at)}: {found.why}",
            "Replaces": found.replaces,
            "Rebill": found.rebill and f"${Decimal(found.rebill.net):,} net of what was reversed",
            "Replaced by": ", ".join(each.charge for each in found.replaced_by) or None,
            "Held": found.held,
            "Invoice": found.invoice,
            "Reversed": found.reversed_at
            and f"{time_text(found.reversed_at)}: {found.reversed_why}",
            "Cancelled on": found.cancelled_on_invoice,
        }
    )
    if found.usage.transmission:
        show_shippers_working(found, on)
    segments = [] if manual else found.segments  # No schedule prices a manual charge.
    for each in () if found.usage.transmission else segments:
        title = f"{each.first_day} to {each.last_day}: {each.tariff_class} under {each.version}"
        rows = [*map(dict, each.lines), {"price": "Total", "amount": each.amount}]
        show_rows(rows, LINE_COLUMNS, Format.table, title=title)
    remarks = [remark for each in segments for remark in each.notes]
    remarks += [each.why_cross_system for each in found.segments if each.why_cross_system]
    remarks += [f"The clauses are in {each.source}." for each in segments]
    show_facts({"": "\n".join(dict.fromkeys(remarks))})
    if not found.held:
        amount = Decimal(found.amount)
        print(f"Amount: {'-' * (amount < 0)}${abs(amount):,}, before GST.")
