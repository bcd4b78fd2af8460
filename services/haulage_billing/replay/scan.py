"""Reads the ledger's segments into NumPy, a bounded run of the table's pages at a time."""

from collections.abc import AsyncIterator, Mapping

from sqlalchemy import text
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.replay.packing import Segments, unpacked
from haulage_billing.replay.profiles import Profile, site_of
from haulage_billing.replay.scenario import Scenario
from haulage_runtime.http.progress import Tell
from haulage_runtime.store.database import driver

PAGES_A_CHUNK = 1500
PAGES_AFRESH = 100
"""Fresh assignment holds the whole usage of each row in a chunk."""
_PAGES = text("SELECT pg_relation_size('segments') / current_setting('block_size')::int")


async def scan(
    database: AsyncConnection,
    scenario: Scenario,
    profiles: Mapping[int, Profile],
    tell: Tell,
) -> AsyncIterator[dict[int, Segments]]:
    """Each chunk's segments, by profile."""
    asked, days = scenario.asked, "run_" if scenario.whole_charges else ""
    first, last = (day.toordinal() for day in scenario.period)
    where = f"{days}last_day >= {first} AND {days}first_day <= {last} AND profile = ANY($1)"
    arguments: list[object] = [list(profiles)]
    if asked.as_at:
        where += " AND recorded_at <= $2 AND (ended_at IS NULL OR ended_at > $2)"
        arguments.append(asked.as_at)
    else:
        where += " AND ended_at IS NULL"
    if asked.account:
        chunks = [f"site = {site_of(asked.account)}"]
    else:
        pages = PAGES_AFRESH if scenario.assigns_afresh else PAGES_A_CHUNK
        starts = range(0, await database.scalar(_PAGES), pages)
        chunks = [f"ctid >= '({n},0)' AND ctid < '({n + pages},0)'" for n in starts]

    connection = await driver(database)
    for done, chunk in enumerate(chunks):
        tell(done, len(chunks))
        query = f"SELECT profile, string_agg(packed, '') FROM segments WHERE {where} AND {chunk}"
        found = await connection.fetch(f"{query} GROUP BY profile", *arguments)
        yield {n: unpacked(joined, len(profiles[n].components)) for n, joined in found}
