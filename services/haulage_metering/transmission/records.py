"""A shipper's submission as it is kept, and where it is filed."""

from datetime import date, datetime
from typing import Any, Generic, NamedTuple, TypeVar

from haulage_contracts.flows import (
    AssignmentSubmitted,
    FlowSubmitted,
    InjectionVolumeSubmitted,
    InterestSubmitted,
    TransmissionSubmission,
)
from haulage_contracts.periods import Period
from haulage_contracts.shippers import ALL_SHIPPERS
from haulage_metering.transmission.interest import EVERY_DAY

S_co = TypeVar("S_co", bound=TransmissionSubmission, covariant=True)

KINDS: dict[str, type[TransmissionSubmission]] = {
    "flow": FlowSubmitted,
    "assignment": AssignmentSubmitted,
    "volume": InjectionVolumeSubmitted,
    "interest": InterestSubmitted,
}


class Record(NamedTuple, Generic[S_co]):
    sent: S_co
    calculated_at: datetime
    """The sender's time, or else the time of receipt, or that of its restoring."""
    number: int

    def dated(self) -> S_co:
        return self.sent.model_copy(update={"calculated_at": self.calculated_at})


def record_name(shipper: str | None, number: int) -> str:
    """As `haulage withdraw` and `haulage restore` take it."""
    return f"{shipper or ALL_SHIPPERS}/{number}"


def name_of(record: Record[Any]) -> str:
    return record_name(record.sent.shipper, record.number)


def days_of(sent: TransmissionSubmission) -> Period:
    """The days under which a shipper's history lists it."""
    if isinstance(sent, InterestSubmitted):
        return Period(sent.basis.settled_on, sent.basis.settled_on)
    kind, day, _, _ = slot_of(sent)
    return Period(day, date(day.year, 12, 31) if kind == "volume" else day)


class Slot(NamedTuple):
    """A submission can repeat or replace only those that are filed with it."""

    kind: str
    day: date
    shipper: str
    mirn: str


def slot_of(sent: TransmissionSubmission) -> Slot:
    match sent:
        case FlowSubmitted():
            return Slot("flow", sent.gas_day, sent.shipper, sent.mirn or "")
        case AssignmentSubmitted():
            return Slot("assignment", sent.gas_day, sent.shipper, "")
        case InjectionVolumeSubmitted():
            return Slot("volume", date(sent.year, 1, 1), sent.shipper or "", "")
        case InterestSubmitted():
            return Slot("interest", EVERY_DAY.first_day, sent.shipper, "")
    raise TypeError(f"metering does not decide {sent.TYPE}")
