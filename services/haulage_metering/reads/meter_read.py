"""A read, whether it was sent whole or lies between two readings."""

from datetime import date, datetime
from typing import NamedTuple

from haulage_contracts.submissions import ReadSubmitted, ReadType
from haulage_contracts.usage import HoldCause, HoldDetail
from haulage_metering.points.records import Record
from haulage_metering.reads.energy import Unconverted, energy_of
from haulage_metering.reads.meters import odd_factor

ESTIMATES: tuple[ReadType, ...] = ("estimated", "substituted", "deemed")
"""The types of read for which nobody looked at the meter."""


class Doubt(NamedTuple):
    """Why a read is held."""

    cause: HoldCause
    reason: str
    detail: HoldDetail | None = None


class MeterRead(NamedTuple):
    first_day: date
    last_day: date
    days: int
    record: int
    """The record that a review of it names."""
    calculated_at: datetime
    received_at: datetime
    fingerprint: int
    type: ReadType
    energy_mj: int
    file: str | None
    """The import that it came in, if it had no time of its own."""
    line: int | None
    meter: str | None
    released_by: int = 0
    """The record of the review that released it, if there is one."""
    highest_hour_mj: int | None = None
    fault: str | None = None
    """Why its energy cannot be worked out."""
    doubt: Doubt | None = None
    """What is wrong with its own figures, whatever the point's history."""
    adjustment: bool = False
    stand_in: bool = False
    """It is an estimate that only fills a gap, as those of `haulage estimate` do."""
    rolled_over: bool = False
    after_rollover: bool = False
    """It begins at a reading that was taken for a rollover."""
    readings: tuple[int, ...] = ()
    """The records of the two readings that it lies between, if it does."""
    unconverted: Unconverted | None = None
    """The gas that it measured, if the point and its zone have to supply a factor."""
    waits_for: str | None = None
    """What is missing before that gas can be converted."""

    def overlaps(self, other: "MeterRead") -> bool:
        return self.first_day <= other.last_day and other.first_day <= self.last_day

    def restates(self, other: "MeterRead") -> bool:
        """Whether the two are for the same days and the same meter."""
        meters = {self.meter, other.meter} - {None}
        return self[:2] == other[:2] and len(meters) < 2


def factor_doubt(reason: str | None) -> Doubt | None:
    return Doubt("implausible", reason, "factor") if reason else None


def sent_read(record: Record, released_by: int = 0) -> MeterRead:
    first_day, last_day, read_type = record.first_day, record.last_day, record.read_type
    if first_day is None or last_day is None or read_type is None:
        raise ValueError(f"record {record.number} of {record.mirn} is not a read")
    read = MeterRead(
        first_day,
        last_day,
        (last_day - first_day).days + 1,
        record.number,
        record.calculated_at,
        record.received_at,
        record.fingerprint,
        read_type,
        record.energy_mj or 0,
        record.file,
        record.line,
        record.meter,
        released_by,
        record.highest_hour_mj,
    )
    if record.energy_mj is not None:
        return read
    sent = record.parsed(ReadSubmitted)
    mj, fault, rolled_over, unconverted = energy_of(sent)
    return read._replace(
        energy_mj=mj or 0,
        fault=None if unconverted else fault,
        unconverted=unconverted,
        doubt=factor_doubt(odd_factor(sent.meter) if sent.meter else None),
        adjustment=bool(sent.adjustment),
        stand_in=bool(sent.stand_in),
        rolled_over=rolled_over,
    )
