"""A point's history, in a form that is cheap to load."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import Literal, NamedTuple, TypeVar

from pydantic_core import from_json

from haulage_contracts.amendments import RestoreRecord, WithdrawRecords
from haulage_contracts.heating_values import Conversion
from haulage_contracts.imports import import_of, line_of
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
from haulage_metering.reads.meters import meter_key, odd_factor

RULES_REVISION = 2
"""Raise it with any change that gives other usage or holds for the same records."""

RecordKind = Literal[
    "point",
    "read",
    "reading",
    "order",
    "cancellation",
    "review",
    "withdrawal",
    "restore",
    "reassessment",
    "conversion",
]
DECISIONS: tuple[RecordKind, ...] = (
    "review",
    "withdrawal",
    "restore",
    "reassessment",
    "conversion",
)
"""The kinds of record that an operator makes, or metering itself. The rest are data."""

KINDS: dict[type[Submission], RecordKind] = {
    PointSubmitted: "point",
    ReadSubmitted: "read",
    ReadingSubmitted: "reading",
    OrderSubmitted: "order",
    CancelOrder: "cancellation",
    ReviewRead: "review",
    WithdrawRecords: "withdrawal",
    RestoreRecord: "restore",
    ReassessPoint: "reassessment",
    Conversion: "conversion",
}

_NOT_IN_BODY = {"mirn", "calculated_at", "restore"}
S = TypeVar("S", bound=Submission)


class Record(NamedTuple):
    """One submission. A read that has `energy_mj` here is judged without its body."""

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
    received_at: datetime
    has_own_time: bool
    import_id: str | None
    line: int | None
    """Its line in that import's file."""
    meter: str | None
    """A read's meter, in the one spelling that `meter_key` gives."""
    highest_hour_mj: int | None
    rules: int = RULES_REVISION
    last_cover: int = 0
    """The highest number that it gave to a usage or a hold. Only loaded records have it."""

    @property
    def file(self) -> str | None:
        """The import that it was a row of, if it had no time of its own."""
        return None if self.has_own_time else self.import_id

    def parsed(self, model: type[S]) -> S:
        return model.model_validate({"mirn": self.mirn, **from_json(self.body or "{}")})


class Receipt(NamedTuple):
    """When a submission arrived, and the CloudEvents source and id that it had."""

    received_at: datetime
    source: str | None = None
    id: str | None = None


def record_of(
    submission: Submission, number: int, calculated_at: datetime, receipt: Receipt
) -> Record:
    kind = KINDS[type(submission)]
    first_day = last_day = energy_mj = read_type = meter = highest_hour_mj = None
    if isinstance(submission, ReadSubmitted):
        first_day, last_day, read_type = submission.first_day, submission.last_day, submission.type
        energy = energy_of(submission)
        highest_hour_mj = max(submission.hourly_mj) if submission.hourly_mj else None
        unusual = energy.rolled_over or submission.adjustment or submission.stand_in
        if submission.meter:
            meter, unusual = (
                meter_key(submission.meter),
                unusual or bool(odd_factor(submission.meter)),
            )
        energy_mj = None if unusual else energy.mj
    elif isinstance(submission, ReadingSubmitted):
        first_day = last_day = submission.day
    import_id = import_of(receipt.source)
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
        receipt.received_at,
        submission.calculated_at is not None,
        import_id,
        line_of(receipt.id) if import_id else None,
        meter,
        highest_hour_mj,
    )


def body_of(submission: Submission) -> str:
    """It leaves out the MIRN and the time, so that points on the same terms share one text."""
    return submission.model_dump_json(exclude=_NOT_IN_BODY, exclude_none=True)


def in_time_order(records: Iterable[Record]) -> list[Record]:
    """A tie is broken by content, never by arrival."""
    return sorted(records, key=lambda record: (record.calculated_at, record.fingerprint))


class Cover(NamedTuple):
    """A usage or a hold that has been published, and has not ended."""

    first_day: date
    last_day: date
    number: int
    fingerprint: int
    record: int
    cause: HoldCause | None
    """Usage has none."""
    service: str | None
    """Only an order's usage has one."""


def cover_of(item: Usage | Hold) -> Cover:
    if isinstance(item, Hold):
        record, cause, service = item.record, item.cause, None
    else:
        source = item.read or item.order
        record, cause = source.record if source else 0, None
        service = item.order.service if item.order else None
    fingerprint = fingerprints.of_cover(item)
    return Cover(item.first_day, item.last_day, item.number, fingerprint, record, cause, service)
