"""A point's history, in a form that is cheap to load."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import Literal, NamedTuple, TypeVar

from pydantic_core import from_json

from haulage_contracts.reassessment import ReassessPoint
from haulage_contracts.submissions import (
    CancelOrder,
    OrderSubmitted,
    PointSubmitted,
    ReadingSubmitted,
    ReadSubmitted,
    ReadType,
    ReviewRead,
    Submission,
)
from haulage_contracts.usage import Hold, HoldCause, Usage
from haulage_metering.points import fingerprints
from haulage_metering.reads.energy import energy_of

RecordKind = Literal["point", "read", "reading", "order", "cancellation", "review", "reassessment"]
KINDS: dict[type[Submission], RecordKind] = {
    PointSubmitted: "point",
    ReadSubmitted: "read",
    ReadingSubmitted: "reading",
    OrderSubmitted: "order",
    CancelOrder: "cancellation",
    ReviewRead: "review",
    ReassessPoint: "reassessment",
}

S = TypeVar("S", bound=Submission)


class Record(NamedTuple):
    """One submission. A read that has `energy_mj` here is settled without its body."""

    mirn: str
    number: int
    kind: RecordKind
    calculated_at: datetime
    fingerprint: int
    first_day: date | None
    last_day: date | None
    energy_mj: int | None
    read_type: ReadType | None
    body: str | None
    last_cover: int = 0
    """The highest number that it gave to a usage or a hold. Only loaded records have it."""

    def parsed(self, model: type[S]) -> S:
        return model.model_validate({"mirn": self.mirn, **from_json(self.body or "{}")})


def record_of(submission: Submission, number: int, calculated_at: datetime) -> Record:
    kind = KINDS[type(submission)]
    first_day = last_day = energy_mj = read_type = None
    if isinstance(submission, ReadSubmitted):
        first_day, last_day, read_type = submission.first_day, submission.last_day, submission.type
        energy = energy_of(submission)
        energy_mj = None if energy.rolled_over else energy.mj
    elif isinstance(submission, ReadingSubmitted):
        first_day = last_day = submission.day
    return Record(
        submission.mirn,
        number,
        kind,
        calculated_at,
        fingerprints.of_submission(submission),
        first_day,
        last_day,
        energy_mj,
        read_type,
        body_of(submission) if energy_mj is None else None,
    )


def body_of(submission: Submission) -> str:
    """It leaves out the MIRN and the time, so that points on the same terms share one text."""
    return submission.model_dump_json(exclude={"mirn", "calculated_at"}, exclude_none=True)


def in_time_order(records: Iterable[Record]) -> list[Record]:
    """A tie is broken by content, never by arrival."""
    return sorted(records, key=lambda record: (record.calculated_at, record.fingerprint))


class Cover(NamedTuple):
    """A usage or a hold that has been published, and still stands."""

    first_day: date
    last_day: date
    number: int
    fingerprint: int
    record: int
    cause: HoldCause | None
    """Usage has none."""


def cover_of(item: Usage | Hold) -> Cover:
    if isinstance(item, Hold):
        record, cause = item.record, item.cause
    else:
        source = item.read or item.order
        record, cause = source.record if source else 0, None
    fingerprint = fingerprints.of_cover(item)
    return Cover(item.first_day, item.last_day, item.number, fingerprint, record, cause)
