"""Decides and loads the reference rates for interest."""

from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal

from sqlalchemy import select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.versions import load_known_versions
from haulage_billing.statements.answers import Answer
from haulage_billing.statements.receivables.rules.interest import Rates
from haulage_billing.statements.receivables.tables import reference_rates, stands
from haulage_contracts.api.receivables import ReferenceRate
from haulage_contracts.envelope import Message
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.receivables import RateRecorded, RecordRate, WithdrawRate
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input

_InEffect = dict[tuple[str, date], Decimal]


async def list_rates(database: AsyncConnection, as_at: datetime | None) -> list[ReferenceRate]:
    query = select(reference_rates).where(stands(reference_rates, as_at)).order_by("sequence")
    latest = {(row.network, row.first_day): row for row in await database.execute(query)}
    return [
        ReferenceRate(network=n, first_day=day, percent=row.percent, recorded_at=row.recorded_at)
        for (n, day), row in sorted(latest.items())
        if row.percent is not None
    ]


async def load_rates(database: AsyncConnection, as_at: datetime | None) -> dict[str, Rates]:
    found: dict[str, list[tuple[date, Decimal]]] = {}
    for rate in await list_rates(database, as_at):
        found.setdefault(rate.network, []).append((rate.first_day, rate.percent))
    return dict(found)


async def decide_rates(database: AsyncConnection, inputs: Sequence[Input]) -> list[Answer]:
    rates = {
        (each.network, each.first_day): each.percent for each in await list_rates(database, None)
    }
    networks = set((await load_known_versions(database)).networks().values())
    c = reference_rates.c
    ever = select(c.network, c.first_day, c.percent).where(c.percent.is_not(None))
    seen = {(n, day, Decimal(percent)) for n, day, percent in await database.execute(ever)}
    answers: list[Answer] = []
    for given in inputs:
        if isinstance(given.data, RecordRate):
            answers.append([_record(given.data, rates, seen, networks)])
        elif isinstance(given.data, WithdrawRate):
            answers.append(_withdraw(given.data, rates))
    return answers


def _record(
    sent: RecordRate, rates: _InEffect, seen: set[tuple[str, date, Decimal]], networks: set[str]
) -> Message:
    if (was := rates.get((sent.network, sent.first_day))) == sent.percent:
        return InputRepeated()
    if (said := (sent.network, sent.first_day, sent.percent)) in seen and not sent.restore:
        reason = "it repeats a rate that no longer stands; to go back, import it with --restore"
        return InputRepeated(reason=reason, fate="superseded")
    seen.add(said)
    rates[sent.network, sent.first_day] = sent.percent
    warnings = []
    if was is not None:
        warnings.append(f"it replaces {was:f}% from {sent.first_day}")
    if sent.network not in networks:
        warnings.append(f"no schedule is for a network called {sent.network}")
    if 0 < sent.percent < Decimal("0.25"):
        warnings.append(f"it is taken as {sent.percent:f}%, and not {sent.percent.scaleb(2):f}%")
    return RateRecorded(**sent.model_dump(exclude={"restore"}), warning="; ".join(warnings) or None)


def _withdraw(sent: WithdrawRate, rates: _InEffect) -> Answer:
    if rates.pop((sent.network, sent.first_day), None) is None:
        return Refusal(f"no rate of {sent.network} begins on {sent.first_day}")
    return [RateRecorded(**dict(sent))]
