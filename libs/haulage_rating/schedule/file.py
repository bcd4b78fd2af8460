"""A distribution schedule's file, and the checks between its parts."""

from typing import Annotated, Literal

from pydantic import Field

from haulage_contracts.values import Name
from haulage_rating.assignment.criteria import AssignmentRules, category_and_location
from haulage_rating.schedule.class_components import ClassComponent, Throughput
from haulage_rating.schedule.document import Path
from haulage_rating.schedule.fees import ANCILLARY, CONNECTS, Fee, service_code
from haulage_rating.schedule.header import Header
from haulage_rating.schedule.seasons import FirstDays, season_faults
from haulage_rating.schedule.sections import Code, Faults, Number, Section, Sentence
from haulage_rating.schedule.shared_components import Minimum, SharedComponent
from haulage_rating.spelling import folded, hint

MAX_CLASSES = 500

AnyComponent = Annotated[ClassComponent | SharedComponent, Field(discriminator="kind")]


class Discount(Section):
    """The rates of another category's class for the same location, less a percentage."""

    of: Name
    percent: Number
    clause: Name

    def faults(self) -> Faults:
        if self.percent > 100:
            yield ("percent",), "must be 100 or less"


class Classes(Section):
    """Classes that pay the same charges."""

    names: Annotated[tuple[Name, ...], Field(min_length=1, max_length=MAX_CLASSES)]
    pays: Annotated[tuple[Code, ...], Field(min_length=1, max_length=20)]
    calendar_months: bool = False
    discount: Discount | None = None

    def row(self, name: str) -> str:
        """Returns the name of the row that holds a class's rates in each table."""
        if self.discount is None:
            return name
        return "-".join(filter(None, [self.discount.of, category_and_location(name)[1]]))


class ScheduleFile(Header):
    kind: Literal["distribution"] = "distribution"
    seasons: dict[Code, FirstDays] = Field(default_factory=dict)
    classes: Annotated[tuple[Classes, ...], Field(min_length=1, max_length=MAX_CLASSES)]
    charges: Annotated[dict[Code, AnyComponent], Field(max_length=MAX_CLASSES)]
    not_rated: dict[Name, Sentence] = Field(default_factory=dict)
    counterparts: dict[Name, tuple[Name, ...]] = Field(default_factory=dict)
    ancillary: Annotated[dict[Code, Fee], Field(max_length=200)] = Field(default_factory=dict)
    assignment: AssignmentRules | None = None

    def faults(self) -> Faults:
        yield from super().faults()
        names = [name for classes in self.classes for name in classes.names]
        if len(names) > MAX_CLASSES:
            yield ("classes",), f"has more than {MAX_CLASSES} classes"
            return
        yield from self._clashes()
        for index, classes in enumerate(self.classes):
            yield from self._unpayable(classes, ("classes", index))
        yield from self._out_of_season()
        yield from self._unpaid(names)
        yield from self._unknown_classes(names)
        if self.assignment:
            for path, fault in self.assignment.faults_with(names):
                yield ("assignment", *path), fault

    def _clashes(self) -> Faults:
        shared = [
            name
            for name, component in self.charges.items()
            if isinstance(component, SharedComponent)
        ]
        seen = {folded(name): name for name in ("auto", ANCILLARY, *shared)}
        for index, classes in enumerate(self.classes):
            for place, name in enumerate(classes.names):
                if folded(name) in seen:
                    fault = f"{name} cannot be told from {seen[folded(name)]}"
                    yield ("classes", index, "names", place), fault
                seen[folded(name)] = name
        if ANCILLARY in self.charges:
            yield ("charges", ANCILLARY), "this name is kept for the ancillary fees"
        for service, fee in self.ancillary.items():
            if fee.ends_charges and CONNECTS.get(service):
                yield (ANCILLARY, service, "ends_charges"), f"a {service} starts them again"
            if service_code(service) != service:
                yield (ANCILLARY, service), f"call this service {service_code(service)}"

    def _unpayable(self, classes: Classes, path: Path) -> Faults:
        labels: list[str] = []
        for index, name in enumerate(classes.pays):
            at, component = (*path, "pays", index), self.charges.get(name)
            if component is None:
                yield at, f"{name} is not a charge; {hint(name, self.charges)}"
                continue
            if component.label in labels:
                yield at, f"{name} needs a component of its own: {component.label} is taken"
            labels.append(component.label)
            if component.needs_calendar_months and not classes.calendar_months:
                yield at, f"{name} is by the month, so these classes need calendar_months: yes"
            if isinstance(component, Minimum):
                later = {
                    self.charges[n].component for n in classes.pays[index:] if n in self.charges
                }
                if later.intersection(component.counts):
                    yield at, f"{name} must come after the charges that it counts"
            if isinstance(component, ClassComponent):
                for payer in classes.names:
                    if classes.row(payer) not in component.rates and payer not in self.not_rated:
                        fault = f"the rate for {classes.row(payer)} is missing"
                        yield ("charges", name, "rates"), fault

    def _out_of_season(self) -> Faults:
        faults = [(("seasons", *path), fault) for path, fault in season_faults(self.seasons)]
        advice = "name it under seasons, with its first day"
        for name, component in self.charges.items():
            if (season := component.season) and season not in self.seasons:
                fault = f"unknown season; {hint(season, self.seasons) if self.seasons else advice}"
                faults.append((("charges", name, "season"), fault))
        if self.seasons and not any(component.season for component in self.charges.values()):
            faults.append((("seasons",), "no charge has a season"))
        yield from faults
        for index, classes in enumerate(() if faults else self.classes):
            yield from self._not_once_a_season(classes, ("classes", index, "pays"))

    def _not_once_a_season(self, classes: Classes, path: Path) -> Faults:
        paid = {name: self.charges[name] for name in classes.pays if name in self.charges}
        seasonal = {each.component for each in paid.values() if each.season}
        for name, each in paid.items():
            if not each.season and each.component in seasonal:
                fault = f"{each.component} is also charged by season"
                yield path, f"{name} needs a season, or a component of its own: {fault}"
        priced = {each.season for each in paid.values() if isinstance(each, Throughput)}
        if priced and None not in priced:
            for season in self.seasons:
                if season not in priced:
                    yield path, f"gas has no price in {season}; if it is free, give a rate of 0"

    def _unpaid(self, names: list[str]) -> Faults:
        labels = sorted({component.component for component in self.charges.values()})
        for name, component in self.charges.items():
            payers = [classes for classes in self.classes if name in classes.pays]
            if not payers:
                yield ("charges", name), "no class pays this charge"
            elif isinstance(component, ClassComponent):
                rows = {row for each in payers if not each.discount for row in each.names}
                for row in component.rates:
                    if row not in names:
                        yield ("charges", name, "rates", row), f"unknown class; {hint(row, names)}"
                    elif row not in rows:
                        yield ("charges", name, "rates", row), f"{row} does not pay this rate"
            elif isinstance(component, Minimum):
                for index, counted in enumerate(component.counts):
                    if counted not in labels:
                        fault = f"{counted} is not a component; {hint(counted, labels)}"
                        yield ("charges", name, "counts", index), fault

    def _unknown_classes(self, names: list[str]) -> Faults:
        mentions: list[tuple[Path, str]] = [
            *((("not_rated", name), name) for name in self.not_rated),
            *((("counterparts", name), name) for name in self.counterparts),
        ]
        for service, fee in self.ancillary.items():
            mentions += (((ANCILLARY, service, "only_for"), name) for name in fee.only_for)
        for path, name in mentions:
            if name not in names:
                yield path, f"{name} is not a class; {hint(name, names)}"
