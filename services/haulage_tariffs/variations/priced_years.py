"""Says how each tariff year is priced, so that what its prices leave out can be carried on."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.pricing import PricedDays, YearPriced
from haulage_contracts.variations import NoticeRejected, NoticeSubmitted
from haulage_regulation.control.year import OF_CLAIMS
from haulage_tariffs.schedules.register import Registered
from haulage_tariffs.state import Records


def repriced_years(records: Records) -> Iterator[YearPriced]:
    """Gives an event for each year whose pricing differs from what was last published."""
    years = dict(records.priced)
    found: dict[tuple[str, str], list[PricedDays]] = defaultdict(list)
    for version in records.register:
        for priced in _in_force(records, version):
            arrangement = records.arrangement(priced.arrangement)
            day: date = priced.days.first_day
            while day <= priced.days.last_day:
                name, period = arrangement.year_name(day), arrangement.tariff_year(day)
                year = YearPriced(network=version.network, year=name, period=period, prices=())
                years.setdefault(key := (version.network, name), year)
                found[key].append(priced.model_copy(update={"days": priced.days.within(period)}))
                day = period.last_day + ONE_DAY
    for key, year in sorted(years.items()):
        prices = tuple(sorted(found[key], key=lambda each: each.days))
        if (now := year.model_copy(update={"prices": prices})) != records.priced.get(key):
            yield now


def _in_force(records: Records, version: Registered) -> Iterator[PricedDays]:
    for days in records.register.in_force(version):
        if priced := _priced(records, version.version, days):
            yield priced


def _priced(records: Records, version: str, days: Period) -> PricedDays | None:
    if notice := records.approved_notice(version):
        return PricedDays(
            days=days,
            version=version,
            arrangement=notice.latest.arrangement,
            cause="notice",
            passed_through=_passed_through(notice.latest),
        )
    if not (cause := records.prices_set.get(version)):
        return None
    held = records.held.get(version)
    # Only an approval that is delayed leaves an amount to hold over, and not one that is refused.
    if held and _was_rejected(records, held):
        held = None
    return PricedDays(
        days=days,
        version=version,
        arrangement=cause.arrangement,
        cause=cause.cause,
        passed_through=_passed_through(held) if held else Fraction(0),
        held_over=cause.held_over if held else None,
    )


def _passed_through(submitted: NoticeSubmitted) -> Fraction:
    figures = submitted.test.factors.figures
    return next((each.value for each in figures if each.name in OF_CLAIMS), Fraction(0))


def _was_rejected(records: Records, submitted: NoticeSubmitted) -> bool:
    return any(
        isinstance(each, NoticeRejected) and each.revision >= submitted.revision
        for each in records.notices[submitted.notice].decisions
    )
