"""A dispute and its history, as the routes answer them."""

from typing import Any

from sqlalchemy import Row

from haulage_contracts.api.disputes import DisputeSummary
from haulage_contracts.api.proceedings import HistoryStep
from haulage_contracts.disputes import REASONS, Dispute
from haulage_contracts.values import dollars


def summary_of(row: Row[Any]) -> DisputeSummary:
    dispute = Dispute.model_validate_json(row.body)
    line, resolution, claimed = dispute.line, dispute.resolution, dispute.claimed_cents
    copied = ("retailer", "invoice", "transaction_id", "reason", "comment", "warning")
    return DisputeSummary(
        **{name: getattr(dispute, name) for name in copied},
        dispute=dispute.number,
        state=dispute.state,
        network=line.network if line else None,
        mirn=dispute.account,
        charge=line.charge if line else None,
        disputed_on=dispute.disputed_on,
        amount=dollars(line.amount_cents) if line else None,
        amount_with_gst=dollars(line.amount_cents + line.gst_cents) if line else None,
        claimed=None if claimed is None else dollars(claimed),
        resolved_on=resolution.resolved_on if resolution else None,
        agreed=dollars(resolution.agreed_cents) if resolution else None,
        agreed_with_gst=(
            dollars(resolution.agreed_cents + resolution.agreed_gst_cents) if resolution else None
        ),
        resolution=resolution.comment if resolution else None,
        adjustment_due_on=resolution.adjustment_due_on if resolution else None,
        cancelled_on_invoice=dispute.cancel.invoice if dispute.cancel else None,
    )


def step_of(row: Row[Any]) -> HistoryStep:
    dispute = Dispute.model_validate_json(row.body)
    step, day, detail = row.step, None, row.note or ""
    if step == "raised":
        day, detail = dispute.disputed_on, REASONS.get(dispute.reason, dispute.reason)
    elif step == "resolved" and dispute.resolution:
        step, day = dispute.state, dispute.resolution.resolved_on
    elif step == "line-cancelled" and dispute.cancel:
        day, detail = dispute.cancel.issued_on, f"On {dispute.cancel.invoice}"
    return HistoryStep(
        recorded_at=row.recorded_at, by=row.authid, step=step, day=day, detail=detail
    )
