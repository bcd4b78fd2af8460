"""Runs a replay: scans one chunk while the last is being priced."""

import asyncio
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping

import numpy as np
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.state import latest_charges
from haulage_billing.ledger.versions import load_known_versions
from haulage_billing.replay.packing import Segments
from haulage_billing.replay.profiles import Profile, site_of
from haulage_billing.replay.rerate import Usages, rerate
from haulage_billing.replay.scan import scan
from haulage_billing.replay.scenario import Scenario
from haulage_billing.replay.shippers import replay_shippers
from haulage_billing.replay.tally import Tally
from haulage_billing.views.queries import load_profiles
from haulage_contracts.api.replay import ReplayRequest
from haulage_rating.spelling import folded, hint
from haulage_runtime.http.progress import Tell
from haulage_runtime.store.database import Database

WORTH_RATING_ROWS = 5000
"""Fewer rows of a plain profile wait for more, since each call has a fixed cost."""


async def replay(projection: Database, asked: ReplayRequest, tell: Tell) -> Tally:
    async with projection.snapshot() as database:
        scenario = Scenario.of(asked, await load_known_versions(database, as_at=asked.as_at))
        described = await load_profiles(database)
        profiles = {number: each for number, each in described.items() if scenario.wants(each)}
        pricer = _Pricer(Tally(scenario), profiles)
        pricing: asyncio.Task[None] | None = None
        async for chunk in scan(database, scenario, profiles, tell):
            if pricing:
                await pricing
            singly = [rows for n, rows in chunk.items() if not scenario.rates_in_bulk(profiles[n])]
            usages = await _usages(database, pricer.tally, singly)
            pricing = asyncio.create_task(asyncio.to_thread(pricer.take, chunk, usages))
        if pricing:
            await pricing
        await replay_shippers(database, pricer.tally)
    await asyncio.to_thread(pricer.finish)
    pricer.tally.unknown = list(_unknown(asked, described.values()))
    return pricer.tally


def _unknown(asked: ReplayRequest, profiles: Collection[Profile]) -> Iterator[str]:
    """Names a retailer or a class that no charge has, since it is likely to be mistyped."""
    retailers = sorted({each.retailer for each in profiles})
    if asked.retailer and asked.retailer not in retailers:
        yield f"no charge is for the retailer {asked.retailer}; {hint(asked.retailer, retailers)}"
    classes = sorted({each.terms.tariff_class for each in profiles if each.terms.tariff_class})
    if (name := asked.tariff_class) and folded(name) not in map(folded, classes):
        yield f"no charge is in the class {name}; {hint(name, classes)}"


class _Pricer:
    def __init__(self, tally: Tally, profiles: Mapping[int, Profile]) -> None:
        self.tally, self._profiles = tally, profiles
        self._waiting: dict[int, list[Segments]] = defaultdict(list)

    def take(self, chunk: Mapping[int, Segments], usages: Usages) -> None:
        for number, rows in chunk.items():
            waiting = self._waiting[number]
            waiting.append(rows)
            in_bulk = self.tally.scenario.rates_in_bulk(self._profiles[number])
            if not in_bulk or sum(map(len, waiting)) >= WORTH_RATING_ROWS:
                self._rate(number, usages)

    def finish(self) -> None:
        for number in list(self._waiting):
            self._rate(number, {})
        self.tally.sites.columns()

    def _rate(self, number: int, usages: Usages) -> None:
        profile, parts = self._profiles[number], self._waiting.pop(number)
        segments = parts[0] if len(parts) == 1 else np.concatenate(parts)
        self.tally.add(profile, rerate(self.tally.scenario, profile, segments, usages))


async def _usages(database: AsyncConnection, tally: Tally, parts: Iterable[Segments]) -> Usages:
    """Every edition of a charge has the same usage, so any serves."""
    keys = {key for segments in parts for key in segments[["site", "usage"]].tolist()}
    if not keys:
        return {}
    found = await latest_charges(database, [(tally.name(site), number) for site, number in keys])
    return {(site_of(account), each.usage.number): each.usage for account, each in found}
