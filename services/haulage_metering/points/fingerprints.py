"""Short stand-ins for values, so that telling what is new needs no old message parsed."""

from datetime import date
from decimal import Decimal
from functools import lru_cache
from hashlib import blake2b

from pydantic import BaseModel

from haulage_contracts.standing import Standing
from haulage_contracts.submissions import ReadSubmitted, Submission
from haulage_contracts.usage import Hold, Read, Usage
from haulage_contracts.values import fields_getter

_LEFT_OUT = frozenset(("mirn", "calculated_at", "record"))
_PLAIN = frozenset((str, int, bool, date, tuple))
_standing_fields = fields_getter(*Standing.model_fields)
_meter_figures = fields_getter("meter", "previous_index", "current_index", "volume", "hourly_mj")


def of_submission(submission: Submission) -> int:
    """What it says, whenever it was calculated."""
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
    return _digest(
        f"{cover.first_day.toordinal()} {cover.last_day.toordinal()}"
        f" {_standing_spelt(_standing_fields(cover.standing))} {read and _read_spelt(read)}"
        f" {order and _spelt(order)} {reassignment and _spelt(reassignment)}"
    )


@lru_cache(maxsize=4096)
def _standing_spelt(fields: tuple[object, ...]) -> str:
    """Most points share their standing data with many others."""
    return repr([field.normalize() if isinstance(field, Decimal) else field for field in fields])


def _read_spelt(read: Read) -> str:
    first_day, last_day = read.first_day.toordinal(), read.last_day.toordinal()
    return f"{first_day} {last_day} {read.energy_mj} {read.type} {read.daily_mj}"


def _is_energy_alone(read: ReadSubmitted) -> bool:
    """The usual read, which is worth spelling quickly."""
    return _meter_figures(read) == (None, None, None, None, None)


def _spelt(value: BaseModel | Decimal) -> str:
    """The fields that are set, with 39.810 and 39.81 spelt alike."""
    if isinstance(value, Decimal):
        return str(value.normalize())
    # No field may hold a control character, so these separators are never ambiguous.
    words = [
        f"{name}={field if type(field) in _PLAIN else _spelt(field)!s}\x1f"
        for name, field in value.__dict__.items()
        if field is not None and name not in _LEFT_OUT
    ]
    return "".join(words) + "\x1e"


def _digest(text: str) -> int:
    return int.from_bytes(blake2b(text.encode(), digest_size=8).digest(), signed=True)
