"""Shows the working behind a shipper's charge."""

from collections import defaultdict
from datetime import date
from decimal import Decimal

from haulage_cli.terminal.output import LINE_COLUMNS, Column, Format, show_rows
from haulage_contracts.api.billing import ExplainedMatch, Explanation

_UNMATCHED = "unmatched"
_ENDS = (
    Column("withdrawal_zone", "Withdrawn in"),
    Column("tariff", optional=True),
    Column("injection_zone", "Injected at"),
    Column("injector", "By"),
    Column("gj", numeric=True),
)


def show_shippers_working(found: Explanation, on: date | None) -> None:
    """Prints a charge's lines by zone, then what its gas was matched to, in all or on one day."""
    rows = [
        {"zone": each.tariff_class, "version": each.version, **dict(line)}
        for each in found.segments
        for line in each.lines
    ]
    if rows:
        title = f"{found.tariff_class} under {' and '.join(found.versions)}"
        version = [Column("version")] if len(found.versions) > 1 else []
        total = {"zone": "Total", "amount": found.amount}
        columns = [Column("zone"), *version, *LINE_COLUMNS]
        show_rows([*rows, total], columns, Format.table, title=title)
    day = _on(found, on)
    totals: dict[tuple[str, ...], Decimal] = defaultdict(Decimal)
    for match in day or found.matches:
        row = _row(match)
        totals[tuple(str(row[column.key] or "") for column in _ENDS[:-1])] += Decimal(match.gj)
    if totals:
        keys = [column.key for column in _ENDS]
        summed = [dict(zip(keys, (*ends, totals[ends]), strict=True)) for ends in sorted(totals)]
        title = f"Matches on {on}" if day else "Matches in all; --matches lists each day's"
        show_rows(summed, _ENDS, Format.table, title=title)


def show_daily_matches(found: Explanation, on: date | None, format: Format) -> None:
    more = Column("km", "km", numeric=True, optional=True), Column("prices", optional=True)
    rows = map(_row, _on(found, on) or found.matches)
    show_rows(rows, [Column("gas_day"), *_ENDS, *more], format, empty="This charge matches no gas.")


def _on(found: Explanation, day: date | None) -> list[ExplainedMatch]:
    return [match for match in found.matches if match.gas_day == day]


def _row(match: ExplainedMatch) -> dict[str, object]:
    return {
        **dict(match),
        "withdrawal_zone": match.withdrawal_zone or _UNMATCHED,
        "injection_zone": match.injection_zone or _UNMATCHED,
        "prices": " + ".join(match.prices) or None,
    }
