"""Hands each request of billing to its subject, and folds each subject's events."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from itertools import groupby

from sqlalchemy import text
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.statements.answers import Answer, Decide, Undo
from haulage_billing.statements.disputes import decisions as disputes
from haulage_billing.statements.disputes.raising import raise_disputes
from haulage_billing.statements.disputes.tables import project_disputes
from haulage_billing.statements.invoices.issue import decide_run, project_invoices
from haulage_billing.statements.manual import decisions as manual
from haulage_billing.statements.manual.projection import project_manual_charges
from haulage_billing.statements.parties import decisions as parties
from haulage_billing.statements.parties.projection import project_parties
from haulage_billing.statements.quantities.queries import project_quantities
from haulage_billing.statements.quantities.statement import decide_statement
from haulage_billing.statements.receivables import decisions as receivables
from haulage_billing.statements.receivables.payments import undo_payments
from haulage_billing.statements.receivables.projection import project_receivables
from haulage_contracts.disputes import DisputeLine, ReopenDispute, ResolveDispute, WithdrawDispute
from haulage_contracts.envelope import Message
from haulage_contracts.imports import UndoAccountImport
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.invoices import RunInvoices
from haulage_contracts.manual_charges import RecordManualCharge, WithdrawManualCharge
from haulage_contracts.parties import RecordMarketCode, RecordParty, WithdrawParty
from haulage_contracts.quantities import StateQuantities
from haulage_contracts.topics import BILLING_STATEMENTS
from haulage_runtime.events import Cause, LoggedEvent
from haulage_runtime.faults import Refusal
from haulage_runtime.store.checkpoints import load_checkpoints
from haulage_runtime.store.fold import store
from haulage_runtime.store.tables import Rows
from haulage_runtime.stream import Input

UNDOERS: list[Undo] = [
    disputes.undo_disputes,
    parties.undo,
    manual.undo,
    undo_payments,
]


async def _undo(database: AsyncConnection, inputs: Sequence[Input]) -> list[Answer]:
    [asked] = [given.data for given in inputs if isinstance(given.data, UndoAccountImport)]
    events = [e for undo in UNDOERS for e in await undo(database, asked.import_id, asked.note)]
    nothing = InputRepeated(reason=f"nothing that import {asked.import_id} recorded still counts")
    return [events or [nothing]]


DECIDERS: dict[type[Message], Decide] = {
    RunInvoices: decide_run,
    DisputeLine: raise_disputes,
    **dict.fromkeys((ResolveDispute, ReopenDispute, WithdrawDispute), disputes.decide_disputes),
    StateQuantities: decide_statement,
    RecordParty: parties.decide_facts,
    RecordMarketCode: parties.decide_facts,
    WithdrawParty: parties.decide_withdrawal,
    RecordManualCharge: manual.decide_charges,
    WithdrawManualCharge: manual.decide_withdrawal,
    **receivables.DECIDERS,
    UndoAccountImport: _undo,
}

PROJECTIONS: list[Callable[[LoggedEvent, Rows], None]] = [
    project_invoices,
    project_disputes,
    project_quantities,
    project_parties,
    project_manual_charges,
    project_receivables,
]


class StatementDecider:
    """Deciding needs the database, so each answer is worked out as the decider is opened."""

    def __init__(self, answers: dict[datetime, Answer]) -> None:
        self._answers = answers

    def decide(self, given: Input) -> Sequence[Message]:
        if isinstance(answer := self._answers[given.time], Refusal):
            raise answer
        return answer


async def open_statement_decider(
    database: AsyncConnection, _: int, inputs: Sequence[Input]
) -> StatementDecider:
    """Later inputs must see what earlier ones led to, so that is stored, and then rolled back."""
    await database.execute(text("SET LOCAL enable_seqscan = on"))
    found = await load_checkpoints(database)
    [sequence] = [each.sequence for each in found if each.topic == BILLING_STATEMENTS.name]
    answers: dict[datetime, Answer] = {}
    trial = await database.begin_nested()
    for run in _runs(inputs):
        try:
            decided = await DECIDERS[type(run[0].data)](database, run)
        except Refusal as refusal:
            decided = [refusal] * len(run)
        answers.update(zip((given.time for given in run), decided, strict=True))
        if len(answers) < len(inputs):
            sequence = await _store(database, run, decided, sequence)
    await trial.rollback()
    return StatementDecider(answers)


def _runs(inputs: Sequence[Input]) -> Iterator[Sequence[Input]]:
    for kind, group in groupby(inputs, lambda given: type(given.data)):
        run = list(group)
        yield from ([given] for given in run) if kind.IS_COMMAND else [run]


async def _store(
    database: AsyncConnection, run: Sequence[Input], answers: Sequence[Answer], sequence: int
) -> int:
    """Returns the last sequence number that it used."""
    rows = Rows()
    for given, answer in zip(run, answers, strict=True):
        cause = Cause(given.authid, given.id, given.source, given.id)
        if isinstance(answer, Refusal):
            sequence += 1
            continue
        for event in answer:
            sequence += 1
            project_statements(LoggedEvent(0, sequence, given.time, event, cause), rows)
    await store(database, rows)
    return sequence


def project_statements(logged: LoggedEvent, rows: Rows) -> None:
    for project in PROJECTIONS:
        project(logged, rows)
