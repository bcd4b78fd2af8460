"""Which charges a charge took over from, and which took over from it."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import Row

from haulage_billing.ledger.kinds import FEE, may_replace
from haulage_billing.ledger.state import stored_charge
from haulage_billing.views.queries import bill_of
from haulage_contracts.api.billing import Bill, Rebill
from haulage_contracts.ledger import Edition
from haulage_contracts.values import dollars


class Lineage:
    def __init__(self, visible: Sequence[Row[Any]], as_at: datetime | None) -> None:
        """`visible` is the charges of one account that the caller may open, with their bodies."""
        self._charges, self._as_at = visible, as_at

    def has(self, edition: Edition) -> bool:
        return any(_edition(each) == edition for each in self._charges)

    def replaced_by(self, old: Row[Any]) -> list[Bill]:
        return self._bills([new for new in self._charges if _follows(new, old)])

    def rebill(self, charge: Row[Any]) -> Rebill | None:
        """A rebill may split one charge or join several, so its net is that of them all."""
        if charge.held:
            return None
        priced = [each for each in self._charges if not each.held]
        charged, count = [charge], 0
        while count < len(charged):
            count = len(charged)
            ended = [old for old in priced if any(_follows(new, old) for new in charged)]
            charged = [new for new in priced if any(_follows(new, old) for old in ended)]
        if not ended:
            return None
        cents = sum(new.amount_cents for new in charged) - sum(old.amount_cents for old in ended)
        return Rebill(reversed=self._bills(ended), charged=self._bills(charged), net=dollars(cents))

    def _bills(self, rows: Sequence[Row[Any]]) -> list[Bill]:
        return [bill_of(row, self._as_at) for row in rows]


def _edition(row: Row[Any]) -> Edition:
    return Edition(usage=row.usage, edition=row.edition)


def _follows(new: Row[Any], old: Row[Any]) -> bool:
    if old.ended_sequence is None or old.ended_sequence > new.sequence or old.family != new.family:
        return False
    shares_days = old.first_day <= new.last_day and new.first_day <= old.last_day
    if not shares_days and new.family != FEE.family:
        return False
    charge = stored_charge(new.body)
    if old.ended_sequence == new.sequence:
        return may_replace(charge.usage, stored_charge(old.body).usage)
    return charge.replaces == _edition(old)  # Its days were held in between.
