"""Reads the ledger."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, NamedTuple

from sqlalchemy import ARRAY, ColumnElement, Row, Text, any_, func, literal, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.kinds import OF_FAMILY
from haulage_billing.replay.profiles import Profile
from haulage_billing.tables import charges, profiles
from haulage_contracts.api.answers import Page
from haulage_contracts.api.billing import Bill
from haulage_contracts.flows import account_of
from haulage_contracts.ledger import charge_id
from haulage_contracts.periods import Period
from haulage_contracts.values import dollars, gigajoules
from haulage_runtime.http.paging import PageRequest, page
from haulage_runtime.store.tables import live, recorded_by

BILL_COLUMNS = [column for column in charges.columns if column.name != "body"]


@dataclass(frozen=True)
class Selection:
    account: str | None = None
    retailer: str | None = None
    network: str | None = None
    tariff_class: str | None = None
    first_day: date | None = None
    last_day: date | None = None

    def conditions(self) -> list[ColumnElement[bool]]:
        c = charges.c
        found: list[ColumnElement[bool]] = []
        if self.account:
            name = self.account.upper()
            found.append(c.account.in_([name, account_of(name)]))
        if self.retailer:
            found.append(c.retailer == self.retailer.upper())
        if self.network:
            found.append(c.network == self.network.lower())
        if self.tariff_class:
            found.append(func.lower(c.tariff_class) == self.tariff_class.lower())
        if self.first_day:
            found.append(c.last_day >= self.first_day)
        if self.last_day:
            found.append(c.first_day <= self.last_day)
        return found


async def list_bills(
    database: AsyncConnection,
    selection: Selection,
    paging: PageRequest,
    as_at: datetime | None,
    *,
    held: bool = False,
    with_reversed: bool = False,
) -> Page[Bill]:
    c = charges.c
    query = select(*BILL_COLUMNS).where(
        *selection.conditions(),
        c.held.is_not(None) if held else c.held.is_(None),
        recorded_by(charges, as_at) if with_reversed else live(charges, as_at),
    )
    key = (c.account, c.first_day, c.usage, c.edition)
    return await page(database, query, key, paging, lambda row: bill_of(row, as_at))


def bill_of(row: Row[Any], as_at: datetime | None) -> Bill:
    return Bill(
        charge=charge_id(row.account, row.usage, row.edition),
        account=row.account,
        network=row.network,
        retailer=row.retailer,
        kind=row.kind,
        tariff_class=row.tariff_class,
        first_day=row.first_day,
        last_day=row.last_day,
        gj=gigajoules(row.energy_mj),
        read_type=row.read_type,
        amount=dollars(row.amount_cents),
        versions=row.versions.split(),
        held=row.held,
        recorded_at=row.recorded_at,
        reversed_at=known_by(row.ended_at, as_at),
    )


def known_by(moment: datetime | None, as_at: datetime | None) -> datetime | None:
    return None if moment and as_at and moment > as_at else moment


class Payer(NamedTuple):
    retailer: str
    held: bool
    metered_days: Period | None


async def payers_of(
    database: AsyncConnection, accounts: Collection[str]
) -> dict[tuple[str, int], Payer]:
    """Of each charge that stands, by its account and usage."""
    c = charges.c
    query = select(c.account, c.usage, c.retailer, c.held, c.family, c.first_day, c.last_day).where(
        c.account == any_(literal(list(accounts), ARRAY(Text))), live(charges)
    )
    return {
        (account, usage): Payer(
            retailer, held is not None, Period(*days) if OF_FAMILY[family].metered else None
        )
        for account, usage, retailer, held, family, *days in await database.execute(query)
    }


async def load_profiles(database: AsyncConnection) -> dict[int, Profile]:
    rows = await database.execute(select(profiles.c.profile, profiles.c.description).distinct())
    return {number: Profile.model_validate_json(description) for number, description in rows}
