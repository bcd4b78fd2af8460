"""What became of an import's rows, as things stood after the last of them.

A row's own outcome is not enough, since a later row of the file may free it or hold it.
"""

from datetime import datetime

from sqlalchemy import Integer, Subquery, Text, column, func, select, text
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.api.answers import Page
from haulage_contracts.api.imports import ImportRow
from haulage_contracts.api.outcomes import RowCounts
from haulage_contracts.imports import source_of
from haulage_runtime.http.paging import PageRequest, page
from haulage_runtime.store.tables import outcomes, recorded_by

_ROWS = """
WITH held AS MATERIALIZED (
    SELECT DISTINCT ON (r.line) r.line, r.mirn, r.number, h.reason
    FROM coverage h JOIN records r ON (r.mirn, r.number) = (h.mirn, h.record),
    LATERAL (
        SELECT max(sequence) AS sequence FROM records
        WHERE mirn = h.mirn AND import_id = :import_id AND recorded_at <= :as_at
    ) AS last
    WHERE h.cause IS NOT NULL AND h.cause <> 'incomplete-month' AND r.import_id = :import_id
      AND r.line IS NOT NULL AND h.sequence <= last.sequence
      AND (h.ended_sequence IS NULL OR h.ended_sequence > last.sequence)
    ORDER BY r.line, h.number
), said AS (
    SELECT DISTINCT ON (line) line, account, record, fate, reason FROM import_remarks
    WHERE import_id = :import_id AND recorded_at <= :as_at
    ORDER BY line, recorded_at
)
SELECT line, mirn AS account, number AS record, 'held' AS fate,
       CASE said.fate WHEN 'held' THEN said.reason ELSE held.reason END AS reason
FROM held LEFT JOIN said USING (line)
UNION ALL
SELECT * FROM said
WHERE line NOT IN (SELECT line FROM held) AND NOT (
    fate = 'held' AND EXISTS (
        SELECT FROM records
        WHERE (mirn, number, import_id) = (said.account, said.record, :import_id)
    )
)
"""
_NEVER = datetime.fromisoformat("9999-01-01T00:00Z")


def _rows(import_id: str, as_at: datetime | None) -> Subquery:
    query = text(_ROWS).bindparams(import_id=import_id, as_at=as_at or _NEVER)
    numbers = {"line": Integer, "record": Integer}
    return query.columns(
        *(column(n, numbers.get(n, Text)) for n in ImportRow.model_fields)
    ).subquery()


async def rows_to_look_at(
    database: AsyncConnection,
    import_id: str,
    fate: str | None,
    paging: PageRequest,
    as_at: datetime | None,
) -> Page[ImportRow]:
    rows = _rows(import_id, as_at)
    query = select(rows).where(rows.c.fate == fate) if fate else select(rows)
    return await page(
        database, query, [rows.c.line], paging, lambda row: ImportRow.model_validate(row._mapping)
    )


async def count_rows(
    database: AsyncConnection, import_id: str, unreadable: int, as_at: datetime | None
) -> RowCounts:
    fate, outcome = _rows(import_id, as_at).c.fate, outcomes.c.outcome
    fates = dict((await database.execute(select(fate, func.count()).group_by(fate))).all())
    sent = outcomes.c.source == source_of(import_id), recorded_by(outcomes, as_at)
    query = select(outcome, func.count()).where(*sent).group_by(outcome)
    decided = dict((await database.execute(query)).all())
    held = fates.get("held", 0)
    return RowCounts(
        accepted=decided.get("accepted", 0) + decided.get("held", 0) - held,
        duplicate=decided.get("duplicate", 0),
        held=held,
        rejected=decided.get("rejected", 0) + unreadable,
        replaced=fates.get("replaced", 0),
        superseded=fates.get("superseded", 0),
        still_held=fates.get("still-held", 0),
    )
