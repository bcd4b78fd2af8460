"""Decides manual charges, and their withdrawal."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from sqlalchemy import ColumnElement, func, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.versions import load_known_versions
from haulage_billing.statements.answers import Answer
from haulage_billing.statements.manual.projection import manual_charges
from haulage_billing.tables import FIRST_MANUAL_USAGE, charges
from haulage_billing.views.queries import load_profiles
from haulage_contracts.envelope import Message
from haulage_contracts.flows import account_of
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.manual_charges import (
    ManualChargeRecorded,
    ManualChargeWithdrawn,
    RecordManualCharge,
    WithdrawManualCharge,
)
from haulage_contracts.standing import Standing
from haulage_contracts.usage import Manual, Usage
from haulage_rating.spelling import hint
from haulage_runtime.faults import Refusal
from haulage_runtime.store.tables import live
from haulage_runtime.stream import Input

_Earlier = list[tuple[RecordManualCharge, bool]]
"""The charges that have had a reference, each with whether it still stands."""


async def decide_charges(database: AsyncConnection, inputs: Sequence[Input]) -> list[Answer]:
    sent = [given.data for given in inputs if isinstance(given.data, RecordManualCharge)]
    return await record_charges(database, sent)


async def record_charges(
    database: AsyncConnection, sent: Sequence[RecordManualCharge]
) -> list[Answer]:
    c = manual_charges.c
    number = await database.scalar(select(func.max(c.usage))) or FIRST_MANUAL_USAGE - 1
    earlier: dict[tuple[str, str], _Earlier] = defaultdict(list)
    query = select(manual_charges).where(c.reference.in_({e.reference.casefold() for e in sent}))
    for row in await database.execute(query):
        stands = row.ended_at is None
        earlier[row.network, row.reference].append(
            (RecordManualCharge.model_validate_json(row.body), stands)
        )
    networks = {network for network, _ in (await load_known_versions(database)).scopes.values()}
    strangers = await _strangers(database, sent)
    answers: list[Answer] = []
    for charge in sent:
        same_reference = earlier[charge.network, charge.reference.casefold()]
        if charge.network not in networks:
            advice = hint(charge.network, sorted(networks))
            answers.append(Refusal(f"network: no schedule is for {charge.network}; {advice}"))
        elif answer := _as_a_repeat(charge, same_reference):
            answers.append(answer)
        else:
            number += 1
            same_reference.append((charge.model_copy(update={"restore": None}), True))
            answers.append([_recorded(charge, number, strangers.get(charge))])
    return answers


def _as_a_repeat(charge: RecordManualCharge, earlier: _Earlier) -> Answer | None:
    said = charge.model_copy(update={"restore": None})
    if (said, True) in earlier:
        return [InputRepeated()]
    for other in (each for each, stands in earlier if stands):
        return Refusal(
            f"reference: {charge.reference} is already a charge of ${other.amount} to "
            f"{other.retailer} on {other.day}; withdraw that first, or give another reference"
        )
    if (said, False) in earlier and not charge.restore:
        reason = "it repeats a charge that was withdrawn; to post it, import it with --restore"
        return [InputRepeated(reason=reason, fate="superseded")]
    return None


async def _strangers(
    database: AsyncConnection, sent: Sequence[RecordManualCharge]
) -> dict[RecordManualCharge, str]:
    """A warning for each charge to a retailer, or for a point, that has never been billed so."""
    buyers = {(each.network, each.retailer) for each in (await load_profiles(database)).values()}
    c = charges.c
    query = select(c.account, c.retailer).where(c.account.in_({each.mirn for each in sent}))
    billed = set(await database.execute(query.distinct()))
    found = {}
    for each in sent:
        if (each.network, each.retailer) not in buyers:
            advice = hint(each.retailer, sorted(r for n, r in buyers if n == each.network))
            found[each] = f"{each.network} has never billed {each.retailer}; {advice}"
        elif each.mirn and (each.mirn, each.retailer) not in billed:
            found[each] = f"{each.retailer} has never been billed for {each.mirn}"
    return found


def _recorded(charge: RecordManualCharge, number: int, warning: str | None) -> Message:
    manual = Manual(
        reference=charge.reference,
        reason=charge.reason,
        amount_cents=int(charge.amount * 100),
        taxed=charge.gst and not charge.interest_on,
        interest_on=charge.interest_on and charge.interest_on.upper(),
    )
    standing = Standing(network=charge.network, retailer=charge.retailer)
    usage = Usage(
        number=number, first_day=charge.day, last_day=charge.day, standing=standing, manual=manual
    )
    account = charge.mirn or account_of(charge.retailer)
    return ManualChargeRecorded(account=account, added=(usage,), charge=charge, warning=warning)


async def decide_withdrawal(database: AsyncConnection, inputs: Sequence[Input]) -> list[Answer]:
    [asked] = [given.data for given in inputs if isinstance(given.data, WithdrawManualCharge)]
    c = manual_charges.c
    chosen = (c.network == asked.network) & (c.reference == asked.reference.casefold())
    if await database.scalar(select(c.usage).where(chosen).limit(1)) is None:
        raise Refusal(f"{asked.network} has no manual charge with the reference {asked.reference}")
    return [await _withdrawn(database, chosen, asked.note) or [InputRepeated()]]


async def undo(database: AsyncConnection, import_id: str, note: str | None) -> list[Message]:
    return await _withdrawn(database, manual_charges.c.import_id == import_id, note)


async def _withdrawn(
    database: AsyncConnection, chosen: ColumnElement[Any], note: str | None
) -> list[Message]:
    c = manual_charges.c
    query = select(c.account, c.usage).where(chosen, live(manual_charges)).order_by(c.usage)
    return [
        ManualChargeWithdrawn(account=account, withdrawn=(usage,), note=note)
        for account, usage in await database.execute(query)
    ]
