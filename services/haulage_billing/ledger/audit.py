"""What `verify` checks of billing, beyond the projection matching the log."""

from fractions import Fraction

from sqlalchemy import func, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.pricing import price
from haulage_billing.ledger.versions import KnownVersions
from haulage_billing.statements.invoices.audit import check_invoices
from haulage_billing.statements.receivables.audit import check_receivables
from haulage_billing.tables import charges, revenue
from haulage_contracts.ledger import Charge, LedgerPosted, ScheduleNoted, charge_id
from haulage_contracts.values import dollars
from haulage_rating import RULES_REVISION
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import live


class Auditor:
    """Rates each charge again, under the versions that its partition knew at the time.

    A charge that another revision of the rules made is checked by its own stored lines.
    """

    def __init__(self) -> None:
        self._known_versions = KnownVersions()

    def __call__(self, logged: LoggedEvent) -> str | None:
        match event := logged.data:
            case ScheduleNoted():
                self._known_versions.learn(event.version, event.standing, event.text)
                if event.standing != "approved":
                    return None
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
        if charge.rules != RULES_REVISION:
            return check_lines(charge)
        again = price(charge.usage, self._known_versions.calendar)
        if charge.amount_cents != again.amount_cents or bool(charge.held) != bool(again.held):
            return f"is {_amount(charge)}, but its inputs give {_amount(again)}"
        if charge.segments != again.segments:
            return "has other lines than its inputs give"
        return None


def check_lines(charge: Charge) -> str | None:
    """Each line is its quantity × rate × fraction, and the charge is the sum of its lines."""
    lines = [line for segment in charge.segments for line in segment.lines]
    for line in lines:
        cents = Fraction(line.quantity) * Fraction(line.rate) * Fraction(line.fraction) * 100
        if 2 * abs(cents - line.amount_cents) > 1:
            return (
                f"has ${dollars(line.amount_cents)} for {line.price}, which is not "
                f"{line.quantity} × {line.rate} × {line.fraction}"
            )
    if (total := sum(line.amount_cents for line in lines)) != charge.amount_cents:
        return f"is {_amount(charge)}, but its lines come to ${dollars(total)}"
    return None


def _amount(charge: Charge) -> str:
    return f"held ({charge.held})" if charge.held else f"${dollars(charge.amount_cents)}"


async def reconcile(database: AsyncConnection) -> str | None:
    """Reversals undo exactly their charges, and each invoice is the sum of its entries."""
    in_effect = await database.scalar(select(func.sum(charges.c.amount_cents)).where(live(charges)))
    net = await database.scalar(select(func.sum(revenue.c.amount_cents)))
    if (in_effect or 0) != (net or 0):
        return (
            f"the charges in effect come to ${dollars(int(in_effect or 0))}, but charges less "
            f"reversals come to ${dollars(int(net or 0))}"
        )
    return await check_invoices(database) or await check_receivables(database)
