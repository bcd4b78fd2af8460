"""Which ledger entries each run invoices. No row is marked: it follows from the runs' cuts.

A run covers an entry if it invoiced the entry's retailer, the entry is within its cut, and the
entry's last gas day is no later than its date. The first run to cover an entry invoices it, except
that a charge and its reversal that the same run would invoice are both left out.
"""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, NamedTuple

from sqlalchemy import Row, TextClause, select, text
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.tables import invoices, runs
from haulage_runtime.store.tables import recorded_by


class Run(NamedTuple):
    number: int
    up_to: date
    cut: tuple[int, ...]

    def covers(self, table: str, sequence: str) -> str:
        """As SQL that is never null. Only our own integers and dates go into it."""
        cut = f"(ARRAY{[int(each) for each in self.cut]}::bigint[])[{table}.partition + 1]"
        within = f"({table}.{sequence} <= {cut}) IS TRUE"
        return f"({table}.last_day <= DATE '{self.up_to.isoformat()}' AND {within})"


class Issued(NamedTuple):
    number: str
    recorded_at: datetime


# A rebill follows an invoiced charge, since reversed, for some of the same days and retailer.
_ENTRIES = """
WITH undone AS MATERIALIZED (
    SELECT account, usage, edition, retailer, family, first_day, last_day,
           ended_sequence, {first_run} AS run
    FROM charges c
    WHERE held IS NULL AND ended_sequence IS NOT NULL AND {posted_before} AND {ended_now}
      AND {first_run} < {first_ended_run} AND {chosen}
), due AS NOT MATERIALIZED (
    SELECT * FROM charges c
    WHERE held IS NULL AND {posted_now} AND NOT {posted_before} AND NOT {ended_now} AND {chosen}
), rebills AS (
    SELECT DISTINCT ON (c.account, c.usage, c.edition) c.account, c.usage, c.edition,
           u.usage AS old_usage, u.edition AS old_edition, u.run AS old_run
    FROM undone u JOIN due c USING (account, retailer)
    WHERE u.first_day <= c.last_day AND u.last_day >= c.first_day
      AND u.family = c.family AND u.ended_sequence <= c.sequence
    ORDER BY c.account, c.usage, c.edition, u.ended_sequence DESC, u.first_day, u.usage
), entries AS (
    SELECT due.*, CASE WHEN old_run IS NULL THEN 'N' ELSE 'R' END AS indicator, 1 AS sign,
           old_usage, old_edition, old_run
    FROM due LEFT JOIN rebills USING (account, usage, edition)
    UNION ALL
    SELECT c.*, 'C', -1, usage, edition, undone.run
    FROM undone JOIN charges c USING (account, usage, edition) WHERE NOT {ended_before}
)
"""


@dataclass
class Runs:
    runs: list[Run]
    issued: dict[tuple[int, str, str], Issued]
    """By run, network and retailer."""

    def query(self, run: Run, network: str, retailer: str, over_entries: str) -> TextClause:
        """A query on `entries`: one invoice's charges, each with its indicator and its sign."""
        earlier = self._of(network, retailer, self.runs[: run.number - 1])
        # Cuts only grow, so a run adds nothing to a later one whose date is as late.
        widest = [
            r for n, r in enumerate(earlier, 1) if all(r.up_to > x.up_to for x in earlier[n:])
        ]

        def before(sequence: str) -> str:
            return f"({' OR '.join(r.covers('c', sequence) for r in widest) or 'FALSE'})"

        def first(sequence: str) -> str:
            each = (f"WHEN {r.covers('c', sequence)} THEN {r.number}" for r in (*earlier, run))
            return f"CASE {' '.join(each)} END"

        ended_now = run.covers("c", "ended_sequence")
        entries = _ENTRIES.format(
            posted_now=run.covers("c", "sequence"),
            posted_before=before("sequence"),
            ended_now=f"({ended_now} OR {before('ended_sequence')})",
            ended_before=before("ended_sequence"),
            first_run=first("sequence"),
            first_ended_run=first("ended_sequence"),
            chosen="network = :network AND retailer = :retailer",
        )
        return text(entries + over_entries).bindparams(network=network, retailer=retailer)

    def invoices_of(self, charge: Row[Any]) -> tuple[Issued | None, Issued | None]:
        """The invoice that one charge is on, and the one that cancels it."""
        posted, ended = (self._first(charge, s) for s in (charge.sequence, charge.ended_sequence))
        if charge.held or posted == ended:
            return None, None
        parties = charge.network, charge.retailer
        return self.issued.get((posted, *parties)), self.issued.get((ended, *parties))

    def _of(self, network: str, retailer: str, among: list[Run]) -> list[Run]:
        return [run for run in among if (run.number, network, retailer) in self.issued]

    def _first(self, charge: Row[Any], sequence: int | None) -> int:
        for run in self._of(charge.network, charge.retailer, self.runs):
            if sequence and sequence <= run.cut[charge.partition] and charge.last_day <= run.up_to:
                return run.number
        return 0


async def load_runs(database: AsyncConnection, as_at: datetime | None = None) -> Runs:
    made = select(runs).where(recorded_by(runs, as_at)).order_by(runs.c.run)
    c = invoices.c
    issued = select(c.run, c.network, c.retailer, c.number, c.recorded_at)
    return Runs(
        [Run(row.run, row.up_to, tuple(row.cut)) for row in await database.execute(made)],
        {
            (row.run, row.network, row.retailer): Issued(row.number, row.recorded_at)
            for row in await database.execute(issued.where(recorded_by(invoices, as_at)))
        },
    )
