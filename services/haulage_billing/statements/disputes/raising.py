"""Decides new disputes.

A dispute that names its retailer is decided from that retailer's invoices and disputes alone, so
the answer is the same whether another's line exists or not.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import cast

from sqlalchemy import func, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.statements.answers import Answer
from haulage_billing.statements.disputes.lines import NamedInvoice, named_invoices
from haulage_billing.statements.disputes.queries import among, ended_on, load_disputes
from haulage_billing.statements.disputes.tables import disputes
from haulage_contracts.disputes import Dispute, DisputeLine, DisputeRaised
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.periods import ONE_DAY, market_day
from haulage_contracts.values import dollars
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input


async def raise_disputes(database: AsyncConnection, inputs: Sequence[Input]) -> list[Answer]:
    messages = [cast(DisputeLine, given.data) for given in inputs]
    named = await named_invoices(database, messages)
    count = await database.scalar(select(func.max(disputes.c.serial))) or 0
    earlier: defaultdict[tuple[object, ...], list[Dispute]] = defaultdict(list)
    for dispute in await load_disputes(
        database,
        among(disputes.c.invoice, (each.invoice for each in messages)),
        among(disputes.c.transaction_id, (each.transaction_id for each in messages)),
    ):
        earlier[_subject(dispute)].append(dispute)
    answers: list[Answer] = []
    for given, asked in zip(inputs, messages, strict=True):
        today = market_day(given.received_at)
        dispute = _drawn_up(asked, named.get(asked.invoice), count + 1, today)
        same_line = earlier[_subject(dispute)]
        try:
            if same_line and (repeat := _repeat(asked, dispute, same_line)):
                answers.append([InputRepeated(reason=repeat)])
                continue
            _check_day(dispute, same_line, today)
        except Refusal as refusal:
            answers.append(refusal)
            continue
        count += 1
        same_line.append(dispute)
        answers.append([DisputeRaised(dispute=dispute)])
    return answers


def _subject(dispute: Dispute) -> tuple[object, ...]:
    return dispute.retailer, dispute.invoice, dispute.transaction_id, dispute.line is None


def _drawn_up(
    asked: DisputeLine, invoice: NamedInvoice | None, serial: int, today: date
) -> Dispute:
    if invoice and asked.retailer not in (None, invoice.retailer):
        invoice = None
    line = invoice.lines.get(asked.transaction_id) if invoice else None
    dispute = Dispute(
        number=f"D-{serial:06d}",
        revision=1,
        retailer=invoice.retailer if invoice else asked.retailer,
        invoice=asked.invoice,
        transaction_id=asked.transaction_id,
        mirn=asked.mirn,
        reason=asked.reason,
        comment=asked.comment,
        disputed_on=asked.disputed_on or today,
        claimed_cents=None if asked.amount is None else int(asked.amount * 100),
        line=line,
        cancel=invoice.cancels.get(asked.transaction_id) if invoice else None,
    )
    return dispute.model_copy(update={"warning": "; ".join(_doubts(dispute, invoice)) or None})


def _doubts(dispute: Dispute, invoice: NamedInvoice | None) -> list[str]:
    if invoice is None:
        whose = f"{dispute.retailer} has" if dispute.retailer else "there is"
        return [f"{whose} no invoice {dispute.invoice}, so nothing is withheld"]
    if (line := dispute.line) is None:
        return [f"{dispute.invoice} has no line {dispute.transaction_id}, so nothing is withheld"]
    doubts = []
    if dispute.cancel:
        doubts.append(f"the line was cancelled on {dispute.cancel.invoice}, which ends the dispute")
    if dispute.mirn not in (None, line.account):
        doubts.append(f"the line is for {line.account}, not {dispute.mirn}")
    if dispute.claimed_cents is not None and dispute.claimed_cents != line.amount_cents:
        whole, claimed = dollars(line.amount_cents), dollars(dispute.claimed_cents)
        doubts.append(f"a dispute is of the whole line, which is ${whole} and not ${claimed}")
    return doubts


def _repeat(asked: DisputeLine, new: Dispute, earlier: Sequence[Dispute]) -> str | None:
    """Says which dispute this repeats. AEMO's file is undated, so its words must tell."""
    for old in reversed(earlier):
        if (old.reason, old.comment) != (new.reason, new.comment):
            continue
        if old.resolution is None:
            return f"it repeats {old.number}"
        day = asked.disputed_on
        if day is None or day <= max(old.disputed_on, old.resolution.resolved_on - ONE_DAY):
            return (
                f"it repeats {old.number}, which was {old.state}. "
                "To dispute the line again, give a new comment"
            )
    if still_open := [old.number for old in earlier if old.state == "open"]:
        raise Refusal(
            f"the line is already in dispute, as {still_open[0]}. "
            "To change its reason or comment, withdraw that first"
        )
    return None


def _check_day(dispute: Dispute, earlier: Sequence[Dispute], today: date) -> None:
    day, line = dispute.disputed_on, dispute.line
    if day > today + ONE_DAY:
        raise Refusal(f"the date of the dispute, {day}, has not come yet")
    # An invoice may be dated tomorrow, and can still be disputed today.
    if line and day < min(line.issued_on, today):
        raise Refusal(f"{day} is before {dispute.invoice} was issued, on {line.issued_on}")
    for old in earlier:
        if (end := ended_on(old)) and day < min(end, today):
            raise Refusal(f"{day} is before the line's last dispute, {old.number}, ended on {end}")
