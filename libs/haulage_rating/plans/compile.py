"""Cuts a period into segments, and compiles the plan for each."""

from collections.abc import Iterator
from datetime import date
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.standing import Terms
from haulage_contracts.values import fields_getter
from haulage_rating.errors import NotRated
from haulage_rating.plans.plan import Length, Plan
from haulage_rating.schedule.distribution import Schedule, Tariff

FIRST_DAY, LAST_DAY = date(1900, 1, 1), date(2999, 12, 31)

TermsKey: TypeAlias = tuple[object, ...]

# A plain tuple hashes many times faster than a model, and leaves out a subclass's other fields.
terms_key = fields_getter(*Terms.model_fields)


class Piece(NamedTuple):
    """The days and the plan of a segment, before its energy is known."""

    first_day: date
    last_day: date
    version: str
    tariff_class: str
    plan: Plan


@lru_cache(maxsize=32_768)
def pieces(schedule: Schedule, key: TermsKey, period: Period) -> tuple[Piece, ...]:
    tariff = schedule.tariff(_terms(key).tariff_class)
    return tuple(
        Piece(*days, schedule.version, tariff.name, plan(schedule, key, length))
        for days, length in cut(schedule, tariff, period)
    )


def cut(schedule: Schedule, tariff: Tariff, period: Period) -> Iterator[tuple[Period, Length]]:
    """Cuts at the end of each tariff year, and of each month or season that prices the class."""
    day = period.first_day
    if not FIRST_DAY <= day <= period.last_day <= LAST_DAY:
        raise NotRated(f"{period} is not a run of days between {FIRST_DAY} and {LAST_DAY}")
    while day <= period.last_day:
        year = schedule.tariff_year(day)
        month = Period.month_of(day) if tariff.calendar_months else None
        days, season = Period(day, period.last_day).within(month or year), ""
        if tariff.seasons:
            season, in_season = tariff.seasons.on(day)
            days = days.within(in_season)
        yield days, Length(days.days, year.days, month.days if month else 0, season)
        day = days.last_day + ONE_DAY


@lru_cache(maxsize=8_192)
def plan(schedule: Schedule, key: TermsKey, length: Length) -> Plan:
    terms = _terms(key)
    tariff = schedule.tariff(terms.tariff_class)
    if reason := schedule.file.not_rated.get(tariff.name):
        raise NotRated(f"{tariff.name} cannot be rated under {schedule.name}: {reason}")
    try:
        return tuple(
            step
            for component, prices in tariff.components
            if component.season in (None, length.season)
            for step in component.steps(prices, terms, length)
        )
    except NotRated as error:
        raise NotRated(f"under {schedule.name}, {error}") from None


@lru_cache(maxsize=4_096)
def _terms(key: TermsKey) -> Terms:
    return Terms.model_validate(dict(zip(Terms.model_fields, key, strict=True)))
