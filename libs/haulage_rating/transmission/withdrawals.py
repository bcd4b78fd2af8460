"""A shipper's withdrawal charges for a month (clauses A.3 and A.4(b))."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from haulage_contracts.flows import ShipperDay, WithdrawalUsage
from haulage_contracts.lines import Segment
from haulage_contracts.periods import Period
from haulage_contracts.values import gigajoules
from haulage_rating.schedule.prices import Price
from haulage_rating.transmission.matching import Match, match_day
from haulage_rating.transmission.schedule import TransmissionSchedule
from haulage_rating.transmission.spans import Spans, over
from haulage_rating.transmission.zones import CROSS_SYSTEM


class PricedMatch(NamedTuple):
    match: Match
    distance_km: Decimal | None
    prices: tuple[Price, ...]
    """The prices that this gas pays."""


def withdrawal_usages(days: Iterable[ShipperDay]) -> Iterator[WithdrawalUsage]:
    """Makes one usage for each shipper and each month in which it withdrew gas."""
    withdrawing = sorted((d for d in days if d.withdrawn_mj), key=lambda d: (d.shipper, d.gas_day))
    months = groupby(withdrawing, key=lambda d: (d.shipper, d.gas_day.year, d.gas_day.month))
    for (shipper, year, month), in_month in months:
        yield WithdrawalUsage(shipper=shipper, year=year, month=month, days=tuple(in_month))


def withdrawal_matches(versions: Spans, usage: WithdrawalUsage) -> list[PricedMatch]:
    """Gives the daily matches that a month's lines rest on."""
    spans = over(versions, usage.priced_over)
    return [priced for span, schedule in spans for priced in _matches(schedule, span, usage)]


def withdrawal_segments(versions: Spans, usage: WithdrawalUsage) -> Iterator[Segment]:
    """Makes a segment for each version and zone. A price's gas is added up before rounding."""
    for span, schedule in over(versions, usage.priced_over):
        withdrawn: Counter[str] = Counter()
        charged: dict[str, Counter[str]] = defaultdict(Counter)
        for match, _, prices in _matches(schedule, span, usage):
            withdrawn[match.zone] += match.energy_mj
            for price in prices:
                charged[match.zone][price.key] += match.energy_mj
        for zone in sorted(withdrawn):
            keys = sorted(charged[zone], key=lambda key: (key.startswith(CROSS_SYSTEM), key))
            lines = tuple(
                schedule.price(zone, key).line(Decimal(gigajoules(charged[zone][key])), "GJ")
                for key in keys
            )
            yield Segment(*span, schedule.version, zone, withdrawn[zone], lines)


def _matches(
    schedule: TransmissionSchedule, span: Period, usage: WithdrawalUsage
) -> Iterator[PricedMatch]:
    for day in usage.days:
        if span.first_day <= day.gas_day <= span.last_day:
            for match in match_day(schedule, day):
                source = match.injection_zone
                km = schedule.distance_km(source, match.zone) if source else None
                prices = schedule.withdrawal_prices(match.zone, match.tariff, source)
                yield PricedMatch(match, km, prices)
