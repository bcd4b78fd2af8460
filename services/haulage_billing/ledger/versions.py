"""The schedule versions as one partition of the ledger knows them."""

from collections.abc import Iterable
from datetime import datetime
from functools import lru_cache

from sqlalchemy import select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.tables import noted_versions
from haulage_contracts.schedules import VersionStanding, pick_version
from haulage_rating import Version, VersionCalendar, load_version
from haulage_runtime.faults import Refusal
from haulage_runtime.store.tables import recorded_by

_parsed = lru_cache(maxsize=256)(load_version)


class KnownVersions:
    def __init__(self, noted: Iterable[tuple[str, VersionStanding, str]] = ()) -> None:
        self._statuses: dict[str, VersionStanding] = {}
        self._texts: dict[str, str] = {}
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
        return [self.schedule(version) for version in self._statuses]

    @property
    def calendar(self) -> VersionCalendar[Version]:
        self._calendar = self._calendar or VersionCalendar(self.approved)
        return self._calendar

    def is_approved(self, version: str) -> bool:
        return self._statuses.get(version) == "approved"

    def schedule(self, version: str) -> Version:
        return _parsed(self._texts[version], version)

    def find(self, name: str) -> Version:
        try:
            return self.schedule(pick_version(name, self._statuses))
        except LookupError as error:
            raise Refusal(str(error)) from None


async def load_known_versions(
    database: AsyncConnection, partition: int | None = None, as_at: datetime | None = None
) -> KnownVersions:
    """With no partition, as the one that has noted the most knows them."""
    query = select(
        noted_versions.c.partition,
        noted_versions.c.version,
        noted_versions.c.standing,
        noted_versions.c.text,
    )
    if partition is not None:
        query = query.where(noted_versions.c.partition == partition)
    ordered = query.where(recorded_by(noted_versions, as_at)).order_by(
        noted_versions.c.partition, noted_versions.c.sequence
    )
    noted: dict[int, list[tuple[str, VersionStanding, str]]] = {}
    for row in await database.execute(ordered):
        noted.setdefault(row.partition, []).append((row.version, row.standing, row.text))
    return KnownVersions(noted[max(noted, key=lambda each: len(noted[each]))] if noted else ())
