"""The schedule versions as one partition of the ledger knows them."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from functools import lru_cache
from typing import Any

from sqlalchemy import Row, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.tables import noted_versions
from haulage_contracts.periods import Period
from haulage_contracts.schedules import VersionStanding, pick_version
from haulage_rating import ScheduleError, Version, VersionCalendar, load_version
from haulage_runtime.faults import Refusal
from haulage_runtime.store.tables import recorded_by

_parsed = lru_cache(maxsize=256)(load_version)


class KnownVersions:
    def __init__(self, noted: Iterable[tuple[str, VersionStanding, str]] = ()) -> None:
        self._statuses: dict[str, VersionStanding] = {}
        self._texts: dict[str, str] = {}
        self.scopes: dict[str, tuple[str, Period]] = {}
        """Each version's network and days, which are known without parsing it."""
        self._calendar: VersionCalendar[Version] | None = None
        for version, standing, text in noted:
            self.learn(version, standing, text)

    def learn(self, version: str, standing: VersionStanding, text: str | None = None) -> None:
        self._statuses.pop(version, None)  # The order of the keys is the order of approval.
        self._statuses[version] = standing
        self._texts[version] = text or self._texts[version]
        self._calendar = None

    @property
    def approved(self) -> list[Version]:
        return [self.schedule(v) for v in self._statuses if self.is_approved(v)]

    @property
    def known(self) -> list[Version]:
        """All that this release can read. A later release's draft may have a new component."""
        found = []
        for version in self._statuses:
            with suppress(ScheduleError):
                found.append(self.schedule(version))
        return found

    @property
    def calendar(self) -> VersionCalendar[Version]:
        self._calendar = self._calendar or VersionCalendar(self.approved)
        return self._calendar

    def networks(self) -> dict[str, str]:
        """The network of each version, whatever its standing."""
        return {
            version: self.scopes[version][0]
            if version in self.scopes
            else self.schedule(version).network
            for version in self._statuses
        }

    def is_approved(self, version: str) -> bool:
        return self._statuses.get(version) == "approved"

    def schedule(self, version: str) -> Version:
        return _parsed(self._texts[version], version)

    def find(self, name: str) -> Version:
        try:
            return self.schedule(pick_version(name, self._statuses))
        except (LookupError, ScheduleError) as error:
            raise Refusal(str(error)) from None


async def load_known_versions(
    database: AsyncConnection, partition: int | None = None, as_at: datetime | None = None
) -> KnownVersions:
    """With no partition, as the one that has noted the most knows them."""
    c = noted_versions.c
    query = select(noted_versions).where(recorded_by(noted_versions, as_at))
    if partition is not None:
        query = query.where(c.partition == partition)
    noted: dict[int, list[Row[Any]]] = {}
    for row in await database.execute(query.order_by(c.partition, c.sequence)):
        noted.setdefault(row.partition, []).append(row)
    rows = max(noted.values(), key=len, default=[])
    known = KnownVersions((row.version, row.standing, row.text) for row in rows)
    known.scopes = {r.version: (r.network, Period(r.first_day, r.last_day)) for r in rows}
    return known
