"""Decides requests for quantities, and leaves the other statements to invoicing."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.statements.invoices.issue import (
    ledger_cut,
    open_invoice_decider,
    project_invoices,
)
from haulage_billing.statements.quantities.queries import project_quantities
from haulage_billing.statements.quantities.statement import last_statement, next_statement
from haulage_contracts.envelope import Message
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.quantities import QuantitiesStated, StateQuantities
from haulage_runtime.events import LoggedEvent
from haulage_runtime.faults import Refusal
from haulage_runtime.store.tables import Rows
from haulage_runtime.stream import Decider, Input


class StatementDecider:
    """A statement needs the database, so each is worked out as the decider is opened."""

    def __init__(self, invoicing: Decider, answers: dict[datetime, Message | Refusal]) -> None:
        self._invoicing, self._answers = invoicing, answers

    def decide(self, given: Input) -> Sequence[Message]:
        if (answer := self._answers.get(given.time)) is None:
            return self._invoicing.decide(given)
        if isinstance(answer, Refusal):
            raise answer
        return [answer]


async def open_statement_decider(
    database: AsyncConnection, partition: int, inputs: Sequence[Input]
) -> StatementDecider:
    invoicing = await open_invoice_decider(database, partition, inputs)
    answers: dict[datetime, Message | Refusal] = {}
    seen: dict[StateQuantities, Message | Refusal] = {}
    for given in inputs:
        if isinstance(asked := given.data, StateQuantities):
            answer = seen.get(asked) or await _answer(database, asked)
            seen[asked] = InputRepeated() if isinstance(answer, QuantitiesStated) else answer
            answers[given.time] = answer
    return StatementDecider(invoicing, answers)


async def _answer(database: AsyncConnection, asked: StateQuantities) -> Message | Refusal:
    last = await last_statement(database, asked)
    cut = await ledger_cut(database, last.cut if last else ())
    try:
        return await next_statement(database, asked, cut, last) or InputRepeated()
    except Refusal as refusal:
        return refusal


def project_statements(logged: LoggedEvent, rows: Rows) -> None:
    project_invoices(logged, rows)
    project_quantities(logged, rows)
