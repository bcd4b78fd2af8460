"""Resolves disputes, and takes resolutions and disputes back."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import cast

from sqlalchemy import select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.statements.answers import Answer
from haulage_billing.statements.disputes.queries import load_disputes
from haulage_billing.statements.disputes.tables import disputes
from haulage_contracts.disputes import (
    Dispute,
    DisputeReopened,
    DisputeResolved,
    DisputeWithdrawn,
    ReopenDispute,
    Resolution,
    ResolveDispute,
    WithdrawDispute,
)
from haulage_contracts.envelope import Message
from haulage_contracts.flows import FLOWS_NETWORK
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.periods import ONE_DAY, market_day
from haulage_rating import gst_cents
from haulage_runtime.faults import Refusal
from haulage_runtime.store.tables import live
from haulage_runtime.stream import Input

ADJUSTMENT_NOTE_DAYS = 28
"""A shipper that wins is owed its adjustment note within this time (VTS Schedule F)."""

Command = ResolveDispute | ReopenDispute | WithdrawDispute


async def decide_disputes(database: AsyncConnection, inputs: Sequence[Input]) -> list[Answer]:
    (given,) = inputs
    return [[await _decide(database, cast(Command, given.data), market_day(given.received_at))]]


async def _decide(database: AsyncConnection, asked: Command, today: date) -> Message:
    query = select(disputes.c.body).where(live(disputes), disputes.c.number == asked.dispute)
    if isinstance(asked, WithdrawDispute) and asked.retailer:
        query = query.where(disputes.c.retailer == asked.retailer)
    if (body := await database.scalar(query)) is None:
        raise Refusal(f"there is no dispute {asked.dispute}")
    dispute = Dispute.model_validate_json(body)
    if isinstance(asked, WithdrawDispute):
        return _withdraw(dispute, asked)
    if dispute.is_withdrawn:
        raise Refusal(f"{dispute.number} was withdrawn. The line can be disputed afresh")
    if isinstance(asked, ResolveDispute):
        return _resolve(dispute, asked, today)
    return await _reopen(database, dispute, asked)


def _withdraw(dispute: Dispute, asked: WithdrawDispute) -> Message:
    if dispute.is_withdrawn:
        return InputRepeated(reason=f"{dispute.number} was already withdrawn")
    if dispute.resolution:
        raise Refusal(f"{dispute.number} was {dispute.state}. An operator must reopen it first")
    return DisputeWithdrawn(dispute=dispute.revised(is_withdrawn=True), note=asked.note)


def _resolve(dispute: Dispute, asked: ResolveDispute, today: date) -> Message:
    resolution = _resolution(dispute, asked, asked.resolved_on or today)
    if earlier := dispute.resolution:
        if earlier == _resolution(dispute, asked, asked.resolved_on or earlier.resolved_on):
            return InputRepeated(reason=f"{dispute.number} was already resolved in that way")
        raise Refusal(f"{dispute.number} was {dispute.state} already. Reopen it to change that")
    if dispute.cancel:
        raise Refusal(f"{dispute.number} ended when {dispute.cancel.invoice} cancelled its line")
    day = resolution.resolved_on
    if day > today + ONE_DAY:
        raise Refusal(f"the date of the resolution, {day}, has not come yet")
    if day < dispute.disputed_on:
        raise Refusal(f"{day} is before the line was disputed, on {dispute.disputed_on}")
    return DisputeResolved(dispute=dispute.revised(resolution=resolution), note=asked.note)


def _resolution(dispute: Dispute, asked: ResolveDispute, day: date) -> Resolution:
    line, due_on = dispute.line, None
    if asked.winner == "network":
        if asked.agreed is not None:
            raise Refusal("if the network wins, the whole line is due: give no agreed amount")
        agreed, gst = (line.amount_cents, line.gst_cents) if line else (0, 0)
    elif line is None:
        raise Refusal(f"{dispute.number} names no line that was issued, so it cannot be upheld")
    else:
        agreed = int((asked.agreed or 0) * 100)
        if agreed * line.amount_cents < 0:
            raise Refusal("the agreed amount is what is still due for the line, not the credit")
        is_taxed = line.gst_cents != 0 or gst_cents(line.amount_cents, line.issued_on) == 0
        gst = gst_cents(agreed, line.issued_on) if is_taxed else 0
        if line.network == FLOWS_NETWORK:
            due_on = day + timedelta(ADJUSTMENT_NOTE_DAYS)
    return Resolution(
        winner=asked.winner,
        resolved_on=day,
        agreed_cents=agreed,
        agreed_gst_cents=gst,
        comment=asked.note,
        adjustment_due_on=due_on,
    )


async def _reopen(database: AsyncConnection, dispute: Dispute, asked: ReopenDispute) -> Message:
    if dispute.resolution is None:
        return InputRepeated(reason=f"{dispute.number} has no resolution to take back")
    c = disputes.c
    same_line = c.invoice == dispute.invoice, c.transaction_id == dispute.transaction_id
    same = c.retailer.is_not_distinct_from(dispute.retailer)
    if (last := (await load_disputes(database, *same_line, same))[-1]).number != dispute.number:
        raise Refusal(f"the line has since been disputed again, as {last.number}")
    return DisputeReopened(dispute=dispute.revised(resolution=None), note=asked.note)


async def undo_disputes(
    database: AsyncConnection, import_id: str, note: str | None
) -> list[Message]:
    """Withdraws the disputes that an import raised, resolved or not."""
    first = disputes.alias()
    raised = select(first.c.number).filter_by(import_id=import_id, revision=1)
    return [
        DisputeWithdrawn(dispute=each.revised(is_withdrawn=True), note=note)
        for each in await load_disputes(database, disputes.c.number.in_(raised))
    ]
