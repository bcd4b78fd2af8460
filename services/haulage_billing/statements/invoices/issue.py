"""Decides an invoice run. All of its events are one transaction, so a crash cannot split them."""

from collections.abc import Sequence

from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.statements.answers import Answer
from haulage_billing.statements.disputes.lines import cancelled_by
from haulage_billing.statements.invoices.draft import draft_run
from haulage_billing.tables import invoice_parts, invoices, runs
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.invoices import InvoiceRowsRecorded, InvoicesIssued, RunInvoices
from haulage_runtime.events import LoggedEvent
from haulage_runtime.faults import Refusal
from haulage_runtime.store.tables import Rows
from haulage_runtime.stream import Input


async def decide_run(database: AsyncConnection, inputs: Sequence[Input]) -> list[Answer]:
    [(asked, now)] = [(g.data, g.received_at) for g in inputs if isinstance(g.data, RunInvoices)]
    draft = await draft_run(database, asked, now)
    if asked.preview not in (None, draft.name):
        raise Refusal(
            f"the run is no longer what preview {asked.preview} showed, since the ledger, a party "
            "or the date has changed. Nothing was issued: preview it again"
        )
    if not draft.invoices:
        return [[InputRepeated(reason="\n".join(draft.warnings) or None)]]
    issued = InvoicesIssued(
        run=draft.run.number,
        up_to=asked.up_to,
        cut=draft.run.cut,
        invoices=tuple(draft.invoices),
        warnings=tuple(draft.warnings),
        note=asked.note,
    )
    events = [issued, *draft.parts]
    return [[*events, *await cancelled_by(database, events)]]


def project_invoices(logged: LoggedEvent, rows: Rows) -> None:
    if isinstance(event := logged.data, InvoicesIssued):
        rows.add(runs, logged, event.run, event.up_to, list(event.cut))
        for each in event.invoices:
            about = each.number, event.run, each.network, each.retailer, logged.cause.originid
            rows.add(invoices, logged, *about, each.model_dump_json())
    elif isinstance(event, InvoiceRowsRecorded):
        accounts = event.first_account, event.last_account
        rows.add(invoice_parts, logged, event.number, event.part, *accounts, event.packed)
