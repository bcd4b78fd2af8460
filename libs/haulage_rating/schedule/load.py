"""Reads a schedule file of either kind."""

from typing import NoReturn

from haulage_rating.errors import Mistake, ScheduleError
from haulage_rating.schedule.distribution import Schedule
from haulage_rating.schedule.document import Document
from haulage_rating.spelling import hint
from haulage_rating.transmission.schedule import TransmissionSchedule

_KINDS = ("distribution", "transmission")


def load_version(text: str, origin: str = "schedule") -> Schedule | TransmissionSchedule:
    """Reads a schedule file, or raises `ScheduleError`. `origin` names the file in the error."""
    document = Document(text, origin)
    return TransmissionSchedule(document) if _is_transmission(document) else Schedule(document)


def load_schedule(text: str, origin: str = "schedule") -> Schedule:
    """Reads a distribution schedule's file. `load_version` reads either kind."""
    document = Document(text, origin)
    if _is_transmission(document):
        _refuse(document, "a transmission schedule prices shippers' flows, not delivery points")
    return Schedule(document)


def _is_transmission(document: Document) -> bool:
    kind = document.content.get("kind", "distribution")
    if kind not in _KINDS:
        _refuse(document, f"unknown kind; {hint(kind if isinstance(kind, str) else '', _KINDS)}")
    return kind == "transmission"


def _refuse(document: Document, message: str) -> NoReturn:
    raise ScheduleError(document.origin, [Mistake(*document.places["kind",], f"kind: {message}")])
