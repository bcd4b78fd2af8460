"""Decides an invoice run. All of its events are one transaction, so a crash cannot split them."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import text
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.versions import load_known_versions
from haulage_billing.statements.invoices.entries import Issued, Run, Runs, load_runs
from haulage_billing.statements.invoices.rows import draw_rows
from haulage_billing.statements.invoices.totals import draw_up, sums_by_party
from haulage_billing.tables import invoice_parts, invoices, runs
from haulage_contracts.envelope import Message
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.invoices import InvoiceRowsRecorded, InvoicesIssued, RunInvoices, pack_rows
from haulage_contracts.periods import market_day
from haulage_contracts.topics import BILLING_EVENTS
from haulage_runtime.events import LoggedEvent
from haulage_runtime.faults import NotReady
from haulage_runtime.store.checkpoints import load_checkpoints
from haulage_runtime.store.tables import Rows
from haulage_runtime.stream import Input


class InvoiceDecider:
    """A run needs the database, so each is worked out as the decider is opened."""

    def __init__(self, answers: dict[datetime, Sequence[Message]]) -> None:
        self._answers = answers

    def decide(self, given: Input) -> Sequence[Message]:
        return self._answers[given.time]


async def open_invoice_decider(
    database: AsyncConnection, _: int, inputs: Sequence[Input]
) -> InvoiceDecider:
    await database.execute(text("SET LOCAL enable_seqscan = on"))
    earlier = await load_runs(database)
    answers: dict[datetime, Sequence[Message]] = {}
    for given in inputs:
        if isinstance(given.data, RunInvoices):
            issued = await next_run(database, earlier, given.data, given.received_at)
            events = await _with_rows(database, earlier, issued)
            answers[given.time] = events if issued.invoices else [InputRepeated()]
    return InvoiceDecider(answers)


async def _with_rows(
    database: AsyncConnection, earlier: Runs, issued: InvoicesIssued
) -> list[Message]:
    """The run's event, followed by those that record each invoice's rows."""
    parts, drawn = [], []
    for invoice in issued.invoices:
        count = 0
        async for rows in draw_rows(database, earlier, invoice, issued.run):
            count += 1
            parts.append(
                InvoiceRowsRecorded(
                    number=invoice.number,
                    part=count,
                    first_account=rows[0].account,
                    last_account=rows[-1].account,
                    packed=pack_rows(rows),
                )
            )
        drawn.append(invoice.model_copy(update={"parts": count}))
    return [issued.model_copy(update={"invoices": tuple(drawn)}), *parts]


async def next_run(
    database: AsyncConnection, earlier: Runs, asked: RunInvoices, now: datetime
) -> InvoicesIssued:
    """Works out the run, and adds it to `earlier` if it invoices anything."""
    cut = await ledger_cut(database, earlier.runs[-1].cut if earlier.runs else ())
    run = Run(len(earlier.runs) + 1, asked.up_to, cut)
    issued_on = asked.issued_on or market_day(now)
    known_versions = await load_known_versions(database)
    numbers = Counter(network for _, network, _ in earlier.issued)
    drawn = []
    for (network, retailer), sums in (await sums_by_party(database, earlier, run)).items():
        numbers[network] += 1
        number = f"{network.upper()}-{numbers[network]:06d}"
        drawn.append(draw_up(number, sums, run, issued_on, known_versions))
        earlier.issued[run.number, network, retailer] = Issued(number, now)
    if drawn:
        earlier.runs.append(run)
    return InvoicesIssued(run=run.number, up_to=run.up_to, cut=run.cut, invoices=tuple(drawn))


async def ledger_cut(database: AsyncConnection, last: Sequence[int]) -> tuple[int, ...]:
    """How far this snapshot has folded, which must be no earlier than the last statement's."""
    ledger = [c for c in await load_checkpoints(database) if c.topic == BILLING_EVENTS.name]
    cut = tuple(each.sequence for each in ledger)
    if not all(each.whole for each in ledger) or any(map(int.__lt__, cut, last)):
        raise NotReady("a statement is waiting for the ledger to catch up with its log")
    return cut


def project_invoices(logged: LoggedEvent, rows: Rows) -> None:
    if isinstance(event := logged.data, InvoicesIssued):
        rows.add(runs, logged, event.run, event.up_to, list(event.cut))
        for each in event.invoices:
            about = each.number, event.run, each.network, each.retailer, logged.cause.originid
            rows.add(invoices, logged, *about, each.model_dump_json())
    elif isinstance(event, InvoiceRowsRecorded):
        accounts = event.first_account, event.last_account
        rows.add(invoice_parts, logged, event.number, event.part, *accounts, event.packed)
