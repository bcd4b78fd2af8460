"""Works out a tariff year's adjustment from the indices and the determined claims."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from fractions import Fraction

from pydantic import ValidationError

from haulage_contracts.indices import AdjustmentFixed, FixAdjustment, PassedThrough, Provenance
from haulage_contracts.mistakes import describe
from haulage_contracts.notices import ControlInputs, RevenueYear
from haulage_regulation import control
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.claims.claim import Claim
from haulage_regulation.claims.recovery import Recovery
from haulage_regulation.control.forms.revenue_control import INCREMENTAL, RevenueControl, year_names
from haulage_regulation.control.rules import rules_of
from haulage_regulation.control.year import OF_CLAIMS
from haulage_regulation.indices.control_inputs import Found, Gatherer, InPrices
from haulage_regulation.indices.values import Indices, Key

_WACC = ("wacc", "")
_FROM_PRICES = ("average_volume_price", "v_prime_previous", "a_prime_previous", "pt_prime_previous")


def adjust(
    recovery: Recovery,
    command: FixAdjustment,
    indices: Indices,
    claims: Sequence[Claim],
    in_prices: InPrices,
) -> AdjustmentFixed:
    """Works out the adjustment. Raises `RegulationError`, naming every index that is missing."""
    arrangement, day, revenue = recovery.arrangement, recovery.first_day, command.current_revenue
    gatherer = Gatherer(arrangement, day, indices, in_prices)
    needed = [*_needed(arrangement, day), *_incremental(arrangement, indices)]
    recovery.check_carried(claims)
    # Claims gain time value at the WACC, even where the cap's own formula has no use for it.
    only_for_claims = ("pass_through", "") in needed and _WACC not in needed
    needed += [_WACC] if only_for_claims else []
    found: dict[tuple[str, str], Found] = {}
    missing, awaiting = [], [] if revenue else ["current_revenue"]
    for name, year in needed:
        try:
            if name not in OF_CLAIMS:
                found[name, year] = gatherer.of_year(name, year) if year else gatherer.input(name)
        except RegulationError as error:
            if name in _FROM_PRICES and not revenue:
                awaiting.append(name)
            else:
                missing.append(f"\n  {error}")
    if missing:
        raise RegulationError(
            f"{arrangement.name} for {command.year} needs these indices (record 0 where one is "
            f"nil):{''.join(missing)}"
        )
    wacc = found[_WACC].value if _WACC in found else Fraction(0)
    passed = tuple(recovery.passed_through(claims, indices, wacc))
    first_year = arrangement.year_name(arrangement.period.first_day)
    for name, year in needed:
        if name in OF_CLAIMS:
            found[name, year] = _sum(p for p in passed if year in ("", max(p.year, first_year)))
    if only_for_claims:
        rate, (value, source) = found.pop(_WACC), found["pass_through", ""]
        found["pass_through", ""] = Found(
            value, f"{source}, at {rate.source}" if passed else source
        )
    inputs = _inputs(found)
    factors = None
    if revenue:
        factors = control.factors(arrangement, day, inputs, Fraction(revenue))
    elif "average_volume_price" not in awaiting:
        factors = control.adjustments(arrangement, day, inputs)
    return AdjustmentFixed(
        arrangement=arrangement.name,
        network=arrangement.network,
        year=command.year,
        first_day=day,
        inputs=inputs,
        sources=tuple(
            Provenance(input=f"{name} {year}".strip(), detail=each.source)
            for (name, year), each in found.items()
        ),
        claims=passed,
        left_out=tuple(recovery.left_out(claims)),
        awaiting=tuple(awaiting),
        factors=factors,
    )


def _needed(arrangement: Arrangement, day: date) -> list[tuple[str, str]]:
    """Lists the inputs that the year needs. Those of a revenue control come with their year.

    It runs the price control with no inputs and collects what is reported missing, so that there is
    no second list of them.
    """
    of_years = {
        f"{name}_{year.replace('-', '_')}": (name, year)
        for year in year_names(arrangement)
        for name in RevenueYear.model_fields
    }
    try:
        control.factors(arrangement, day, ControlInputs(), Fraction(1))
    except control.MissingInputs as missing:
        return [of_years.get(name, (name, "")) for name in missing.names]
    return []


def _incremental(arrangement: Arrangement, indices: Indices) -> Iterator[tuple[str, str]]:
    """Yields both incremental inputs for each year that has either one recorded.

    Only the tariffs service knows which years need them.
    """
    if isinstance(rules_of(arrangement).form, RevenueControl):
        for year in year_names(arrangement):
            keys = (Key(name.replace("_", "-"), arrangement.name, year) for name in INCREMENTAL)
            if any(indices.get(key) is not None for key in keys):
                yield from ((name, year) for name in INCREMENTAL)


def _sum(amounts: Iterable[PassedThrough]) -> Found:
    counted = list(amounts)
    names = ", ".join(dict.fromkeys(each.claim for each in counted))
    value = sum((Fraction(each.with_time_value) for each in counted), Fraction(0))
    return Found(value, f"claims {names}" if names else "no claim is due")


def _inputs(found: dict[tuple[str, str], Found]) -> ControlInputs:
    by_year: dict[str, dict[str, Fraction]] = {}
    for (name, year), each in found.items():
        by_year.setdefault(year, {})[name] = each.value
    try:
        return ControlInputs.model_validate({**by_year.pop("", {}), "years": by_year})
    except ValidationError as error:
        raise RegulationError(f"check the indices: {describe(error.errors())}") from None
