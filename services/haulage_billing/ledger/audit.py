"""What `verify` checks of billing, beyond the projection matching the log."""

from sqlalchemy import func, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.pricing import price
from haulage_billing.ledger.versions import KnownVersions
from haulage_billing.statements.invoices.totals import check_invoices
from haulage_billing.tables import charges, revenue
from haulage_contracts.ledger import Charge, LedgerPosted, ScheduleNoted, charge_id
from haulage_contracts.values import dollars
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import live


class Auditor:
    """Rates every charge again, under the versions that its partition knew at the time."""

    def __init__(self) -> None:
        self._known_versions = KnownVersions()

    def __call__(self, logged: LoggedEvent) -> str | None:
        match event := logged.data:
            case ScheduleNoted():
                self._known_versions.note(event.version, event.standing, event.text)
                if (
                    actual := self._known_versions.schedule(event.version).version
                ) != event.version:
                    return f"the text of {event.version} is that of {actual}"
            case LedgerPosted():
                for charge in event.charges:
                    if fault := self._check(charge):
                        name = charge_id(event.account, charge.usage.number, charge.edition)
                        return f"charge {name} {fault}"
        return None

    def _check(self, charge: Charge) -> str | None:
        again = price(charge.usage, self._known_versions.calendar)
        if charge.amount_cents != again.amount_cents or bool(charge.held) != bool(again.held):
            return f"is {_amount(charge)}, but its inputs give {_amount(again)}"
        if charge.segments != again.segments:
            return "has other lines than its inputs give"
        return None


def _amount(charge: Charge) -> str:
    return f"held ({charge.held})" if charge.held else f"${dollars(charge.amount_cents)}"


async def reconcile(database: AsyncConnection) -> str | None:
    """Reversals undo exactly their charges, and each invoice is the sum of its entries."""
    standing = await database.scalar(select(func.sum(charges.c.amount_cents)).where(live(charges)))
    net = await database.scalar(select(func.sum(revenue.c.amount_cents)))
    if (standing or 0) != (net or 0):
        return (
            f"the standing charges come to ${dollars(int(standing or 0))}, but charges less "
            f"reversals come to ${dollars(int(net or 0))}"
        )
    return await check_invoices(database)
