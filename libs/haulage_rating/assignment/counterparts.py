"""Carries a point's class across a change of tariff structure."""

from haulage_contracts.standing import Terms
from haulage_rating.errors import NotRated
from haulage_rating.schedule.distribution import Schedule


def counterpart(terms: Terms, schedule: Schedule, billed_under: Schedule) -> Terms:
    """Returns the terms with their class changed to its counterpart in `schedule`.

    That is the same class if there is one. Otherwise either version may name the other's class, and
    the first that is listed wins.
    """
    stated = terms.tariff_class
    if stated is None:
        raise NotRated("the point has no tariff_class")
    billed = billed_under.find_class(stated) or stated
    naming_it = (
        name
        for name in schedule.class_names
        if billed in map(billed_under.find_class, schedule.file.counterparts.get(name, ()))
    )
    for candidate in (billed, *billed_under.file.counterparts.get(billed, ()), *naming_it):
        if name := schedule.find_class(candidate):
            return terms.model_copy(update={"tariff_class": name})
    raise NotRated(f"{billed} of {billed_under.name} has no counterpart in {schedule.name}")
