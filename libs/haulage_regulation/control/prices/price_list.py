"""Finds a schedule's prices, whatever its kind and however a user spells them."""

from contextlib import suppress

from haulage_rating import NotRated, Price, Version
from haulage_rating.spelling import hint
from haulage_regulation.arrangement import RegulationError
from haulage_regulation.control.prices.names import price_key, words
from haulage_regulation.control.prices.rows import Lever, places_of


class PriceList:
    def __init__(self, schedule: Version) -> None:
        self._schedule = schedule
        self.prices = schedule.prices()
        self._by_key = {price_key(price.tariff_class, price.key): price for price in self.prices}
        self._keys = {words(price.key): price.key for price in self.prices}
        self._classes = {words(price.tariff_class): price.tariff_class for price in self.prices}
        self._stated = {p.path: p for p in reversed(self.prices) if p.path and not p.derived}

    def has_class(self, tariff: str) -> bool:
        return words(tariff) in self._classes

    def spelling(self, tariff: str) -> str:
        return self._classes.get(words(tariff), tariff)

    def find(self, tariff: str, component: str) -> Price | None:
        price = self._by_key.get(price_key(tariff, component))
        if price is None and self.has_class(tariff):
            with suppress(NotRated):
                return self._schedule.price(tariff, self._keys.get(words(component), component))
        return price

    def lever(self, price: Price) -> Lever:
        """Returns the stated figure that sets `price`: its own, or the one that it discounts."""
        stated = self._stated.get(price.path, price)
        return Lever(stated.tariff_class, stated.key, stated.rate, places_of(stated.rate))

    def refusal(self, tariff: str, component: str) -> RegulationError:
        name = self._schedule.name
        if not self.has_class(tariff):
            return RegulationError(
                f"{name} has no tariff {tariff}; name its successor if it is withdrawn, or else "
                + hint(tariff, self._classes.values())
            )
        keys = [key for key in self._keys.values() if self.find(tariff, key)]
        return RegulationError(f"{name} has no {component} for {tariff}; {hint(component, keys)}")
