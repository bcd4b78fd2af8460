"""Finds the one mistake that would give a row's amount."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from haulage_bill_check.billed_rows import Billed
from haulage_bill_check.pricing import Basis, Schedules, changed
from haulage_bill_check.verdicts import Explanation
from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.values import MAX_ENERGY_MJ, gigajoules
from haulage_rating import Metered, NotRated, counterpart
from haulage_rating.labels import varies_with_gas

# A guess must fit to the cent. With the user's whole tolerance, one of many would fit by chance.
_FIT_CENTS = 1
_MOST_DAYS_OUT = 31

_Guess = tuple[Explanation, Basis]


def other_prices(row: Billed, basis: Basis, schedules: Schedules) -> Explanation | None:
    """Looks for another version, season or class whose prices give the row's amount."""
    for explanation, guess in chain(_versions(basis, schedules), _seasons(basis), _classes(basis)):
        if _fits(guess, row.amount_cents):
            return explanation
    return None


def other_quantity(row: Billed, basis: Basis) -> Explanation | None:
    """Looks for other days or energy that give the row's amount, and any stated variable part."""
    variable_cents = row.variable_cents if row.parts_cents == row.amount_cents else None
    for explanation, guess in _lengths(row, basis):
        if _fits(guess, row.amount_cents, variable_cents):
            return explanation
    if row.parts_cents != row.amount_cents:
        return None  # Almost any total fits some energy, so the faulty sum is the likelier cause.

    def with_energy(energy_mj: int) -> Basis:
        return replace(basis, metered=Metered(basis.metered.period, energy_mj))

    energy_mj = bisect_left(
        range(min(MAX_ENERGY_MJ, 1000 * (row.energy_mj + 1000))),
        row.amount_cents,
        key=lambda energy_mj: with_energy(energy_mj).amount_cents(),
    )
    if _fits(with_energy(energy_mj), row.amount_cents, variable_cents):
        return Explanation(
            "energy",
            f"the amount is that of about {gigajoules(energy_mj)} GJ, "
            f"not {gigajoules(basis.metered.energy_mj)} GJ",
        )
    return None


def _fits(guess: Basis, amount_cents: int, variable_cents: int | None = None) -> bool:
    try:
        lines = [line for segment in guess.segments() for line in segment.lines]
    except NotRated:
        return False
    priced_cents = sum(line.amount_cents for line in lines if varies_with_gas(line))
    return abs(sum(line.amount_cents for line in lines) - amount_cents) <= _FIT_CENTS and (
        variable_cents is None or abs(priced_cents - variable_cents) <= _FIT_CENTS
    )


def _versions(basis: Basis, schedules: Schedules) -> Iterator[_Guess]:
    in_force = " and ".join(schedule.name for _, schedule in basis.versions)
    for other in schedules.of(basis.schedule.network):
        try:
            terms = [(days, counterpart(t, other, basis.schedule)) for days, t in basis.terms]
        except NotRated:
            continue
        name = other.version if other.name == in_force else other.name
        yield (
            Explanation("version", f"priced under {name}, not {in_force}"),
            Basis([(basis.metered.period, other)], terms, basis.metered),
        )


def _seasons(basis: Basis) -> Iterator[_Guess]:
    for season in basis.schedule.file.seasons:
        versions = [
            (days, each.in_one_season(season) if season in each.file.seasons else each)
            for days, each in basis.versions
        ]
        yield (
            Explanation("season", f"priced at {season} rates for all its days"),
            replace(basis, versions=versions),
        )


def _classes(basis: Basis) -> Iterator[_Guess]:
    right = basis.terms[-1][1].tariff_class
    for name in basis.schedule.class_names:
        terms = [(days, changed(each, tariff_class=name)) for days, each in basis.terms]
        yield Explanation("class", f"priced as {name}, not {right}"), replace(basis, terms=terms)


def _lengths(row: Billed, basis: Basis) -> Iterator[_Guess]:
    (first_day, last_day), days = basis.metered.period, basis.metered.period.days
    stated = [row.stated_days - days] if row.stated_days and row.stated_days < 1000 else []
    nearby = [sign * out for out in range(1, _MOST_DAYS_OUT + 1) for sign in (1, -1)]
    for out in (*stated, *nearby):
        if out and days + out > 0:
            period = Period(first_day, last_day + out * ONE_DAY)
            terms = [(period, basis.terms[-1][1])]
            yield (
                Explanation("days", f"priced for {period.days} days, not {days}"),
                Basis([(period, basis.schedule)], terms, Metered(period, basis.metered.energy_mj)),
            )
