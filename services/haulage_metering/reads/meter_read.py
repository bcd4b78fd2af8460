"""A read, whether it was sent whole or lies between two readings."""

from datetime import date, datetime
from typing import NamedTuple

from haulage_contracts.submissions import ReadSubmitted, ReadType
from haulage_metering.points.records import Record
from haulage_metering.reads.energy import energy_of


class MeterRead(NamedTuple):
    first_day: date
    last_day: date
    days: int
    record: int
    calculated_at: datetime
    type: ReadType
    released: bool
    energy_mj: int
    fault: str | None = None
    """Why its energy cannot be worked out."""
    rolled_over: bool = False
    is_paired: bool = False
    """It lies between two readings."""


def sent_read(record: Record, released: bool) -> MeterRead:
    _, number, _, calculated_at, _, first_day, last_day, energy_mj, read_type, _, _ = record
    if first_day is None or last_day is None or read_type is None:
        raise ValueError(f"record {number} of {record.mirn} is not a read")
    days = (last_day - first_day).days + 1
    read = MeterRead(
        first_day, last_day, days, number, calculated_at, read_type, released, energy_mj or 0
    )
    if energy_mj is not None:
        return read
    mj, fault, rolled_over = energy_of(record.parsed(ReadSubmitted))
    return read._replace(energy_mj=mj or 0, fault=fault, rolled_over=rolled_over)
