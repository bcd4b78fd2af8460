"""Turns the ledger's lines into the quantities that a price control weighs."""

from collections.abc import Iterable
from fractions import Fraction

from haulage_contracts.lines import Line
from haulage_contracts.notices import Sold
from haulage_rating import Price, Version
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.control.forms.variation_factor import VariationFactor
from haulage_regulation.control.prices.names import matches
from haulage_regulation.control.prices.price_list import PriceList
from haulage_regulation.control.rules import rules_of


def quantity_sold(line: Line, price: Price) -> Fraction:
    """Returns the quantity that a line sold. A top-up sells a fraction of its minimum."""
    quantity = Fraction(line.quantity) * Fraction(line.fraction)
    if quantity < 0:  # It takes off an instalment, at a rate that may have been another version's.
        return quantity
    return quantity * Fraction(line.rate) / Fraction(price.rate) if price.rate else quantity


def average_volume_price(
    arrangement: Arrangement, schedule: Version, quantities: Iterable[Sold]
) -> Fraction:
    """The weather adjustment's price, from the schedule and the quantities of year t-2."""
    form, prices = rules_of(arrangement).form, PriceList(schedule)
    if not isinstance(form, VariationFactor):
        raise RegulationError(f"{arrangement.name} has no weather adjustment")
    weather, revenue, energy = form.weather, Fraction(0), Fraction(0)
    for sold in quantities:
        if matches(sold.tariff, weather.volume_tariffs) and matches(
            sold.component, weather.throughput_components
        ):
            if (price := prices.find(sold.tariff, sold.component)) is None:
                raise prices.refusal(sold.tariff, sold.component)
            revenue += Fraction(price.rate) * Fraction(sold.quantity)
            energy += Fraction(sold.quantity)
    if not energy:
        raise RegulationError(f"the quantities hold no volume throughput ({weather.clause})")
    return revenue / energy
