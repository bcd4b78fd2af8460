"""Finds the points whose last metering year puts them in another class, and prices each choice."""

import asyncio
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import groupby
from typing import Any

from sqlalchemy import Row, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.kinds import VOLUME
from haulage_billing.ledger.pricing import distribution, price
from haulage_billing.ledger.state import stored_charge
from haulage_billing.ledger.versions import KnownVersions, load_known_versions
from haulage_billing.tables import charges
from haulage_billing.views.queries import Selection
from haulage_contracts.api.answers import Page
from haulage_contracts.api.class_review import ClassCost, ClassReview
from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.standing import Standing
from haulage_contracts.usage import Usage
from haulage_contracts.values import dollars, gigajoules
from haulage_rating import NotRated, Version
from haulage_rating.assignment.review import Candidate, candidates, doubt_about
from haulage_rating.schedule.prices import half_up
from haulage_runtime.http.paging import read_cursor, write_cursor
from haulage_runtime.store.tables import live

POINTS_A_PAGE = 2000
ABOUT_A_YEAR = range(335, 401)


async def review_classes(
    database: AsyncConnection, selection: Selection, after: str | None, as_at: datetime | None
) -> Page[ClassReview]:
    """A page covers a number of points, so it may be empty and still have a `next`."""
    (start,) = read_cursor(after, str) if after else ("",)
    c = charges.c
    of_gas = c.family == VOLUME.family, live(charges, as_at)
    chosen = select(c.account).where(*of_gas, *selection.conditions(), c.account > start)
    mirns = (
        await database.scalars(chosen.distinct().order_by(c.account).limit(POINTS_A_PAGE))
    ).all()
    query = select(charges).where(*of_gas, c.account.in_(mirns))
    if selection.last_day:
        query = query.where(c.last_day <= selection.last_day)
    rows = (await database.execute(query.order_by(c.account, c.first_day))).all()
    versions = await load_known_versions(database, None, as_at)

    def reviewed() -> list[ClassReview]:
        years = (_metering_year(list(own)) for _, own in groupby(rows, lambda row: row.account))
        return [found for year in years if year and (found := _review(year, versions))]

    more = write_cursor(mirns[-1]) if len(mirns) == POINTS_A_PAGE else None
    return Page(items=await asyncio.to_thread(reviewed), next=more)


def _metering_year(rows: Sequence[Row[*tuple[Any, ...]]]) -> Sequence[Row[*tuple[Any, ...]]]:
    """The unbroken run of charges between two actual reads that is nearest to the last year."""
    actual = [place for place, row in enumerate(rows) if row.read_type == "actual"]
    if not actual:
        return []
    end, choices = actual[-1], []
    for start in reversed(range(end + 1)):
        days = Period(rows[start].first_day, rows[end].last_day).days
        follows_on = start > 0 and rows[start - 1].last_day + ONE_DAY == rows[start].first_day
        if days in ABOUT_A_YEAR and (not follows_on or rows[start - 1].read_type == "actual"):
            choices.append((abs(days - 365), start))
        if not follows_on or days > ABOUT_A_YEAR[-1]:
            break
    return rows[min(choices)[1] : end + 1] if choices else []


def _review(year: Sequence[Row[*tuple[Any, ...]]], versions: KnownVersions) -> ClassReview | None:
    last, period = year[-1], Period(year[0].first_day, year[-1].last_day)
    energy_mj = sum(row.energy_mj for row in year)
    annual_mj = energy_mj if period.days in (365, 366) else half_up(energy_mj * 365, period.days)
    facts = stored_charge(last.body).usage.standing
    measured: dict[str, object] = {"annual_gj": Decimal(gigajoules(annual_mj))}
    if facts.mhq_gj:
        every = (stored_charge(row.body).usage.standing.mhq_gj for row in year)
        measured["mhq_gj"] = min(filter(None, every))
    facts = facts.model_copy(update=measured)
    try:
        schedule = distribution(_version_on(versions, last.network, last.last_day))
    except NotRated:  # With no schedule there are no criteria, and `held` lists its charge.
        return None
    if (doubt := doubt_about(schedule, last.tariff_class, facts)) is None:
        return None
    usages = [stored_charge(row.body).usage for row in year]
    return ClassReview(
        mirn=last.account,
        network=last.network,
        retailer=last.retailer,
        tariff_class=last.tariff_class,
        **period._asdict(),
        annual_gj=gigajoules(annual_mj),
        billed=dollars(sum(row.amount_cents for row in year)),
        finding=doubt,
        classes=[_cost(each, usages, facts, versions) for each in candidates(schedule, facts)],
    )


def _version_on(versions: KnownVersions, network: str, day: date) -> Version:
    return versions.calendar.spans(network, Period(day, day))[0][1]


def _cost(
    candidate: Candidate, usages: Sequence[Usage], facts: Standing, versions: KnownVersions
) -> ClassCost:
    """A volume point has no demand quantities, so they are taken from its highest day."""
    name, needs = candidate
    remarks = [f"it needs the point's {' and '.join(needs)}"] if needs else []
    peak_gj = Decimal(gigajoules(max(map(_highest_day_mj, usages))))
    assumed = {
        "cd_gj": peak_gj,
        "mdq_gj": peak_gj,
        "mhq_gj": round(peak_gj / 24, 3),
        "runs": "single",
    }
    assumed = {fact: value for fact, value in assumed.items() if getattr(facts, fact) is None}
    for more in ({}, assumed):
        terms = {"tariff_class": name, "annual_gj": facts.annual_gj, **more}
        priced = [price(_restated(usage, terms), versions.calendar) for usage in usages]
        if not (reason := next((each.held for each in priced if each.held), None)):
            if more:
                remarks.append("it assumes " + ", ".join(f"{n} {v}" for n, v in more.items()))
            amount = dollars(sum(each.amount_cents for each in priced))
            return ClassCost(tariff_class=name, amount=amount, remark="; ".join(remarks) or None)
    return ClassCost(tariff_class=name, amount=None, remark="; ".join(remarks or [reason or ""]))


def _restated(usage: Usage, terms: dict[str, object]) -> Usage:
    standing = usage.standing.model_copy(update=terms)
    return usage.model_copy(update={"standing": standing, "reassignment": None})


def _highest_day_mj(usage: Usage) -> int:
    if (read := usage.read) is None:
        return 0
    mean = half_up(read.energy_mj, Period(read.first_day, read.last_day).days)
    return max(read.daily_mj) if read.daily_mj else mean
