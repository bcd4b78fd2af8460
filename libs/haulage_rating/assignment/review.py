"""Tests a point's class against what its own reads show. It changes no class."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from haulage_contracts.standing import Standing
from haulage_rating.assignment.classify import classify
from haulage_rating.assignment.conditions import condition
from haulage_rating.assignment.criteria import Category, Criterion, category_and_location
from haulage_rating.errors import NotRated
from haulage_rating.schedule.distribution import Schedule

_MEASURED = {"annual_gj", "mhq_gj"}


class Candidate(NamedTuple):
    tariff_class: str
    needs: list[str]
    """Facts that the point has not given, and that would have to bear it out."""


def doubt_about(schedule: Schedule, tariff_class: str, facts: Standing) -> str | None:
    """Why the measured `facts` may put a point out of its class, if they do."""
    code = category_and_location(tariff_class)[0]
    for category in (each for each in _categories(schedule) if each.code == code):
        for criterion in _criteria(schedule, category):
            test = condition(criterion.test)
            if not _MEASURED.intersection(test.facts) or (holds := test.holds(facts)):
                continue
            says = f"{tariff_class} is for a point that {criterion.says} ({criterion.clause})"
            if holds is False:
                return says
            if (
                facts.annual_gj is not None
                and "annual_gj" in test.facts
                and " or " in criterion.test
            ):
                return f"{says}, so it turns on its {' and '.join(_lacking([criterion], facts))}"
    return None


def candidates(schedule: Schedule, facts: Standing) -> Iterator[Candidate]:
    """The classes that the facts do not rule out. One given on request must be borne out."""
    for category in _categories(schedule):
        criteria = _criteria(schedule, category)
        answers = [condition(each.test).holds(facts) for each in criteria]
        answers = [c.presumed if a is None else a for c, a in zip(criteria, answers, strict=True)]
        undecided = [c for c, answer in zip(criteria, answers, strict=True) if answer is None]
        if False in answers or (undecided and category.on_request):
            continue
        names = list(_not_ruled_out(schedule, category, facts))
        needs = _lacking(undecided, facts)
        if len(names) == 1:
            yield Candidate(names[0], needs)
        elif names:
            yield Candidate(category.code, [*needs, "postcode or region"])


def _not_ruled_out(schedule: Schedule, category: Category, facts: Standing) -> Iterator[str]:
    for name in schedule.class_names:
        if category_and_location(name)[0] == category.code:
            with suppress(NotRated):
                yield classify(schedule, facts.model_copy(update={"tariff_class": name}))[0]


def _lacking(criteria: list[Criterion], facts: Standing) -> list[str]:
    named = (fact for each in criteria for fact in condition(each.test).facts)
    return list(dict.fromkeys(fact for fact in named if getattr(facts, fact) is None))


def _categories(schedule: Schedule) -> tuple[Category, ...]:
    return rules.categories if (rules := schedule.file.assignment) else ()


def _criteria(schedule: Schedule, category: Category) -> list[Criterion]:
    rules = schedule.file.assignment
    return [rules.criteria[key] for key in category.meets] if rules else []
