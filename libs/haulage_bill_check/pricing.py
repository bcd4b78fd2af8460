"""Prices a row on one set of facts, under the versions in force or under another."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import TypeVar

from haulage_bill_check.billed_rows import Billed
from haulage_contracts.lines import Segment
from haulage_contracts.periods import Period
from haulage_contracts.standing import Standing, Terms
from haulage_rating import (
    Metered,
    NotRated,
    Schedule,
    VersionCalendar,
    bundled,
    bundled_names,
    classify,
    counterpart,
    rate,
)
from haulage_rating.schedule.fees import service_code
from haulage_rating.spelling import folded

T = TypeVar("T", bound=Terms)
Versions = Sequence[tuple[Period, Schedule]]

METER_SIZES = (Decimal(0), Decimal(10**9))
"""These sizes are a small meter and a large one under any schedule."""


class Schedules:
    """The bundled approved versions, overridden in order by those that the user names."""

    def __init__(self, named: Sequence[Schedule] = ()) -> None:
        published = []
        for name in bundled_names():
            with suppress(NotRated):  # A transmission schedule prices no delivery point.
                published.append(bundled(name))
        self._named = {schedule.network for schedule in named}
        self._all = list(dict.fromkeys([*reversed(named), *published]))
        approved = [schedule for schedule in published if schedule.status == "approved"]
        self._calendar = VersionCalendar([*approved, *named])
        self._networks = {schedule.network.lower(): schedule.network for schedule in self._all}

    def of(self, network: str) -> list[Schedule]:
        """Gives every version of a network, whatever its status."""
        return [schedule for schedule in self._all if schedule.network == network]

    def has_name(self, row: Billed) -> bool:
        """Says whether any version has the row's class or service."""
        if not row.is_fee:
            return any(each.find_class(row.code) for each in self._all)
        services = {folded(code) for each in self._all for code in each.file.ancillary}
        return folded(service_code(row.code)) in services

    def in_force(self, row: Billed, period: Period, own_network: str | None) -> Versions:
        """Finds the versions in force for a row's days.

        A distributor's market code is seldom a schedule's network, so the row's class may be what
        identifies the network. If several have it, the one whose schedule the user named is taken.
        """
        for name in (row.network, own_network):
            if network := self._networks.get((name or "").lower()):
                return self._calendar.spans(network, period)
        by_network = {}
        pricing_it = (each for each in self._all if _may_price(each, row))
        for network in {each.network for each in pricing_it}:
            with suppress(NotRated):
                by_network[network] = self._calendar.spans(network, period)
        found = [by_network[n] for n in self._named.intersection(by_network) or by_network]
        if len(found) != 1:
            raise NotRated(
                f"{'several schedules have' if found else 'no schedule has'} {row.code} for "
                f"{period}, and {row.network or 'the row'} names no network that is known"
            )
        return found[0]


def _may_price(schedule: Schedule, row: Billed) -> bool:
    return bool(schedule.file.ancillary if row.is_fee else schedule.find_class(row.code))


@dataclass(frozen=True, slots=True)
class Basis:
    """The versions, terms and read that a charge is worked out from."""

    versions: Versions
    terms: Sequence[tuple[Period, Terms]]
    metered: Metered

    @property
    def schedule(self) -> Schedule:
        return self.versions[-1][1]

    def segments(self) -> list[Segment]:
        """Prices the read. Raises `NotRated` if it cannot."""
        return [
            segment
            for days, terms in self.terms
            for span, schedule in self.versions
            if span.overlaps(days)
            for segment in rate(
                [(span.within(days), schedule)], self._in(schedule, terms), self.metered
            )
        ]

    def amount_cents(self) -> int:
        return sum(segment.amount_cents for segment in self.segments())

    def _in(self, schedule: Schedule, terms: Terms) -> Terms:
        """Maps the row's class into a version that lacks it, across a change of structure."""
        if len(self.versions) > 1 and not schedule.find_class(terms.tariff_class or ""):
            for _, other in self.versions:
                if other.find_class(terms.tariff_class or ""):
                    return counterpart(terms, schedule, other)
        return terms


def terms_as_billed(row: Billed, standing: Standing) -> Standing:
    """Takes the class and demand from the row, and the other facts from the retailer."""
    demand = () if row.demand_gj is None else ("cd_gj", "mdq_gj")
    return changed(standing, tariff_class=row.code, **dict.fromkeys(demand, row.demand_gj))


def terms_as_known(row: Billed, standing: Standing, schedule: Schedule) -> Standing:
    """Takes the retailer's facts, and fills any gaps from the row."""
    billed = terms_as_billed(row, standing)
    return changed(
        billed,
        tariff_class=_own_class(schedule, standing, row.code),
        cd_gj=billed.cd_gj if standing.cd_gj is None else standing.cd_gj,
        mdq_gj=billed.mdq_gj if standing.mdq_gj is None else standing.mdq_gj,
    )


@lru_cache(maxsize=8192)
def _own_class(schedule: Schedule, standing: Standing, billed: str) -> str:
    """Returns the retailer's stated class, or else the billed one.

    If the facts rule out the billed class and give another, it returns that other.
    """
    stated = standing.tariff_class
    if stated and stated.lower() != "auto":
        return stated
    for candidate in (stated or billed, None):
        with suppress(NotRated):
            return classify(schedule, changed(standing, tariff_class=candidate)).tariff_class
    return billed


def changed(terms: T, **facts: object) -> T:
    return terms.model_copy(update=facts)
