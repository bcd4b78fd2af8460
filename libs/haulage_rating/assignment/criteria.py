"""The criteria for a tariff class, as a schedule file states them."""

from collections.abc import Sequence
from functools import cached_property
from typing import Annotated

from pydantic import AfterValidator, Field

from haulage_contracts.values import Name
from haulage_rating.assignment.conditions import condition
from haulage_rating.schedule.sections import Code, Faults, Section, Sentence
from haulage_rating.spelling import folded, hint


def _readable(test: str) -> str:
    condition(test)
    return test


def category_and_location(tariff_class: str) -> tuple[str, str]:
    """Splits a class's code into its category and the location that may follow a hyphen."""
    category, _, location = tariff_class.partition("-")
    return category, location


class Criterion(Section):
    clause: Name
    says: Sentence
    test: Annotated[str, AfterValidator(_readable)]
    presumed: bool | None = None
    """The answer to take, when assigning a class, if the facts are not given."""


class Category(Section):
    code: Name
    clause: Name
    on_request: bool = False
    meets: Annotated[tuple[Code, ...], Field(max_length=50)] = ()


class Locations(Section):
    clause: Name
    regions: Annotated[tuple[Name, ...], Field(max_length=500)] = ()
    postcodes_are_in: Name | None = None
    postcodes: Annotated[dict[Name, tuple[Name, ...]], Field(max_length=500)] = Field(
        default_factory=dict
    )

    @cached_property
    def by_postcode(self) -> dict[str, str]:
        return {folded(code): zone for zone, codes in self.postcodes.items() for code in codes}

    @cached_property
    def by_region(self) -> dict[str, str]:
        return {folded(region): region for region in self.regions}

    def faults(self) -> Faults:
        if self.postcodes_are_in not in (None, *self.regions):
            yield ("postcodes_are_in",), "is not one of the regions"
        seen: dict[str, str] = {}
        for zone, codes in self.postcodes.items():
            for index, code in enumerate(codes):
                if folded(code) in seen:
                    fault = f"{code} is already in location {seen[folded(code)]}"
                    yield ("postcodes", zone, index), fault
                seen[folded(code)] = zone


class Limit(Section):
    clause: Name
    months: Annotated[int, Field(ge=1, le=120)]


class MinimumTerm(Limit):
    categories: Annotated[tuple[Name, ...], Field(max_length=500)]


class AssignmentRules(Section):
    criteria: Annotated[dict[Code, Criterion], Field(max_length=500)]
    categories: Annotated[tuple[Category, ...], Field(max_length=500)]
    locations: Locations | None = None
    minimum_term: MinimumTerm | None = None
    between_requests: Limit | None = None

    def faults(self) -> Faults:
        codes = [category.code for category in self.categories]
        for index, category in enumerate(self.categories):
            if category.code in codes[:index]:
                yield ("categories", index, "code"), f"{category.code} is listed twice"
            for place, name in enumerate(category.meets):
                if name not in self.criteria:
                    fault = f"{name} is not a criterion; {hint(name, self.criteria)}"
                    yield ("categories", index, "meets", place), fault
        for index, code in enumerate(self.minimum_term.categories if self.minimum_term else ()):
            if code not in codes:
                fault = f"{code} is not a category; {hint(code, codes)}"
                yield ("minimum_term", "categories", index), fault

    def faults_with(self, class_names: Sequence[str]) -> Faults:
        """Yields each disagreement between these rules and the schedule's classes."""
        codes = [category.code for category in self.categories]
        places = [*self.locations.regions, *self.locations.postcodes] if self.locations else []
        known = {"", *map(folded, places)}
        used = set()
        for name in class_names:
            category, location = category_and_location(name)
            used.add(category)
            if category not in codes:
                yield ("categories",), f"{name} needs a category with the code {category}"
            if folded(location) not in known:
                yield ("locations",), f"{name} needs a region or postcodes for {location}"
        for index, code in enumerate(codes):
            if code not in used:
                yield ("categories", index, "code"), f"no class is in category {code}"
