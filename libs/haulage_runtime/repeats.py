"""Has each command judged once, so that a late retry cannot undo a decision made after it."""

import hashlib
import json
from collections.abc import Collection

from aiokafka import ConsumerRecord
from sqlalchemy import ARRAY, Text, any_, literal, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.envelope import Message
from haulage_contracts.inputs import InputRejected, InputRepeated
from haulage_runtime.events import Cause
from haulage_runtime.rejections import rejection
from haulage_runtime.store.tables import commands

_SAME = "this command, with this source and id,"

Judged = dict[str, str | None]
"""The fingerprints of commands that have been judged, each with the reason if it was rejected."""


def fingerprint(command: Message, cause: Cause) -> str:
    """Identifies a command by its sender, its id and what it says. The log records this.

    A new optional field changes no fingerprint.
    """
    said = command.model_dump(mode="json", exclude_defaults=True)
    parts = [cause.authid, cause.originsource, cause.originid, command.TYPE, said]
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:32]


async def load_judged(database: AsyncConnection, fingerprints: Collection[str]) -> Judged:
    wanted = commands.c.fingerprint == any_(literal(list(fingerprints), ARRAY(Text)))
    query = select(commands.c.fingerprint, commands.c.rejection).where(wanted)
    return {row.fingerprint: row.rejection for row in await database.execute(query)}


def answer_to_repeat(record: ConsumerRecord, rejected: str | None) -> InputRejected | InputRepeated:
    """The repeat of a rejected command is rejected too, so that nobody thinks it took effect."""
    if rejected is None:
        return InputRepeated(
            reason=f"{_SAME} was already decided; to send it anew, give it a new id"
        )
    advice = f"{_SAME} was already rejected; to try again, give it a new id. The reason was: "
    return rejection(record, advice + rejected)
