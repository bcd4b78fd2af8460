"""Supplies the facts that a billing file lacks and that have only a few values."""

from collections import Counter
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from haulage_bill_check.billed_rows import Billed
from haulage_bill_check.pricing import METER_SIZES, Basis, changed
from haulage_contracts.standing import Terms
from haulage_rating import NotRated

_LONGEST_MONTHLY_READ_DAYS = 45
_LONGEST_TWO_MONTHLY_READ_DAYS = 75


class Fit(NamedTuple):
    basis: Basis
    cents: int
    inferred: tuple[str, ...]


def best_fit(row: Billed, basis: Basis) -> Fit:
    """Picks the facts that give the amount to the cent, or else the likeliest ones.

    The days only suggest the cycle: part of a quarterly read is short, and a late read is long.
    Raises `NotRated` if the row cannot be priced.
    """
    choices = {"cycle": _cycles(row.period.days), "meter_m3h": METER_SIZES}
    missing = [name for name in choices if any(getattr(t, name) is None for _, t in basis.terms)]
    fits = []
    refusals: Counter[str] = Counter()
    for values in product(*(choices[name] for name in missing)):
        facts = dict(zip(missing, values, strict=True))
        guess = replace(basis, terms=[(days, _filled(t, facts)) for days, t in basis.terms])
        try:
            fits.append(Fit(guess, guess.amount_cents(), ()))
        except NotRated as refusal:  # A schedule need not price every cycle.
            refusals[str(refusal)] += 1
            continue
        if fits[-1].cents == row.amount_cents:
            break
    if not fits:
        # A reason that holds under several guesses is not the fault of one.
        raise NotRated(refusals.most_common(1)[0][0])
    best = next((fit for fit in fits if abs(fit.cents - row.amount_cents) <= 1), fits[0])
    return best._replace(inferred=tuple(name for name in missing if _is_needed(name, best.basis)))


def _cycles(days: int) -> list[str]:
    """Lists the cycles that a read of this length may have, with the likeliest first."""
    if days <= _LONGEST_MONTHLY_READ_DAYS:
        return ["monthly", "quarterly", "two-monthly"]
    if days <= _LONGEST_TWO_MONTHLY_READ_DAYS:
        return ["two-monthly", "quarterly", "monthly"]
    return ["quarterly", "monthly", "two-monthly"]


def _filled(terms: Terms, facts: dict[str, object]) -> Terms:
    return changed(terms, **{name: facts[name] for name in facts if getattr(terms, name) is None})


def _is_needed(fact: str, basis: Basis) -> bool:
    terms = [(days, changed(each, **{fact: None})) for days, each in basis.terms]
    try:
        replace(basis, terms=terms).segments()
    except NotRated:
        return True
    return False
