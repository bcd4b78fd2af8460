"""Short stand-ins for values, so that telling what is new needs no old message parsed.

A fingerprint covers the fields that are set, by name, so a new optional field changes none.
Fingerprints also break ties between records of the same time, so a submission's must never change.
"""

from datetime import date
from decimal import Decimal
from functools import cache, lru_cache
from hashlib import blake2b

from pydantic import BaseModel

from haulage_contracts.submissions import ReadSubmitted, Submission
from haulage_contracts.usage import Hold, Read, Usage

_LEFT_OUT = frozenset(("mirn", "calculated_at", "record", "restore"))
_ALWAYS_SPELT = frozenset(("requested", "type", "units", "meter"))
"""The first release spelt these even when they had their defaults."""
_PLAIN = frozenset((str, int, bool, date, tuple))
_OF_ENERGY_ALONE = frozenset(("first_day", "last_day", "energy_mj", "type", *_LEFT_OUT))


def of_submission(submission: Submission) -> int:
    """The fingerprint of what a submission says, whenever it was calculated."""
    if type(submission) is ReadSubmitted and _is_energy_alone(submission):
        first_day, last_day = submission.first_day.toordinal(), submission.last_day.toordinal()
        return _digest(f"{first_day} {last_day} {submission.energy_mj} {submission.type}")
    return _digest(submission.TYPE + _spelt(submission))


def of_cover(cover: Usage | Hold) -> int:
    """Usage leaves out record numbers, so that the same figures sent again are not rebilled.

    A hold keeps its record, since that is what an operator reviews.
    """
    if isinstance(cover, Hold):
        return _digest(f"{cover.record} {cover.first_day} {cover.last_day} {cover.reason}")
    read, order, reassignment = cover.read, cover.order, cover.reassignment
    standing = cover.standing
    return _digest(
        f"{cover.first_day.toordinal()} {cover.last_day.toordinal()}"
        f" {_standing_spelt(type(standing), tuple(standing.__dict__.values()))}"
        f" {read and _read_spelt(read)}"
        f" {order and _spelt(order)} {reassignment and _spelt(reassignment)}"
    )


@lru_cache(maxsize=4096)
def _standing_spelt(model: type[BaseModel], values: tuple[object, ...]) -> str:
    """It is cached, since most points share their standing data with many others."""
    return _fields_spelt(model, dict(zip(model.model_fields, values, strict=True)))


def _read_spelt(read: Read) -> str:
    first_day, last_day = read.first_day.toordinal(), read.last_day.toordinal()
    return f"{first_day} {last_day} {read.energy_mj} {read.type} {read.daily_mj}"


def _is_energy_alone(read: ReadSubmitted) -> bool:
    """Whether it is the usual read, which is worth spelling quickly."""
    if read.model_fields_set <= _OF_ENERGY_ALONE:
        return True
    others, defaults = read.model_fields_set - _OF_ENERGY_ALONE, _defaults(ReadSubmitted)
    return all(read.__dict__[name] in (None, defaults.get(name)) for name in others)


def _spelt(value: object) -> str:
    """A value as text, with 39.810 and 39.81 spelt alike."""
    if isinstance(value, BaseModel):
        return _fields_spelt(type(value), value.__dict__)
    return str(value.normalize() if isinstance(value, Decimal) else value)


def _fields_spelt(model: type[BaseModel], fields: dict[str, object]) -> str:
    defaults = _defaults(model)
    # No field may hold a control character, so these separators are never ambiguous.
    words = [
        f"{name}={field if type(field) in _PLAIN else _spelt(field)!s}\x1f"
        for name, field in fields.items()
        if field is not None and name not in _LEFT_OUT and field != defaults.get(name)
    ]
    return "".join(words) + "\x1e"


@cache
def _defaults(model: type[BaseModel]) -> dict[str, object]:
    return {n: field.default for n, field in model.model_fields.items() if n not in _ALWAYS_SPELT}


def _digest(text: str) -> int:
    return int.from_bytes(blake2b(text.encode(), digest_size=8).digest(), signed=True)
