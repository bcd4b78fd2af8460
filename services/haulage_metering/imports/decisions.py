"""Records what a sender says about its import."""

from collections.abc import Mapping, Sequence

from sqlalchemy import select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.envelope import Message
from haulage_contracts.imports import (
    COMMANDS,
    BadRowsReported,
    DescribeImport,
    ImportDescribed,
    ReportBadRows,
)
from haulage_contracts.inputs import InputRepeated
from haulage_metering.imports.tables import descriptions
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input


class ImportsDecider:
    def __init__(self, senders: Mapping[str, str | None], ended: set[str]) -> None:
        """`senders` has the author of each import that has been described."""
        self._senders, self._ended = dict(senders), ended

    def decide(self, given: Input) -> Sequence[Message]:
        sent = given.data
        if not isinstance(sent, DescribeImport | ReportBadRows):
            raise TypeError(f"{sent.TYPE} is not about an import")
        if self._senders.get(sent.import_id, given.authid) != given.authid:
            raise Refusal(f"import {sent.import_id} is another sender's")
        if isinstance(sent, ReportBadRows):
            return [BadRowsReported(**dict(sent))]
        if sent.import_id in self._ended:
            return [InputRepeated()]
        self._senders[sent.import_id] = given.authid
        if sent.state == "finished":
            self._ended.add(sent.import_id)
        return [ImportDescribed(**dict(sent))]


async def open_imports_decider(
    database: AsyncConnection, inputs: Sequence[Input]
) -> ImportsDecider:
    ids = {given.data.key for given in inputs if isinstance(given.data, COMMANDS)}
    c = descriptions.c
    rows = (await database.execute(select(c.by, c.body).where(c.import_id.in_(ids)))).all()
    found = [(by, ImportDescribed.model_validate_json(body)) for by, body in rows]
    ended = {each.import_id for _, each in found if each.state == "finished"}
    return ImportsDecider({each.import_id: by for by, each in found}, ended)
