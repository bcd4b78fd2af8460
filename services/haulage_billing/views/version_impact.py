"""Works out what a change of a version's status would post, by the rebill's own rule."""

import asyncio
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

from sqlalchemy import Row, func, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.decisions import rebill
from haulage_billing.ledger.pricing import class_of
from haulage_billing.ledger.rebill import SHIPPERS_MONTHS_A_STEP, touched_by
from haulage_billing.ledger.state import stored_charge
from haulage_billing.ledger.versions import KnownVersions, load_known_versions
from haulage_billing.tables import charges
from haulage_billing.views.preview import Sums
from haulage_contracts.api.preview import LostDays, added_up, impact_of
from haulage_contracts.api.replay import HeldUsage
from haulage_contracts.api.version_impact import (
    ClassChange,
    VersionChange,
    VersionImpact,
    Withheld,
)
from haulage_contracts.flows import FLOWS_NETWORK
from haulage_contracts.ledger import Charge
from haulage_contracts.periods import Period
from haulage_contracts.values import dollars
from haulage_rating import ScheduleError, Version, load_version
from haulage_runtime.faults import Refusal
from haulage_runtime.http.progress import Tell
from haulage_runtime.store.checkpoints import load_checkpoints
from haulage_runtime.store.tables import live

CHARGES_A_PAGE = 2000
REASONS_SHOWN = 10

_Key = tuple[str, ...]


class LastImpact:
    """Keeps the latest answer, so that confirming it is quick while the ledger has not moved."""

    def __init__(self) -> None:
        self._kept: tuple[object, VersionImpact] | None = None

    async def of(
        self, database: AsyncConnection, change: VersionChange, tell: Tell
    ) -> VersionImpact:
        places = {(c.topic, c.partition): c.sequence for c in await load_checkpoints(database)}
        if (kept := self._kept) is None or kept[0] != (change, places):
            self._kept = kept = (change, places), await version_impact(database, change, tell)
        return kept[1]


async def version_impact(
    database: AsyncConnection, change: VersionChange, tell: Tell
) -> VersionImpact:
    known = await load_known_versions(database, as_at=change.as_at)
    version = await asyncio.to_thread(_version_of, change, known)
    known.learn(version.version, change.standing, change.text)
    c, tally = charges.c, _Tally(known)
    touched = touched_by(version.network, version.period), live(charges, change.as_at)
    size = SHIPPERS_MONTHS_A_STEP if version.network == FLOWS_NETWORK else CHARGES_A_PAGE
    total = await database.scalar(select(func.count()).where(*touched)) or 0
    done, after = 0, ""
    while done < total:
        tell(done, total)
        # A page ends with the whole of its last account, so that no site is counted twice.
        ahead = select(c.account).where(*touched, c.account > after).order_by(c.account)
        if last := await database.scalar(ahead.offset(size).limit(1)):
            ahead = ahead.where(c.account <= last)
        rows = (await database.execute(ahead.add_columns(c.body).order_by(c.usage))).all()
        await asyncio.to_thread(tally.take, rows)
        done, after = done + len(rows), rows[-1].account
    return tally.answer(version.version)


def _version_of(change: VersionChange, known: KnownVersions) -> Version:
    try:
        return known.find(change.version) if change.version else load_version(change.text or "")
    except ScheduleError as error:
        raise Refusal(str(error)) from None


class _Tally:
    def __init__(self, known: KnownVersions) -> None:
        self._known, self._impact = known, added_up([])
        self._sites: Counter[_Key] = Counter()
        """By a heading, such as `reason`, and the names under it."""
        self._cents: Counter[_Key] = Counter()

    def take(self, rows: Sequence[Row[Any, Any]]) -> None:
        retailers: dict[str, Sums] = defaultdict(Sums)
        points, unpriced = [], 0
        lost: list[tuple[str, Period]] = []
        for account, own in groupby(rows, lambda row: row.account):
            site, keys = Sums(), set[_Key]()
            for old in (stored_charge(row.body) for row in own):
                posted = rebill(account, old, self._known, "")
                if posted is None or (old.held and posted.charges[0].held):
                    continue
                [new] = posted.charges
                for sums in (site, retailers[old.usage.standing.retailer or ""]):
                    _add(sums, old, new)
                for key, cents in _headings(old, new):
                    keys.add(key)
                    self._cents[key] += cents
                unpriced += bool(new.held)
                lost += [(account, days) for days in posted.lost or ()]
            if net := site.reversed_cents + site.rebilled_cents + site.new_cents:
                keys.add(("more" if net > 0 else "less",))
            self._sites.update(keys)
            if site.charges_reversed:
                points.append(site.named(account))
        page = impact_of(
            (sums.named(name) for name, sums in retailers.items()),
            points,
            unpriced,
            lost=(LostDays(account=account, **days._asdict()) for account, days in lost),
            lost_days=sum(days.days for _, days in lost),
        )
        self._impact = added_up([self._impact, page])

    def answer(self, version: str) -> VersionImpact:
        sites, cents = self._sites, self._cents

        def under(heading: str) -> list[_Key]:
            return sorted(key for key in sites if key[0] == heading)

        def withheld(key: _Key) -> Withheld:
            return Withheld(name=key[1], sites=sites[key], billed=dollars(cents[key]))

        reasons = sorted(under("reason"), key=lambda key: -abs(cents[key]))[:REASONS_SHOWN]
        return VersionImpact(
            **dict(self._impact),
            version=version,
            sites_paying_more=sites["more",],
            sites_paying_less=sites["less",],
            class_changes=[ClassChange(old=k[1], new=k[2], sites=sites[k]) for k in under("class")],
            withheld=withheld(("withheld", "Total")),
            withheld_by_retailer=[*map(withheld, under("retailer"))],
            withheld_by_reason=[*map(withheld, reasons)],
            released=HeldUsage(sites=sites["released",], replayed=dollars(cents["released",])),
        )


def _add(sums: Sums, old: Charge, new: Charge) -> None:
    sums.charges_reversed += not old.held
    sums.reversed_cents -= old.amount_cents
    if new.replaces:
        sums.rebilled_cents += new.amount_cents
    else:
        sums.new_cents += new.amount_cents


def _headings(old: Charge, new: Charge) -> Iterable[tuple[_Key, int]]:
    """Yields each heading that a rebilled charge is counted under, with its amount there."""
    if new.held:
        yield ("withheld", "Total"), old.amount_cents
        yield ("retailer", old.usage.standing.retailer or ""), old.amount_cents
        yield ("reason", new.held), old.amount_cents
    elif old.held:
        yield ("released",), new.amount_cents
    elif class_of(old) != class_of(new):
        yield ("class", class_of(old), class_of(new)), 0
