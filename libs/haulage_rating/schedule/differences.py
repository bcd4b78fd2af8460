"""What changed between two versions."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from pydantic import BaseModel

from haulage_rating.schedule.distribution import Schedule
from haulage_rating.schedule.header import Version
from haulage_rating.schedule.prices import EXACT, Price, rounded
from haulage_rating.spelling import folded
from haulage_rating.transmission.comparison import transmission_rules
from haulage_rating.transmission.schedule import TransmissionSchedule

# Prices are compared on their own, and a clause's number is not a rule.
_NOT_RULES = {"clause", "rate", "rates", "small_rate", "large_rate", "large_minimum", "staged_rate"}


class PriceChange(NamedTuple):
    old: Price
    new: Price

    @property
    def dollars(self) -> Decimal:
        return EXACT.subtract(self.new.rate, self.old.rate)

    @property
    def percent(self) -> Decimal | None:
        """The change in per cent, rounded half away from zero to two places.

        It is None if the old rate was zero.
        """
        if not self.old.rate:
            return None
        size = rounded(abs(Fraction(self.dollars)) * 10_000 / Fraction(self.old.rate))
        return Decimal(size if self.dollars >= 0 else -size).scaleb(-2)


class RuleChange(NamedTuple):
    """A change to the days, blocks, classes or criteria.

    A side is None if its version lacks the rule.
    """

    subject: str
    old: str | None
    new: str | None


class ScheduleDiff(NamedTuple):
    added: tuple[Price, ...]
    removed: tuple[Price, ...]
    changed: tuple[PriceChange, ...]
    rules: tuple[RuleChange, ...]


def diff(old: Version, new: Version) -> ScheduleDiff:
    before, after = _prices(old), _prices(new)
    pairs = (PriceChange(before[key], price) for key, price in after.items() if key in before)
    was, now = dict(_rules(old)), dict(_rules(new))
    return ScheduleDiff(
        added=tuple(price for key, price in after.items() if key not in before),
        removed=tuple(price for key, price in before.items() if key not in after),
        changed=tuple(pair for pair in pairs if pair.dollars),
        rules=tuple(
            RuleChange(subject, was.get(subject), now.get(subject))
            for subject in now | was
            if was.get(subject) != now.get(subject)
        ),
    )


def _prices(schedule: Version) -> dict[tuple[str, str, str], Price]:
    # Rates in different units cannot be subtracted, so they show as removed and added.
    return {(folded(p.tariff_class), p.key, p.unit): p for p in schedule.prices()}


def _rules(version: Version) -> Iterator[tuple[str, str]]:
    yield "network", version.network
    yield "days", str(version.period)
    yield "tariff year starts", f"{version.tariff_year(version.period.first_day).first_day:%B}"
    if isinstance(version, TransmissionSchedule):
        yield from transmission_rules(version)
    elif isinstance(version, Schedule):
        yield from _distribution_rules(version)


def _distribution_rules(schedule: Schedule) -> Iterator[tuple[str, str]]:
    file = schedule.file
    for name, first_days in file.seasons.items():
        yield f"season {name}", f"from {', '.join(map(str, sorted(first_days)))}"
    for classes in file.classes:
        for name in classes.names:
            yield f"class {name}", _described(classes, "names")
    for label, sections in (
        ("charge", file.charges),
        ("fee", file.ancillary),
        ("not rated:", file.not_rated),
        ("counterparts of", file.counterparts),
    ):
        for name, section in sections.items():
            yield f"{label} {name}", _described(section)
    if rules := file.assignment:
        for name, criterion in rules.criteria.items():
            yield f"criterion {name}", _described(criterion, "says")
        for category in rules.categories:
            yield f"category {category.code}", _described(category, "code")
        yield "order of categories", ", ".join(category.code for category in rules.categories)
        for label, limit in (
            ("minimum term", rules.minimum_term),
            ("between requests", rules.between_requests),
        ):
            if limit:
                yield label, _described(limit)
        if rules.locations:
            yield "regions", _described(rules.locations, "postcodes")
            for zone, postcodes in rules.locations.postcodes.items():
                yield from ((f"postcode {code}", f"location {zone}") for code in postcodes)


def _described(value: object, without: str = "") -> str:
    match value:
        case BaseModel():
            # Iterating over the model itself would also give its cached properties.
            return "; ".join(
                f"{key}: {_described(item)}"
                for key, field in type(value).model_fields.items()
                if key not in (*_NOT_RULES, without)
                and (item := getattr(value, key)) != field.default
            )
        case tuple():
            return ", ".join(map(_described, value))
        case bool():
            return "yes" if value else "no"
        case Decimal():
            return f"{value.normalize():f}"
        case _:
            return str(value)
