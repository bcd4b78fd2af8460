"""A point's days, cut wherever its standing data or its connection changes."""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.standing import Reassignment, Standing
from haulage_metering.points.orders import orders_in_effect, switchings
from haulage_metering.points.records import Record, in_time_order
from haulage_metering.points.standing_data import change_of, standing_by_day

_NOTHING = Standing()
_FEW_CHANGES = 8


class Span(NamedTuple):
    first_day: date
    last_day: date
    standing: Standing
    reassignment: Reassignment | None
    connected: bool

    @property
    def is_known(self) -> bool:
        """There is someone to bill, and someone to bill them."""
        return self.standing.network is not None and self.standing.retailer is not None

    @property
    def is_daily(self) -> bool:
        """A read of one day here is a part of its month."""
        by_period = self.standing.cycle in ("monthly", "two-monthly", "quarterly")
        return not by_period and self.connected and self.is_known


class ConversionFacts(NamedTuple):
    """They are kept out of a span's standing data, so that giving them splits no charge."""

    first_day: date
    hv_zone: str | None = None
    pressure_factor: Decimal | None = None


class Timeline:
    """Its spans cover every day there is."""

    def __init__(self, spans: Sequence[Span], conversions: Sequence[ConversionFacts]) -> None:
        self.spans, self.conversions = spans, conversions
        self._first_days = [span.first_day for span in spans]
        self.known_from = next((span.first_day for span in spans if span.is_known), date.max)
        """The first day with a network and a retailer. Every later day has them too."""

    def on(self, day: date) -> Span:
        return self.spans[bisect_right(self._first_days, day) - 1]

    def over(self, first_day: date, last_day: date) -> list[Span]:
        """The spans of a period, trimmed to it."""
        start = bisect_right(self._first_days, first_day) - 1
        stop = bisect_right(self._first_days, last_day)
        return [
            Span(max(first, first_day), min(last, last_day), standing, reassignment, connected)
            for first, last, standing, reassignment, connected in self.spans[start:stop]
        ]

    def conversions_over(self, period: Period) -> list[tuple[Period, ConversionFacts]]:
        ends = [*(each.first_day - ONE_DAY for each in self.conversions[1:]), date.max]
        dated = (
            (Period(e.first_day, end), e) for e, end in zip(self.conversions, ends, strict=True)
        )
        return [(days.within(period), facts) for days, facts in dated if days.overlaps(period)]


def timeline_of(records: Sequence[Record]) -> Timeline:
    points = [record for record in records if record.kind == "point"]
    if len(points) > 1:
        points = in_time_order(points)
    has_orders = any(record.kind == "order" for record in records)
    switched = switchings(orders_in_effect(records)) if has_orders else ()
    build = _shared_timeline if len(points) + len(switched) <= _FEW_CHANGES else timeline_from
    return build(tuple([record.body or "" for record in points]), switched)


def timeline_from(bodies: tuple[str, ...], switched: tuple[tuple[date, bool], ...]) -> Timeline:
    """`bodies` are those of a point's standing data, in order of time."""
    in_force = {e.first_day: e for e in standing_by_day(map(change_of, bodies))}
    conversions = [ConversionFacts(date.min)]
    for day, (_, standing, _) in in_force.items():
        if (facts := (standing.hv_zone, standing.pressure_factor)) != conversions[-1][1:]:
            conversions.append(ConversionFacts(day, *facts))
        if any(facts):
            priced_by = standing.model_copy(update={"hv_zone": None, "pressure_factor": None})
            in_force[day] = in_force[day]._replace(standing=priced_by)
    connections = dict(switched)
    spans = [Span(date.min, date.max, _NOTHING, None, True)]
    for day in sorted(in_force.keys() | connections.keys()):
        last = spans[-1]
        new = in_force.get(day, last)
        connected = connections.get(day, last.connected)
        if connected != last.connected or new.standing != last.standing:
            spans[-1] = last._replace(last_day=day - ONE_DAY)
            spans.append(Span(day, date.max, new.standing, new.reassignment, connected))
    return Timeline(spans, conversions)


# Most points have one of a handful of short histories.
_shared_timeline = lru_cache(maxsize=4096)(timeline_from)
