"""Works out a year's quantities from the charges that stand at one cut of the ledger."""

import asyncio
from collections.abc import Sequence
from datetime import date

from pydantic import BaseModel
from sqlalchemy import select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.kinds import OF_FAMILY
from haulage_billing.ledger.versions import KnownVersions, load_known_versions
from haulage_billing.statements.answers import Answer
from haulage_billing.statements.cut import ledger_cut
from haulage_billing.statements.quantities.queries import latest_statements, quantities
from haulage_billing.statements.quantities.tally import Tally
from haulage_billing.tables import charges
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.lines import Segment
from haulage_contracts.notices import MAX_PRICES
from haulage_contracts.periods import Period
from haulage_contracts.quantities import QuantitiesStated, StateQuantities
from haulage_rating import NotRated
from haulage_rating.spelling import hint
from haulage_runtime.faults import Refusal
from haulage_runtime.store.tables import live
from haulage_runtime.stream import Input

_CHARGES_A_FETCH = 500


class _Priced(BaseModel):
    """All of a stored charge that is needed here."""

    segments: tuple[Segment, ...] = ()


async def decide_statement(database: AsyncConnection, inputs: Sequence[Input]) -> list[Answer]:
    [asked] = [given.data for given in inputs if isinstance(given.data, StateQuantities)]
    last = await last_statement(database, asked)
    cut = await ledger_cut(database, last.cut if last else ())
    return [[await next_statement(database, asked, cut, last) or InputRepeated()]]


async def last_statement(
    database: AsyncConnection, asked: StateQuantities
) -> QuantitiesStated | None:
    query = latest_statements().with_only_columns(quantities.c.body)
    body = await database.scalar(query.filter_by(network=asked.network, year=asked.year))
    return QuantitiesStated.model_validate_json(body) if body else None


async def next_statement(
    database: AsyncConnection,
    asked: StateQuantities,
    cut: tuple[int, ...],
    last: QuantitiesStated | None,
) -> QuantitiesStated | None:
    """None if the figures are the last one's. `cut` must be from the same snapshot."""
    known_versions = await load_known_versions(database)
    year = _tariff_year(known_versions, asked)
    query = select(charges.c.body, charges.c.held, charges.c.family).where(
        live(charges),
        charges.c.network == asked.network,
        charges.c.first_day <= year.last_day,
        charges.c.last_day >= year.first_day,
    )
    tally, priced, held = Tally(year, known_versions.schedule), 0, 0
    try:
        async with database.stream(query) as found:
            async for fetched in found.partitions(_CHARGES_A_FETCH):
                for body, reason, family in fetched:
                    priced, held = priced + (reason is None), held + (reason is not None)
                    if OF_FAMILY[family].counted:
                        for segment in _Priced.model_validate_json(body).segments:
                            tally.add(segment)
                await asyncio.sleep(0)
        sold = tuple(tally.quantities())
    except NotRated as error:
        raise Refusal(f"a charge of {asked.year} cannot be counted: {error}") from None
    if (billed := tally.billed) is None:
        waiting = f", and {held:,} charges are held" if held else ""
        raise Refusal(f"{asked.network} has billed nothing for {year}{waiting}")
    if len(sold) > MAX_PRICES:
        raise Refusal(f"{len(sold):,} prices were billed, and a statement holds {MAX_PRICES:,}")
    stated = QuantitiesStated(
        statement=last.statement + 1 if last else 1,
        network=asked.network,
        year=asked.year,
        period=year,
        cut=cut,
        billed=billed,
        gap_days=tally.gap_days,
        charges=priced,
        held=held,
        energy_mj=tally.energy_mj,
        revenue_cents=tally.revenue_cents,
        quantities=sold,
    )
    if last and last == stated.model_copy(update={"statement": last.statement, "cut": last.cut}):
        return None
    return stated


def _tariff_year(known_versions: KnownVersions, asked: StateQuantities) -> Period:
    """As the network's own schedules count it."""
    schedules = {each.network: each for each in (*known_versions.known, *known_versions.approved)}
    if (schedule := schedules.get(asked.network)) is None:
        raise Refusal(f"no schedule is for {asked.network}; {hint(asked.network, schedules)}")
    if asked.year[:4].isdecimal() and 1990 <= int(asked.year[:4]) <= 2198:
        year = schedule.tariff_year(date(int(asked.year[:4]), 12, 31))
        if _name(year) == asked.year:
            return year
    example = _name(schedule.tariff_year(schedule.period.first_day))
    raise Refusal(f"{asked.year} is not a tariff year of {asked.network}, such as {example}")


def _name(year: Period) -> str:
    first, last = year.first_day.year, year.last_day.year
    return str(first) if first == last else f"{first}-{last % 100:02}"
