"""Checks a point's stated tariff class, or assigns one from its facts."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from haulage_contracts.standing import Standing, Terms
from haulage_contracts.values import fields_getter
from haulage_rating.assignment.conditions import FACTS, condition
from haulage_rating.assignment.criteria import (
    AssignmentRules,
    Category,
    Criterion,
    category_and_location,
)
from haulage_rating.assignment.locations import locate
from haulage_rating.errors import NotRated
from haulage_rating.schedule.distribution import Schedule
from haulage_rating.spelling import folded, hint

# Leaving out the retailer and customer lets points that are alike share one answer.
_DECIDING = (
    *dict.fromkeys([*Terms.model_fields, *FACTS]),
    *("postcode", "locality", "region", "requested_category"),
)
_deciding_facts = fields_getter(*_DECIDING)


class Assignment(NamedTuple):
    tariff_class: str
    criterion: str
    """A sentence that says what decided the class, with its clauses."""
    terms: Terms


def classify(schedule: Schedule, standing: Standing) -> Assignment:
    """Checks the point's stated class, or assigns one if it states none or `auto`.

    A stated class passes unless a fact that is given rules it out.
    """
    return _classify(schedule, _deciding_facts(standing))


@lru_cache(maxsize=8_192)
def _classify(schedule: Schedule, facts: tuple[object, ...]) -> Assignment:
    standing = Standing.model_validate(dict(zip(_DECIDING, facts, strict=True)))
    rules = schedule.file.assignment
    if folded(standing.tariff_class or "auto") != "auto":
        name = schedule.tariff(standing.tariff_class).name
        reasons = _check(rules, name, standing) if rules else []
        criterion = f"{name} is the stated class"
        criterion += f", and the point {_listed(reasons)}." if reasons else "."
    elif rules:
        name, reasons = _assign(schedule, rules, standing)
        criterion = f"{name} is assigned because the point {_listed(reasons)}."
    else:
        raise NotRated(f"{schedule.name} has no assignment criteria, so give a tariff_class")
    terms = {field: getattr(standing, field) for field in Terms.model_fields}
    return Assignment(name, criterion, Terms.model_validate(terms | {"tariff_class": name}))


def _check(rules: AssignmentRules, name: str, standing: Standing) -> list[str]:
    code, location = category_and_location(name)
    category = next(category for category in rules.categories if category.code == code)
    reasons = []
    for criterion in (rules.criteria[key] for key in category.meets):
        holds = condition(criterion.test).holds(standing)
        if holds is False:
            raise NotRated(_unmet(name, criterion, standing))
        if holds:
            reasons.append(_cited(criterion))
    if location and rules.locations:
        where = locate(rules.locations, standing)
        if where.rules_out(name):
            raise NotRated(f"{name} does not apply: {where.obstacle([name])}")
        if reason := where.reason(name):
            reasons.append(reason)
    return reasons


def _assign(
    schedule: Schedule, rules: AssignmentRules, standing: Standing
) -> tuple[str, list[str]]:
    category = _category(rules, standing)
    reasons = [_met(rules.criteria[key], standing) for key in category.meets]
    if standing.requested_category:
        reasons.insert(0, f"is to be {category.code} at the user's request ({category.clause})")
    elif not reasons:
        reasons.append(f"is in no other category ({category.clause})")
    names = [n for n in schedule.class_names if category_and_location(n)[0] == category.code]
    if rules.locations is None or names == [category.code]:
        return names[0], reasons
    where = locate(rules.locations, standing)
    for name in names:
        if reason := where.reason(name):
            return name, [*reasons, reason]
    if category.code in names:
        return category.code, reasons
    raise NotRated(f"no {category.code} class applies: {where.obstacle(names)}")


def _category(rules: AssignmentRules, standing: Standing) -> Category:
    """Returns the category that the user asked for, or else the first whose criteria are met."""
    candidates = [category for category in rules.categories if not category.on_request]
    if asked := standing.requested_category:
        candidates = [each for each in rules.categories if folded(each.code) == folded(asked)]
        if not candidates:
            advice = hint(asked, (category.code for category in rules.categories))
            raise NotRated(f"{asked} is not a tariff category; {advice}")
    refusals, lacking = [], []
    for category in candidates:
        criteria = [rules.criteria[key] for key in category.meets]
        if failed := [each for each in criteria if _presumed(each, standing) is False]:
            refusals.append(_unmet(category.code, failed[0], standing))
        elif undecided := [each for each in criteria if _presumed(each, standing) is None]:
            facts = (fact for each in undecided for fact in condition(each.test).facts)
            lacking += [fact for fact in facts if getattr(standing, fact) is None]
        else:
            return category
    if lacking:
        needs = _listed(list(dict.fromkeys(lacking)))
        raise NotRated(f"give the point's tariff_class, or its {needs} so that one can be assigned")
    raise NotRated(f"no class can be assigned: {'; '.join(refusals) or 'request a category'}")


def _presumed(criterion: Criterion, standing: Standing) -> bool | None:
    holds = condition(criterion.test).holds(standing)
    return criterion.presumed if holds is None else holds


def _met(criterion: Criterion, standing: Standing) -> str:
    if condition(criterion.test).holds(standing):
        return _cited(criterion)
    return f"{criterion.says} ({criterion.clause}, presumed)"


def _unmet(name: str, criterion: Criterion, standing: Standing) -> str:
    facts = [f"{fact} is {_shown(standing, fact)}" for fact in condition(criterion.test).facts]
    return f"{name} is for a point that {_cited(criterion)}, but {_listed(facts)}"


def _shown(standing: Standing, fact: str) -> str:
    value = getattr(standing, fact)
    if value is None:
        return "not given"
    return ("no", "yes")[value] if isinstance(value, bool) else f"{value.normalize():f}"


def _cited(criterion: Criterion) -> str:
    return f"{criterion.says} ({criterion.clause})"


def _listed(phrases: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(phrases[:-1]), phrases[-1]]))
