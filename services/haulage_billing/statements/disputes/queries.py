"""Reads disputes, for decisions and for statements."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import Literal, NamedTuple

from sqlalchemy import ARRAY, ColumnElement, Text, any_, literal, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.statements.disputes.tables import disputes
from haulage_contracts.disputes import Dispute
from haulage_contracts.periods import ONE_DAY
from haulage_runtime.store.tables import live


class DisputedSpan(NamedTuple):
    """The days on which a line's amount was in dispute. One line's spans never overlap."""

    invoice: str
    cents_with_gst: int
    first_day: date
    last_day: date | None
    """The day before it was resolved or cancelled, which may be before `first_day`."""
    outcome: Literal["upheld", "declined", "cancelled"] | None
    """None while it is open. The network won a declined dispute, so that line bears interest."""


def among(column: ColumnElement[str], values: Iterable[str]) -> ColumnElement[bool]:
    """As `in_`, but with one parameter, since a batch may name more than a statement can take."""
    return column == any_(literal(list(set(values)), ARRAY(Text)))


async def load_disputes(
    database: AsyncConnection, *chosen: ColumnElement[bool], as_at: datetime | None = None
) -> list[Dispute]:
    """The disputes that have not been withdrawn, oldest first."""
    query = select(disputes.c.body).where(live(disputes, as_at), disputes.c.state != "withdrawn")
    found = await database.scalars(query.where(*chosen).order_by(disputes.c.serial))
    return [Dispute.model_validate_json(body) for body in found]


async def disputed_spans(
    database: AsyncConnection, as_at: datetime | None = None
) -> list[DisputedSpan]:
    """A dispute of an unknown line, or of a credit, withholds nothing and has no span."""
    spans = []
    for dispute in await load_disputes(database, as_at=as_at):
        state, line, end = dispute.state, dispute.line, ended_on(dispute)
        if line and line.amount_cents > 0 and state != "withdrawn":
            days = dispute.disputed_on, end and end - ONE_DAY
            cents = line.amount_cents + line.gst_cents
            spans.append(
                DisputedSpan(dispute.invoice, cents, *days, None if state == "open" else state)
            )
    return spans


def ended_on(dispute: Dispute) -> date | None:
    if dispute.resolution:
        return dispute.resolution.resolved_on
    return dispute.cancel.issued_on if dispute.cancel else None
