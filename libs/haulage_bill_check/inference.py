"""Supplies the facts that a billing file lacks and that have only two values."""

from dataclasses import replace
from itertools import product
from typing import NamedTuple

from haulage_bill_check.billed_rows import Billed
from haulage_bill_check.pricing import METER_SIZES, Basis, changed
from haulage_contracts.standing import Terms
from haulage_rating import NotRated

_LONGEST_MONTHLY_READ_DAYS = 45


class Fit(NamedTuple):
    basis: Basis
    cents: int
    inferred: tuple[str, ...]


def best_fit(row: Billed, basis: Basis) -> Fit:
    """Picks the facts that give the amount to the cent, or else the likeliest ones.

    The days only suggest the cycle: part of a quarterly read is short, and a late read is long.
    Raises `NotRated` if the row cannot be priced.
    """
    cycles = ["monthly", "quarterly"]
    if row.period.days > _LONGEST_MONTHLY_READ_DAYS:
        cycles.reverse()
    choices = {"cycle": cycles, "meter_m3h": METER_SIZES}
    missing = [name for name in choices if any(getattr(t, name) is None for _, t in basis.terms)]
    fits = []
    for values in product(*(choices[name] for name in missing)):
        facts = dict(zip(missing, values, strict=True))
        guess = replace(basis, terms=[(days, _filled(t, facts)) for days, t in basis.terms])
        fits.append(Fit(guess, guess.amount_cents(), ()))
        if fits[-1].cents == row.amount_cents:
            break
    best = next((fit for fit in fits if abs(fit.cents - row.amount_cents) <= 1), fits[0])
    return best._replace(inferred=tuple(name for name in missing if _is_needed(name, best.basis)))


def _filled(terms: Terms, facts: dict[str, object]) -> Terms:
    return changed(terms, **{name: facts[name] for name in facts if getattr(terms, name) is None})


def _is_needed(fact: str, basis: Basis) -> bool:
    terms = [(days, changed(each, **{fact: None})) for days, each in basis.terms]
    try:
        replace(basis, terms=terms).segments()
    except NotRated:
        return True
    return False
