"""How soon a point may change its class."""

from haulage_contracts.standing import Reassignment
from haulage_rating.assignment.criteria import category_and_location
from haulage_rating.errors import NotRated
from haulage_rating.months import months_after
from haulage_rating.schedule.distribution import Schedule


def check_reassignment(schedule: Schedule, reassignment: Reassignment, tariff_class: str) -> None:
    """Raises `NotRated` if the change to `tariff_class` came too soon."""
    rules, day = schedule.file.assignment, reassignment.day
    new = schedule.tariff(tariff_class).name
    # A class that the schedule has withdrawn cannot be kept.
    old = schedule.find_class(reassignment.previous_class)
    if rules is None or old in (None, new) or reassignment.customer_changed:
        return
    if term := rules.minimum_term:
        bound = [category_and_location(name or "")[0] in term.categories for name in (old, new)]
        free_from = months_after(reassignment.previous_since, term.months)
        if bound == [True, False] and day < free_from:
            raise NotRated(
                f"{old} was assigned on {reassignment.previous_since} for at least {term.months} "
                f"months ({term.clause}), so the point cannot move to {new} before {free_from}"
            )
    limit, asked = rules.between_requests, reassignment.previous_request_day
    if limit and asked and reassignment.requested:
        free_from = months_after(asked, limit.months)
        if day < free_from:
            raise NotRated(
                f"a user may ask for reassignment once in {limit.months} months unless the "
                f"customer changes ({limit.clause}); the last request was on {asked}, so the "
                f"point cannot move to {new} before {free_from}"
            )
