"""An access arrangement as data: what it says of itself, its price control and its claim rules.

It is a folder of `arrangement.yaml`, `control.yaml` and `claims.yaml`, or one YAML text with
those three names as keys. Mistakes are raised as `ScheduleError`, by line and column.
"""

import copy
import hashlib
import json
import textwrap
from collections.abc import Mapping
from datetime import date
from functools import cache
from pathlib import Path
from typing import Literal, TypeVar, cast, get_args

import yaml

from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.schedules import MAX_DOCUMENT_LENGTH
from haulage_contracts.values import GasDay
from haulage_rating.business_days import BusinessDays, State
from haulage_rating.errors import Mistake, ScheduleError
from haulage_rating.schedule.document import Document
from haulage_rating.schedule.header import Month
from haulage_rating.schedule.sections import Code, Faults, Section, Sentence, validated
from haulage_rating.spelling import hint

Part = Literal["arrangement", "control", "claims"]
PARTS: tuple[Part, ...] = get_args(Part)

_FOLDER = Path(__file__).with_name("arrangements")

S = TypeVar("S", bound=Section)


class RegulationError(ValueError):
    """A rule cannot be applied. The message is a reason that a person can act on."""


class _Heading(Section):
    name: Code
    network: Code
    title: Sentence
    source: Sentence
    first_day: GasDay
    last_day: GasDay
    tariff_year_starts: Month
    state: State
    cpi_quarter: Literal["March", "June", "September", "December"]

    def faults(self) -> Faults:
        if self.last_day < self.first_day:
            yield ("last_day",), f"{self.last_day} is before the first day, {self.first_day}"


class Arrangement:
    def __init__(self, documents: Mapping[Part, Document], origin: str) -> None:
        self._documents = documents
        self._origin = origin
        self._sections: dict[tuple[Part, type[Section]], Section] = {}
        heading = self.section("arrangement", _Heading)
        self.name = heading.name
        self.network = heading.network
        self.title = heading.title
        self.source = heading.source
        self.period = Period(heading.first_day, heading.last_day)
        self.business_days = BusinessDays(heading.state)
        self._first_month = get_args(Month).index(heading.tariff_year_starts) + 1
        self._cpi_month = get_args(Month).index(heading.cpi_quarter) + 1

    def section(self, part: Part, model: type[S]) -> S:
        """Reads one part of the arrangement, and checks it against its model."""
        if part not in self._documents:
            raise ScheduleError(self._origin, [Mistake(1, 1, f"{part} is missing")])
        if (part, model) not in self._sections:
            self._sections[part, model] = validated(self._documents[part], model)
        return cast(S, self._sections[part, model])

    @property
    def text(self) -> str:
        """Writes the arrangement as one text that `load_arrangement` reads. Comments are lost."""
        content = {part: document.content for part, document in self._documents.items()}
        return json.dumps(content, ensure_ascii=False)

    @property
    def version(self) -> str:
        canonical = json.dumps(json.loads(self.text), sort_keys=True)
        return f"{self.name}@{hashlib.sha256(canonical.encode()).hexdigest()[:12]}"

    def tariff_year(self, day: date, offset: int = 0) -> Period:
        """The tariff year that holds `day`, or the one that is `offset` years from it."""
        year = day.year - (day.month < self._first_month) + offset
        next_year = date(year + 1, self._first_month, 1)
        return Period(date(year, self._first_month, 1), next_year - ONE_DAY)

    def year_name(self, day: date, offset: int = 0) -> str:
        """Names a tariff year: `2012-13`, or `2014` where it is the calendar year."""
        year = self.tariff_year(day, offset).first_day.year
        return str(year) if self._first_month == 1 else f"{year}-{(year + 1) % 100:02}"

    def year_named(self, name: str) -> Period:
        if name[:4].isdecimal() and 1990 <= int(name[:4]) <= 2198:
            first_day = date(int(name[:4]), self._first_month, 1)
            if self.year_name(first_day) == name:
                return self.tariff_year(first_day)
        example = self.year_name(self.period.first_day)
        raise RegulationError(f"{name} is not a tariff year of {self.name}, such as {example}")

    def cpi_quarter(self, day: date, offset: int = 0) -> date:
        """Returns the last day of the quarter that sets a tariff year's CPI.

        The CPI is that quarter's index over the index of a year before.
        """
        start = self.tariff_year(day, offset).first_day
        year = start.year - (self._cpi_month >= start.month)
        return Period.month_of(date(year, self._cpi_month, 1)).last_day


def load_arrangement(text: str, origin: str = "arrangement") -> Arrangement:
    """Reads one text. The control and the claim rules are checked when they are asked for."""
    whole = Document(text, origin)
    mistakes = list(whole.duplicates)
    documents: dict[Part, Document] = {}
    for key, content in whole.content.items():
        if key not in PARTS:
            mistakes.append(Mistake(*whole.places[key,], f"{key}: unknown key; {hint(key, PARTS)}"))
        elif not isinstance(content, dict):
            mistakes.append(Mistake(*whole.places[key,], f"{key}: expected keys and values"))
        else:
            documents[key] = part = copy.copy(whole)
            part.content = content
            part.places = {path[1:]: at for path, at in whole.places.items() if path[:1] == (key,)}
    if mistakes:
        raise ScheduleError(origin, mistakes)
    return Arrangement(documents, origin)


def read_arrangement(path: Path) -> Arrangement:
    """Reads a folder, or a file of one text."""
    if not path.is_dir():
        return load_arrangement(_text(path), str(path))
    files = {part: file for part in PARTS if (file := path / f"{part}.yaml").exists()}
    return Arrangement({part: Document(_text(f), str(f)) for part, f in files.items()}, str(path))


def _text(path: Path) -> str:
    try:
        with path.open(encoding="utf-8-sig") as file:
            return file.read(MAX_DOCUMENT_LENGTH + 1)
    except OSError as error:
        raise RegulationError(f"cannot read {path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise RegulationError(f"cannot read {path}: save it as UTF-8 text") from None


def arrangement_names() -> list[str]:
    return sorted(path.parent.name for path in _FOLDER.glob("*/arrangement.yaml"))


def exported(arrangement: Arrangement) -> str:
    """Writes an arrangement as one YAML file, to edit and add. A bundled one keeps its comments."""
    if arrangement.name in arrangement_names():
        texts = {part: _text(_FOLDER / arrangement.name / f"{part}.yaml") for part in PARTS}
        return "\n".join(f"{part}:\n{textwrap.indent(text, '  ')}" for part, text in texts.items())
    content = json.loads(arrangement.text)
    return yaml.dump(content, Dumper=_PlainDumper, sort_keys=False, allow_unicode=True, width=100)


class _PlainDumper(yaml.SafeDumper):
    """Leaves numbers and dates unquoted, since the reader takes every value as text."""

    yaml_implicit_resolvers = {}  # noqa: RUF012


@cache
def bundled_arrangement(name: str) -> Arrangement:
    if name not in arrangement_names():
        raise RegulationError(f"no arrangement is called {name}; {hint(name, arrangement_names())}")
    return read_arrangement(_FOLDER / name)
