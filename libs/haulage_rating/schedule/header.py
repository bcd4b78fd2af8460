"""The header that every kind of schedule file has, and the base class of a version."""

from abc import ABC, abstractmethod
from datetime import date
from typing import Literal, get_args

from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.values import GasDay, Name
from haulage_rating.schedule.document import Document
from haulage_rating.schedule.prices import Price
from haulage_rating.schedule.sections import Code, Faults, Section, Sentence

Month = Literal[
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
]  # fmt: skip


class Header(Section):
    name: Code
    network: Code
    title: Sentence
    source: Sentence
    standing: Literal["draft", "proposed", "approved"] = "draft"
    operator: Name | None = None
    abn: Name | None = None
    first_day: GasDay
    last_day: GasDay
    tariff_year_starts: Month = "July"

    def faults(self) -> Faults:
        if self.last_day < self.first_day:
            yield ("last_day",), f"{self.last_day} is before the first day, {self.first_day}"


class Version(ABC):
    """An immutable schedule of any kind, identified by its content."""

    def __init__(self, document: Document, header: Header) -> None:
        self._header = header
        self._version = f"{header.name}@{document.digest(without='standing')}"

    @property
    def version(self) -> str:
        return self._version

    @property
    def name(self) -> str:
        return self._header.name

    @property
    def network(self) -> str:
        return self._header.network

    @property
    def title(self) -> str:
        return self._header.title

    @property
    def source(self) -> str:
        return self._header.source

    @property
    def status(self) -> Literal["draft", "proposed", "approved"]:
        """The status of the source document. Events, not the file, put a version in force."""
        return self._header.standing

    standing = status
    """The name that the file and earlier releases use for `status`."""

    @property
    def operator(self) -> str | None:
        return self._header.operator

    @property
    def abn(self) -> str | None:
        return self._header.abn

    @property
    def period(self) -> Period:
        return Period(self._header.first_day, self._header.last_day)

    @abstractmethod
    def prices(self) -> list[Price]:
        """Lists each price once."""

    @abstractmethod
    def price(self, tariff_class: str, key: str) -> Price:
        """Finds the price behind a billed line, from `Segment.tariff_class` and `Line.price`."""

    def tariff_year(self, day: date) -> Period:
        month = get_args(Month).index(self._header.tariff_year_starts) + 1
        year = day.year if day.month >= month else day.year - 1
        return Period(date(year, month, 1), date(year + 1, month, 1) - ONE_DAY)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Version) and self._version == other._version

    def __hash__(self) -> int:
        return hash(self._version)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._version}>"
