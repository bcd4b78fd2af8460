"""Merges dated, partial changes into the standing data in force from each day."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.standing import Reassignment, Standing
from haulage_contracts.values import Value
from haulage_rating.spelling import folded


class Change(Value):
    """The body of a point's record."""

    first_day: date
    standing: Standing
    requested: bool = False
    advised_on: date | None = None


@lru_cache(maxsize=4096)
def change_of(body: str) -> Change:
    """It is cached, since many points are on the same terms."""
    return Change.model_validate_json(body)


class InForce(NamedTuple):
    first_day: date
    standing: Standing
    reassignment: Reassignment | None


def standing_by_day(changes: Iterable[Change]) -> list[InForce]:
    """`changes` come in the order in which they were calculated."""
    days: dict[date, Change] = {}
    for change in changes:
        earlier = days.get(change.first_day)
        days[change.first_day] = _corrected(earlier, change) if earlier else change
    in_force: list[InForce] = []
    assigned: InForce | None = None  # Where the present class began.
    reassignment = last_request_day = None
    for day, standing in _merged(days):
        new_class = standing.tariff_class
        old_class = assigned.standing.tariff_class if assigned else None
        if new_class and (not old_class or folded(old_class) != folded(new_class)):
            if assigned and old_class:
                reassignment = Reassignment(
                    day=day,
                    previous_class=old_class,
                    previous_since=assigned.first_day,
                    requested=days[day].requested,
                    previous_request_day=last_request_day,
                    customer_changed=assigned.standing.customer not in (None, standing.customer),
                )
                last_request_day = day if reassignment.requested else last_request_day
            assigned = InForce(day, standing, reassignment)
        in_force.append(InForce(day, standing, reassignment))
    return in_force


def _corrected(earlier: Change, later: Change) -> Change:
    return Change(
        first_day=later.first_day,
        standing=_overlaid(earlier.standing, later.standing),
        requested=(later if later.standing.tariff_class else earlier).requested,
        advised_on=(earlier if later.standing.mdq_gj is None else later).advised_on,
    )


def _overlaid(old: Standing, new: Standing) -> Standing:
    return old.model_copy(update={name: value for name, value in new if value is not None})


def _merged(days: dict[date, Change]) -> Iterator[tuple[date, Standing]]:
    standing: Standing | None = None
    waiting: tuple[date, Decimal] | None = None  # A lower MDQ, and when it takes effect.
    for day, change in sorted(days.items()):
        if standing is None:
            standing = change.standing
            yield day, standing
            continue
        if waiting and waiting[0] <= day:
            standing = standing.model_copy(update={"mdq_gj": waiting[1]})
            if waiting[0] < day:
                yield waiting[0], standing
            waiting = None
        old_mdq, new_mdq = standing.mdq_gj, change.standing.mdq_gj
        standing = _overlaid(standing, change.standing)
        if new_mdq is not None:
            restated = waiting and waiting[1] == new_mdq and change.advised_on is None
            if not restated:
                is_lower = old_mdq is not None and new_mdq < old_mdq
                effective = _reduction_day(change) if is_lower else day
                waiting = (effective, new_mdq) if effective > day else None
            if waiting:
                standing = standing.model_copy(update={"mdq_gj": old_mdq})
        yield day, standing
    if standing and waiting:
        yield waiting[0], standing.model_copy(update={"mdq_gj": waiting[1]})


def _reduction_day(change: Change) -> date:
    """Envestra's Access Arrangement: the first day of the month after the user is advised."""
    advised_on = change.advised_on or change.first_day - ONE_DAY
    return Period.month_of(advised_on).last_day + ONE_DAY
