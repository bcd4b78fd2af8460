"""Next year's schedule file: a proposal, or the prices that apply when none is approved."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from haulage_contracts.exact import to_places
from haulage_contracts.notices import Compliance, ControlInputs, Factors, Move, Sold, Tilt
from haulage_rating import Version, load_version, reprice
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.control.prices.paired_table import paired_table
from haulage_regulation.control.prices.proposal import best_prices
from haulage_regulation.control.prices.rows import indexed_rate, places_of
from haulage_regulation.control.prices.title import title_for
from haulage_regulation.control.rules import fallback_on, rules_of
from haulage_regulation.control.working import Label
from haulage_regulation.control.year import Year


class DefaultPrices(NamedTuple):
    text: str
    factors: Factors


class HeldOver(NamedTuple):
    text: str
    amount: Fraction
    """The revenue forgone, before financing costs. It becomes a held-over claim."""


def propose_schedule(
    arrangement: Arrangement,
    day: date,
    inputs: ControlInputs,
    current_text: str,
    quantities: Iterable[Sold],
    *,
    tilts: Sequence[Tilt] = (),
    draft_text: str | None = None,
    moves: Sequence[Move] = (),
    name: str | None = None,
) -> str:
    """Proposes a draft that runs from `day` to the end of its tariff year.

    To add or withdraw tariffs, give a `draft_text` that does so, and their `moves`. Its prices are
    scaled in place of the current ones.
    """
    text = draft_text or current_text
    current, draft = _loaded(arrangement, current_text), _loaded(arrangement, text)
    table = paired_table(current, draft, quantities, moves)
    best = best_prices(arrangement, day, inputs, table, tilts)
    prices = {(lever.tariff, lever.component): price for lever, price in best.items()}
    return _varied(arrangement, day, text, prices, name, None)


def default_schedule(
    arrangement: Arrangement,
    day: date,
    inputs: ControlInputs,
    current_text: str,
    *,
    name: str | None = None,
) -> DefaultPrices:
    """Writes the prices that apply from `day` if no notice for its year has been approved."""
    rules, year = rules_of(arrangement), Year(arrangement, day, inputs)
    rule = fallback_on(arrangement, day)
    label = Label("What last year's prices are multiplied by", "factor")
    if rule.prices == "carry-on":
        year.given("scale", Fraction(1), label, rule.clause)
    else:
        path = 1 + year.input("cpi") if rule.prices == "cpi" else rules.form.price_path(year)
        year.derive("scale", path, label, rule.clause)
    factors, current = year.factors(), _loaded(arrangement, current_text)
    prices = {}
    for price in current.prices():
        key, places = (price.tariff_class, price.key), places_of(price.rate)
        if price.derived or rule.prices == "carry-on":
            continue
        if rules.indexed and rules.is_indexed(*key):
            prices[key] = indexed_rate(rules.indexed, price.rate, factors["cpi"])
        else:
            prices[key] = to_places(Fraction(price.rate) * factors["scale"], places)
    source = f"Default prices from {current.name}, under {arrangement.name} {rule.clause}"
    return DefaultPrices(_varied(arrangement, day, current_text, prices, name, source), factors)


def held_over_schedule(
    arrangement: Arrangement,
    day: date,
    test: Compliance,
    proposed_text: str,
    *,
    name: str | None = None,
) -> HeldOver:
    """Writes the prices that apply from `day` if a notice was in time but its decision was not.

    Each of the notice's prices is divided by the variation factor, V.
    """
    rules = rules_of(arrangement)
    if (rule := rules.timetable.hold_over) is None:
        raise RegulationError(f"{arrangement.name} holds nothing over")
    if (v := test.factors["v"]) <= 0:
        raise RegulationError(f"prices cannot be divided by a V of {to_places(v, 6)}")
    proposed = _loaded(arrangement, proposed_text)
    prices = {
        (price.tariff_class, price.key): to_places(Fraction(price.rate) / v, places_of(price.rate))
        for price in proposed.prices()
        if not price.derived and not rules.is_indexed(price.tariff_class, price.key)
    }
    source = f"The prices of {proposed.name} without V, under {arrangement.name} {rule.clause}"
    text = _varied(arrangement, day, proposed_text, prices, name, source)
    return HeldOver(text, test.factors["proposed_revenue"] * (1 - 1 / v))


def _loaded(arrangement: Arrangement, text: str) -> Version:
    schedule = load_version(text)
    if schedule.network != arrangement.network:
        raise RegulationError(f"{schedule.name} is not for the network of {arrangement.name}")
    return schedule


def _varied(
    arrangement: Arrangement,
    day: date,
    text: str,
    prices: Mapping[tuple[str, str], Decimal],
    name: str | None,
    source: str | None,
) -> str:
    return reprice(
        text,
        prices,
        name=name or f"{arrangement.network}-{arrangement.year_name(day)}",
        first_day=day,
        last_day=arrangement.tariff_year(day).last_day,
        source=source,
        title=title_for(arrangement, day, load_version(text)),
    )
