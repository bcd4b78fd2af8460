"""A distribution schedule version: its classes, and the prices that each pays."""

from collections.abc import Iterator
from copy import copy
from typing import NamedTuple

from haulage_rating.errors import NotRated
from haulage_rating.schedule.class_components import ClassComponent
from haulage_rating.schedule.components import Component
from haulage_rating.schedule.document import Document
from haulage_rating.schedule.file import Classes, ScheduleFile
from haulage_rating.schedule.header import Version
from haulage_rating.schedule.prices import EXACT, Price, tidy
from haulage_rating.schedule.seasons import FirstDay, Seasons
from haulage_rating.schedule.sections import validated
from haulage_rating.spelling import folded, hint


class Tariff(NamedTuple):
    """What one class pays: each component, with the class's price for each of its cells."""

    name: str
    calendar_months: bool
    components: tuple[tuple[Component, dict[str, Price]], ...]
    seasons: Seasons | None = None
    """This is None if the class pays the same all year."""


class Schedule(Version):
    def __init__(self, document: Document) -> None:
        self._file = validated(document, ScheduleFile)
        super().__init__(document, self._file)
        self._seasons = Seasons(self._file.seasons)
        self._tariffs = {
            folded(name): self._tariff_of(classes, name)
            for classes in self._file.classes
            for name in classes.names
        }

    @property
    def file(self) -> ScheduleFile:
        """The rules as written, for use within this library."""
        return self._file

    @property
    def class_names(self) -> tuple[str, ...]:
        return tuple(tariff.name for tariff in self._tariffs.values())

    def find_class(self, spelling: str) -> str | None:
        """Returns the schedule's own spelling of a class, or None if it has no such class."""
        tariff = self._tariffs.get(folded(spelling))
        return tariff.name if tariff else None

    def tariff(self, spelling: str | None) -> Tariff:
        if spelling is None:
            raise NotRated("the point has no tariff_class")
        if tariff := self._tariffs.get(folded(spelling)):
            return tariff
        raise NotRated(f"{self.name} has no class {spelling}; {hint(spelling, self.class_names)}")

    def prices(self) -> list[Price]:
        """Lists each price once: the classes' own, then the shared ones, then the fees."""
        paid = (price for tariff in self._tariffs.values() for price in _paid_by(tariff))
        names = set(self.class_names)
        prices = sorted(dict.fromkeys(paid), key=lambda price: price.tariff_class not in names)
        return [*prices, *self._fees()]

    def price(self, tariff_class: str, key: str) -> Price:
        tariff = self._tariffs.get(folded(tariff_class))
        for price in (*(_paid_by(tariff) if tariff else ()), *self._fees()):
            if price.key == key:
                return price
        raise NotRated(f"{self.name} has no price {key} for {tariff_class}")

    def in_one_season(self, season: str) -> "Schedule":
        """Returns a what-if in which one season lasts all year. It must never bill."""
        start = self.tariff_year(self.period.first_day).first_day
        always = Seasons({season: [FirstDay(start.month, start.day)]})
        other = copy(self)
        other._version = f"{self.version} in {season}"  # Plans are cached by version.
        other._tariffs = {
            key: tariff._replace(seasons=tariff.seasons and always)
            for key, tariff in self._tariffs.items()
        }
        return other

    def _fees(self) -> Iterator[Price]:
        for service, fee in self._file.ancillary.items():
            yield from fee.prices(service)

    def _tariff_of(self, classes: Classes, name: str) -> Tariff:
        components = tuple(self._priced(classes, name))
        is_seasonal = any(component.season for component, _ in components)
        seasons = self._seasons if is_seasonal else None
        return Tariff(name, classes.calendar_months, components, seasons)

    def _priced(self, classes: Classes, name: str) -> Iterator[tuple[Component, dict[str, Price]]]:
        row = classes.row(name)
        for component_name in classes.pays:
            component = self._file.charges[component_name]
            if isinstance(component, ClassComponent) and row not in component.rates:
                continue  # Only a class that is not rated may lack a row.
            own = isinstance(component, ClassComponent)
            discount = classes.discount if own else None
            prices, season = {}, component.season and self._seasons.in_words(component.season)
            for cell in component.cells(row):
                rate = cell.rate
                if discount:
                    places = -int(rate.as_tuple().exponent)
                    rate = tidy(EXACT.multiply(rate, (100 - discount.percent) / 100), places)
                prices[cell.name] = Price(
                    tariff_class=name if own else component_name,
                    key=f"{component.label}.{cell.name}" if cell.name else component.label,
                    component=component.label,
                    unit=cell.unit,
                    block=", ".join(filter(None, [cell.block, season])),
                    rate=rate,
                    clause=discount.clause if discount else component.clause,
                    derived=discount is not None,
                    path=("charges", component_name, *cell.path),
                )
            yield component, prices


def _paid_by(tariff: Tariff) -> Iterator[Price]:
    for _, prices in tariff.components:
        yield from prices.values()
