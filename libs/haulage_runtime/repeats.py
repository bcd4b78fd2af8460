"""Has each command judged once, so that a late retry cannot undo a decision made after it."""

from collections.abc import Collection
from typing import NamedTuple

from aiokafka import ConsumerRecord
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.inputs import InputRejected, InputRepeated
from haulage_runtime.rejections import rejection
from haulage_runtime.store.connections import driver

_SAME_NAME = "a message with this source and id"
_FIRST_OUTCOMES = """
    SELECT w.authid, w.source, w.id, o.rejection
    FROM unnest($2::text[], $3::text[], $4::text[]) AS w (authid, source, id),
    LATERAL (
        SELECT CASE WHEN outcome = 'rejected' THEN reason END AS rejection FROM outcomes
        WHERE source = w.source AND id = w.id AND authid IS NOT DISTINCT FROM w.authid
        AND partition = $1 ORDER BY recorded_at, sequence LIMIT 1
    ) AS o
"""


class SubmissionName(NamedTuple):
    """Two submissions with the same name are the same submission."""

    authid: str | None
    source: str | None
    id: str | None


Judged = dict[SubmissionName, str | None]
"""The submissions that have been judged, each with the reason if it was rejected."""


async def load_judged(
    database: AsyncConnection, partition: int, names: Collection[SubmissionName]
) -> Judged:
    if not names:
        return {}
    connection = await driver(database)
    rows = await connection.fetch(_FIRST_OUTCOMES, partition, *zip(*names, strict=True))
    return {SubmissionName(*name): reason for *name, reason in rows}


def answer_to_repeat(record: ConsumerRecord, rejected: str | None) -> InputRejected | InputRepeated:
    """The repeat of a rejected command is rejected too, so that nobody thinks it took effect."""
    if rejected is None:
        return InputRepeated(reason=f"{_SAME_NAME} was already decided; a new one needs a new id")
    advice = f"{_SAME_NAME} was already rejected; to try again, give it a new id. The reason was: "
    return rejection(record, advice + rejected)
