"""Gathers the figures for a year's price control, and says where each came from."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from pydantic import ValidationError

from haulage_contracts.exact import to_places
from haulage_contracts.indices import Provenance
from haulage_contracts.mistakes import describe
from haulage_contracts.notices import ControlInputs, Sold
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.control import average_volume_price
from haulage_regulation.control.forms.adjustment_factors import AdjustmentFactors
from haulage_regulation.control.forms.cpi_x import CpiMinusX
from haulage_regulation.control.forms.variation_factor import VariationFactor
from haulage_regulation.control.rules import rules_of
from haulage_runtime.faults import Refusal
from haulage_tariffs.state import Records
from haulage_tariffs.variations.billed_figures import billed
from haulage_tariffs.variations.current_prices import pricing
from haulage_tariffs.variations.figures import Figure

GIVEN = "given, and not checked by Haulage"
_TOO_MANY_TIMES = 100
_CARRIED = ("v_prime", "a_prime", "pt_prime")


class Gathered(NamedTuple):
    inputs: ControlInputs
    sources: tuple[Provenance, ...]


def gather(
    records: Records,
    arrangement: Arrangement,
    day: date,
    given: ControlInputs,
    sold: tuple[Sold, ...] = (),
) -> Gathered:
    """Gathers a year's inputs.

    Billed figures and the factors in prices prevail over the adjustment's estimates of them. What
    is `given` only fills gaps, so that a notice cannot choose its own cap.
    """
    year = arrangement.year_name(day)
    fixed = records.adjustments.get((arrangement.name, year))
    known = [
        *_listed(fixed.inputs if fixed else ControlInputs(), f"the adjustment for {year}"),
        *_carried(records, arrangement, day),
    ]
    found = {each.label: each for each in known}
    at_hand = {each.label: each.value for each in (*_listed(given, GIVEN), *known)}
    if sold:  # Default prices rest on no revenue.
        found |= {each.label: each for each in billed(records, arrangement, day, sold, at_hand)}
    for each in _listed(given, GIVEN):
        if (held := found.setdefault(each.label, each)).value != each.value:
            raise Refusal(
                f"{each.label} is {to_places(held.value, 6).normalize():f}, from {held.source}, "
                "so leave it out"
            )
    for each in _volume_price(records, arrangement, day, sold):
        found.setdefault(each.label, each)
    by_year: dict[str, dict[str, Fraction]] = {}
    for each in found.values():
        by_year.setdefault(each.year, {})[each.name] = each.value
    try:
        inputs = ControlInputs.model_validate({**by_year.pop("", {}), "years": by_year})
    except ValidationError as error:
        raise Refusal(f"check the inputs: {describe(error.errors())}") from None
    _check_units(inputs)
    sources = (Provenance(input=label, detail=each.source) for label, each in found.items())
    return Gathered(inputs, tuple(sources))


def _check_units(inputs: ControlInputs) -> None:
    """Checks that the indices' volumes are in GJ, as billing's figures are."""
    for year, each in inputs.years.items():
        actual, target = each.withdrawals, each.target_volume
        if actual and target and actual > _TOO_MANY_TIMES * target:
            raise Refusal(
                f"the withdrawals of {year}, {to_places(actual, 0):,}, are out of all proportion "
                f"to its target_volume, {to_places(target, 0):,}: record volumes in GJ"
            )


def _listed(inputs: ControlInputs, source: str) -> Iterator[Figure]:
    for year, figures in (("", inputs), *inputs.years.items()):
        yield from (Figure(n, year, v, source) for n, v in figures if isinstance(v, Fraction))


def _carried(records: Records, arrangement: Arrangement, day: date) -> Iterator[Figure]:
    """Finds the factors that last year's prices still hold.

    Default and held-over prices take no factor out, so an earlier year's is still in them.
    """
    last_day = arrangement.tariff_year(day, -1).last_day
    if (version := records.register.on(arrangement.network, last_day)) is None:
        return
    notice, cause = (
        records.approved_notice(version.version),
        records.prices_set.get(version.version),
    )
    if notice and notice.latest.arrangement == arrangement.name:
        for each in notice.latest.test.factors.figures:
            if each.name in _CARRIED:
                yield Figure(f"{each.name}_previous", "", each.value, f"the notice {notice.name}")
    elif cause and cause.cause != "undertaking" and cause.arrangement == arrangement.name:
        if arrangement.tariff_year(day, -2).first_day > arrangement.period.first_day:
            yield from _carried(records, arrangement, last_day)
        else:
            for name in _factors_of(arrangement):
                yield Figure(f"{name}_previous", "", Fraction(0), "none has been in the prices")


def _factors_of(arrangement: Arrangement) -> tuple[str, ...]:
    """Names the factors that a control puts into one year's prices and takes out of the next's."""
    match rules_of(arrangement).form:
        case VariationFactor():
            return ("v_prime",)
        case AdjustmentFactors():
            return ("a_prime", "pt_prime")
        case CpiMinusX(pass_through=term) if term:
            return ("pt_prime",)
    return ()


def _volume_price(
    records: Records, arrangement: Arrangement, day: date, sold: tuple[Sold, ...]
) -> Iterator[Figure]:
    """Works out year t-2's average price, unless the versions that priced it disagree on that."""
    earlier = arrangement.tariff_year(day, -2)
    versions = [version for _, version in pricing(records.register, arrangement.network, earlier)]
    is_weighed = isinstance(rules_of(arrangement).form, VariationFactor)
    if is_weighed and sold and earlier.last_day >= arrangement.period.first_day:
        with suppress(RegulationError):  # It is then named among the inputs that are missing.
            prices = {average_volume_price(arrangement, v.schedule, sold) for v in versions}
            if len(prices) == 1:
                price = Fraction(to_places(prices.pop(), 12))
                source = f"{versions[-1].version} and the quantities"
                yield Figure("average_volume_price", "", price, source)
