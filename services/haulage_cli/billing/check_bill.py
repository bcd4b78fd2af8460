"""`haulage check-bill`: a retailer's check of a network's billing files, with no stack running."""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from haulage_cli.billing.dispute_file import DisputeFile, DisputesOption, EnvelopeOption
from haulage_cli.billing.quote import EncodingOption
from haulage_cli.schedules.sources import distribution_schedule
from haulage_cli.terminal.output import CannotRun, Column, Format, FormatOption, say, show_rows
from haulage_contracts.values import dollars

if TYPE_CHECKING:
    from haulage_bill_check.verdicts import Verdict
    from haulage_contracts.envelope import Message
    from haulage_files.imports.rows import Kind

_COLUMNS = (
    *map(Column, ("place", "mirn")),
    Column("transaction", optional=True),
    *map(Column, ("from", "to")),
    *(Column(key, numeric=True) for key in ("billed", "expected", "difference")),
    Column("result"),
    *(Column(key, optional=True) for key in ("cause", "detail", "inferred")),
)


def check_bill(
    files: Annotated[
        list[Path],
        typer.Argument(help="AEMO's billing files or aseXML, or Haulage's plain invoice CSV."),
    ],
    schedule: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME_OR_FILE",
            help="A version to apply on its own dates, over the bundled approved ones. Repeatable.",
        ),
    ] = None,
    points: Annotated[
        Path | None, typer.Option(help="Your standing data: class, cycle, demand, MHQ, runs ...")
    ] = None,
    reads: Annotated[Path | None, typer.Option(help="Your reads, to check the energy.")] = None,
    codes: Annotated[
        Path | None, typer.Option(help="The network's market codes: network, kind, name, code.")
    ] = None,
    tolerance: Annotated[
        str, typer.Option(metavar="DOLLARS", help="The most that a row may differ by.")
    ] = "0.02",
    every_row: Annotated[bool, typer.Option("--all", help="List rows that agree too.")] = False,
    format: FormatOption = Format.table,
    encoding: EncodingOption = None,
    to_is_read_date: Annotated[
        bool, typer.Option("--to-is-read-date", help="Your reads end on the day before their `to`.")
    ] = False,
    disputes: DisputesOption = None,
    envelope: EnvelopeOption = None,
) -> None:
    """Check a network's billing files against the schedule. Needs no running stack."""
    from haulage_bill_check.billed_rows import BILLS
    from haulage_bill_check.check import check_bills
    from haulage_bill_check.own_records import OwnRecords
    from haulage_contracts.parties import RecordMarketCode
    from haulage_files.market.codes import MarketCodes
    from haulage_files.tables.table import Table

    if not (found := re.fullmatch(r"\$?([0-9]{1,9}(?:\.[0-9]{1,2})?|\.[0-9]{1,2})", tolerance)):
        raise CannotRun(f"--tolerance is dollars and cents, such as 0.05, not {tolerance}")
    notice = DisputeFile(disputes, envelope, [*files, points, reads])
    bills = [Table(file, BILLS, encoding=encoding) for file in files]
    named = [distribution_schedule(name) for name in schedule or ()]
    own = OwnRecords(
        chain(
            _messages("points", points, encoding),
            _messages("reads", reads, encoding, to_is_read_date),
        )
    )
    if own.reads_without_energy:
        say(f"{own.reads_without_energy:,} of your reads state no energy, and are not used.")
    coded = _messages("codes", codes, encoding)
    meanings = MarketCodes(row for row in coded if isinstance(row, RecordMarketCode))
    tally = _Tally()
    verdicts = map(
        tally.add, check_bills(bills, named, own, int(Decimal(found[1]) * 100), meanings)
    )
    verdicts = map(notice.add, verdicts)
    listed = (_cells(verdict) for verdict in verdicts if every_row or verdict.is_finding)
    show_rows(listed, _COLUMNS, format, empty="No differences.")
    say(tally.summary())
    notice.write()
    if tally.findings:
        raise typer.Exit(1)


def _messages(
    kind: "Kind", path: Path | None, encoding: str | None, to_is_read_date: bool = False
) -> Iterator["Message"]:
    """Reads the retailer's records. A bad row stops the check, or the network would be blamed."""
    from haulage_files.imports.rows import BadRow, open_import

    if path is None:
        return
    rows = open_import(kind, path, encoding=encoding, to_is_read_date=to_is_read_date)
    for notice in rows.passed_over:
        say(f"Passed over: {notice}")
    if not len(rows):
        raise CannotRun(f"{path.name} has no {kind}")
    for row in rows:
        if isinstance(row, BadRow):
            raise CannotRun(": ".join(filter(None, (rows.place(row.line), row.column, row.reason))))
        yield row.message


class _Tally:
    def __init__(self) -> None:
        self.findings = 0
        self._results: Counter[str] = Counter()
        self._inferred: Counter[str] = Counter()
        self._over_cents = self._under_cents = 0

    def add(self, verdict: "Verdict") -> "Verdict":
        self._results[verdict.result] += 1
        if verdict.is_finding:
            self.findings += 1
            self._over_cents += max(verdict.difference_cents or 0, 0)
            self._under_cents += max(-(verdict.difference_cents or 0), 0)
        else:
            self._inferred.update(verdict.inferred)
        return verdict

    def summary(self) -> str:
        results = "".join(f"; {result}: {count:,}" for result, count in self._results.items())
        lines = [f"Rows: {self._results.total():,}{results}."]
        if self._over_cents or self._under_cents:
            over, under = dollars(self._over_cents), dollars(self._under_cents)
            lines.append(f"Overcharged ${over} and undercharged ${under}, excluding GST.")
        if self._inferred:
            facts = ", ".join(f"{fact} ({count:,})" for fact, count in self._inferred.items())
            lines.append(f"Rows that agree on an inferred fact: {facts}. --all shows which.")
        return "\n".join(lines)


def _cells(verdict: "Verdict") -> dict[str, object]:
    amounts = {
        "billed": verdict.billed_cents,
        "expected": verdict.expected_cents,
        "difference": verdict.difference_cents,
    }
    cells: dict[str, object] = {
        "place": verdict.place,
        **{key: dollars(cents) for key, cents in amounts.items() if cents is not None},
        "result": verdict.result,
        "cause": verdict.cause,
        "detail": verdict.detail,
        "inferred": verdict.inferred,
    }
    if row := verdict.row:
        cells |= {"mirn": row.mirn, "transaction": row.transaction}
        cells |= {"from": row.period.first_day, "to": row.period.last_day}
    return cells
