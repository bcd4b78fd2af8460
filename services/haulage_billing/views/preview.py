"""Prices revisions on a decider that is then thrown away, so that nothing is posted."""

import asyncio
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

from fastapi import HTTPException
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.kinds import kind_of
from haulage_billing.ledger.lost_days import days_lost
from haulage_billing.ledger.names import unknown_name
from haulage_billing.ledger.state import open_decider
from haulage_billing.ledger.versions import load_known_versions
from haulage_billing.views.queries import Payer, payers_of
from haulage_contracts.api.preview import (
    Change,
    Impact,
    LostDays,
    StatedNames,
    UnknownName,
    UnknownNames,
    impact_of,
)
from haulage_contracts.api.revision import NetRevision
from haulage_contracts.ledger import LedgerPosted
from haulage_contracts.periods import Period
from haulage_contracts.values import dollars
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Decider, Input


async def preview(database: AsyncConnection, revisions: Sequence[NetRevision]) -> Impact:
    withdrawn = [(each.account, number) for each in revisions for number in each.withdrawn]
    if len(set(withdrawn)) < len(withdrawn):
        raise Refusal("a usage can be withdrawn only once")
    revised = {each.account for each in revisions if each.withdrawn or each.reassess}
    payers = await payers_of(database, revised)
    accounts = Counter(each.account for each in revisions)
    if any(each.reassess and accounts[each.account] > 1 for each in revisions):
        raise Refusal("to reassess, give each account once")
    for account, number in withdrawn:
        if (account, number) not in payers:
            raise HTTPException(409, f"no charge stands for usage {number} of {account}")
    now = datetime.now(UTC)
    inputs = [Input(each, now) for each in revisions]
    # Once billing has caught up, every partition has noted the same versions.
    decider = await open_decider(database, 0, inputs)
    return await asyncio.to_thread(_price, decider, inputs, payers)


async def preview_names(database: AsyncConnection, stated: Sequence[StatedNames]) -> UnknownNames:
    known = await load_known_versions(database)

    def check() -> list[UnknownName]:
        reasons = ((each, unknown_name(known, each.network, each.tariff_class)) for each in stated)
        return [UnknownName(stated=each, reason=reason) for each, reason in reasons if reason]

    return UnknownNames(found=await asyncio.to_thread(check))


@dataclass
class Sums:
    charges_reversed: int = 0
    reversed_cents: int = 0
    rebilled_cents: int = 0
    new_cents: int = 0

    def named(self, name: str) -> Change:
        return Change(
            name=name,
            charges_reversed=self.charges_reversed,
            reversed=dollars(self.reversed_cents),
            rebilled=dollars(self.rebilled_cents),
            new=dollars(self.new_cents),
            net=dollars(self.reversed_cents + self.rebilled_cents + self.new_cents),
        )


def _price(
    decider: Decider, inputs: Sequence[Input], payers: Mapping[tuple[str, int], Payer]
) -> Impact:
    retailers: dict[str, Sums] = defaultdict(Sums)
    points: dict[str, Sums] = defaultdict(Sums)
    before: dict[str, list[Period]] = defaultdict(list)
    after: dict[str, list[Period]] = defaultdict(list)
    unpriced = 0
    events = (event for given in inputs for event in decider.decide(given))
    for posted in (event for event in events if isinstance(event, LedgerPosted)):
        for reversal in posted.reversals:
            payer = payers[posted.account, reversal.usage]
            if payer.metered_days and not payer.held:
                before[posted.account].append(payer.metered_days)
            for sums in () if payer.held else (retailers[payer.retailer], points[posted.account]):
                sums.charges_reversed += 1
                sums.reversed_cents += reversal.amount_cents
        for charge in posted.charges:
            if charge.held:
                unpriced += 1
                continue
            if kind_of(charge.usage).metered:
                after[posted.account].append(charge.usage.period)
            for sums in (retailers[charge.usage.standing.retailer or ""], points[posted.account]):
                if charge.replaces:
                    sums.rebilled_cents += charge.amount_cents
                else:
                    sums.new_cents += charge.amount_cents
    lost = [(name, days) for name in before for days in days_lost(before[name], after[name])]
    return impact_of(
        (sums.named(name) for name, sums in retailers.items()),
        (sums.named(name) for name, sums in points.items() if sums.charges_reversed),
        unpriced,
        lost=(LostDays(account=name, **days._asdict()) for name, days in lost),
        lost_days=sum(days.days for _, days in lost),
    )
