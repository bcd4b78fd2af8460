"""Checks a document against a model, and says where each mistake is."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from itertools import islice, pairwise
from typing import Annotated, NamedTuple, Self, TypeAlias, TypeVar

from pydantic import BeforeValidator, Field, StringConstraints, ValidationError, model_validator
from pydantic_core import ErrorDetails

from haulage_contracts.values import Value
from haulage_rating.errors import Mistake, ScheduleError
from haulage_rating.labels import CODE
from haulage_rating.schedule.document import Document, Path
from haulage_rating.spelling import closest, hint

MAX_MISTAKES = 100
MAX_BLOCKS = 20

Faults: TypeAlias = Iterator[tuple[Path, str]]

_NUMBER = re.compile(r"[0-9]{1,9}(\.[0-9]{1,9})?")
_DAY_FIRST = re.compile(r"([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4})")


def _number(text: object) -> Decimal:
    if not isinstance(text, str) or not _NUMBER.fullmatch(text):
        raise ValueError(
            "expected a number such as 1535.670, with no sign, $ or commas, "
            "and at most nine digits either side of the point"
        )
    return Decimal(text)


def _code(text: object) -> str:
    if not isinstance(text, str) or not CODE.fullmatch(text):
        raise ValueError("expected up to 60 lower-case letters, digits and hyphens")
    return text


Number = Annotated[Decimal, BeforeValidator(_number)]
Numbers = Annotated[tuple[Number, ...], Field(max_length=MAX_BLOCKS)]
Code = Annotated[str, BeforeValidator(_code)]
Sentence = Annotated[str, StringConstraints(min_length=1, pattern=r"^[^\x00-\x1f\x7f]*$")]


class _UnknownKey(NamedTuple):
    known: tuple[str, ...]


class _Faulty(ValueError):
    """Carries a section's faults through pydantic."""


class Section(Value):
    """A part of a schedule file."""

    def faults(self) -> Faults:
        """Yields the conflicts between fields that are each valid, with paths from here."""
        yield from ()

    @model_validator(mode="before")
    @classmethod
    def _mark_unknown_keys(cls, content: object) -> object:
        # Pydantic's error for an unknown key holds its value, but not the keys that are known.
        if not isinstance(content, dict):
            return content
        unknown = _UnknownKey(tuple(cls.model_fields))
        return {key: value if key in unknown.known else unknown for key, value in content.items()}

    @model_validator(mode="after")
    def _refuse_faults(self) -> Self:
        if faults := list(islice(self.faults(), MAX_MISTAKES)):
            raise _Faulty(*faults)
        return self


def out_of_order(edges: Sequence[Decimal], *path: str, start: Decimal = Decimal(0)) -> Faults:
    for index, (lower, upper) in enumerate(pairwise([start, *edges])):
        if upper <= lower:
            yield (*path, index), f"blocks are out of order: {upper} must be above {lower}"


S = TypeVar("S", bound=Section)


def validated(document: Document, model: type[S]) -> S:
    mistakes = list(document.duplicates)
    try:
        section = model.model_validate(document.content)
    except ValidationError as error:
        mistakes += (_located(document, *fault) for fault in _faults(error))
    if mistakes:
        raise ScheduleError(document.origin, mistakes[:MAX_MISTAKES])
    return section


def _faults(error: ValidationError) -> Faults:
    details = error.errors()[:MAX_MISTAKES]
    misspelt = {
        (*detail["loc"][:-1], closest(str(detail["loc"][-1]), detail["input"].known))
        for detail in details
        if isinstance(detail["input"], _UnknownKey)
    }
    for detail in details:
        path, cause = detail["loc"], detail.get("ctx", {}).get("error")
        if isinstance(cause, _Faulty):
            yield from (((*path, *within), message) for within, message in cause.args)
        elif detail["type"] == "missing":
            if path not in misspelt:
                yield path[:-1], f"{path[-1]} is missing"
        elif detail["type"] == "union_tag_invalid":
            yield (*path, "kind"), _message(detail)
        # Pydantic also calls a list too short when its only items were refused.
        elif detail["type"] != "too_short" or not detail["input"]:
            yield path, _message(detail)


def _message(detail: ErrorDetails) -> str:
    context = detail.get("ctx", {})
    match detail["type"]:
        case _ if detail["input"] is None:
            return "the value is missing"
        case "extra_forbidden":
            return f"unknown key; {hint(str(detail['loc'][-1]), detail['input'].known)}"
        case "union_tag_invalid":
            kinds = re.findall(r"'(.+?)'", context["expected_tags"])
            return f"unknown kind; {hint(context['tag'], kinds)}"
        case kind if kind.startswith("date_"):
            return _date_wanted(detail["input"])
        case "union_tag_not_found":
            return "kind is missing"
        case "value_error":
            return str(context["error"])
        case "tuple_type":
            return "expected a list, such as [1, 2]"
        case "dict_type" | "model_type" | "model_attributes_type":
            return "expected keys and values"
        case "too_short":
            return "must not be empty"
        case "too_long":
            return f"has more than {context['max_length']} entries"
        case "string_pattern_mismatch":
            return "holds a control character"
        case _:
            return detail["msg"].replace("Input should be", "expected")


def _date_wanted(written: object) -> str:
    example = "2018-07-31"
    if found := _DAY_FIRST.fullmatch(str(written)):
        with suppress(ValueError):
            day, month, year = map(int, found.groups())
            example = date(year, month, day).isoformat()
    return f"expected a valid date, written year-month-day, such as {example}"


def _located(document: Document, path: Path, message: str) -> Mistake:
    # Pydantic's paths hold steps that the file does not, such as the kind of a component.
    found: Path = ()
    for step in path:
        if (*found, step) in document.places:
            found = (*found, step)
    keys = ".".join(step for step in found if isinstance(step, str))
    return Mistake(*document.places[found], f"{keys}: {message}" if keys else message)
