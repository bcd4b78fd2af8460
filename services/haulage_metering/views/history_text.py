"""Says what a record was, in a plain sentence."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from haulage_contracts.amendments import RestoreRecord, WithdrawRecords
from haulage_contracts.api.metering import RecordAction
from haulage_contracts.periods import Period
from haulage_contracts.reassessment import ReassessPoint
from haulage_contracts.submissions import (
    CancelOrder,
    Meter,
    OrderSubmitted,
    PointSubmitted,
    ReadingSubmitted,
    ReadSubmitted,
    ReviewRead,
)
from haulage_contracts.values import gigajoules
from haulage_metering.points.records import Record, RecordKind
from haulage_metering.reads.energy import energy_of

_ACTIONS: dict[RecordKind, RecordAction] = {
    "withdrawal": "withdraw",
    "restore": "restore",
    "reassessment": "reassess",
    "conversion": "convert",
}


def describe(record: Record) -> str:
    match record.kind:
        case "point":
            return _point(record.parsed(PointSubmitted))
        case "read":
            return _read(record.parsed(ReadSubmitted))
        case "reading":
            reading = record.parsed(ReadingSubmitted)
            what = f"{reading.type.capitalize()} reading of {reading.index:f}"
            return f"{what}{_on(reading.meter)} on {reading.day}."
        case "order":
            order = record.parsed(OrderSubmitted)
            quantity = f" × {order.quantity:f}" if order.quantity else ""
            ends = " It ends the point's charges." if order.ends_charges else ""
            return f"Order {order.order}: {order.service}{quantity} on {order.day}.{ends}"
        case "cancellation":
            return f"Order {record.parsed(CancelOrder).order} cancelled."
        case "reassessment":
            return _with_note("Reassessed under today's rules", record.parsed(ReassessPoint).note)
        case "conversion":
            return "Converted with new or revised heating values."
        case "withdrawal":
            withdrawal = record.parsed(WithdrawRecords)
            return _with_note(f"{_records(withdrawal.records)} withdrawn", withdrawal.note)
        case "restore":
            restore = record.parsed(RestoreRecord)
            return _with_note(f"Record {restore.record} restored", restore.note)
        case "review":
            review = record.parsed(ReviewRead)
            return _with_note(f"Record {review.record} {review.decision}d", review.note)


def action_of(record: Record) -> RecordAction | None:
    """What an operator's decision did."""
    if record.kind == "review":
        return record.parsed(ReviewRead).decision
    return _ACTIONS.get(record.kind)


def _with_note(what: str, note: str | None) -> str:
    return f"{what}: {note}" if note else f"{what}."


def _records(numbers: Sequence[int]) -> str:
    if len(numbers) > 6:
        return f"{len(numbers):,} records between {min(numbers)} and {max(numbers)}"
    return f"Record{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}"


def _point(point: PointSubmitted) -> str:
    facts = ", ".join(_facts(point)) or "nothing new"
    requested = ", at the retailer's request" if point.requested else ""
    advised = f", advised on {point.advised_on}" if point.advised_on else ""
    return f"Standing data from {point.first_day}: {facts}{requested}{advised}."


def _facts(point: PointSubmitted) -> Iterator[str]:
    for name, value in point.standing:
        if isinstance(value, bool):
            yield f"{name} {'yes' if value else 'no'}"
        elif value is not None:
            yield f"{name} {value:f}" if isinstance(value, Decimal) else f"{name} {value}"


def _read(read: ReadSubmitted) -> str:
    mj = energy_of(read).mj
    energy = "" if mj is None else f" of {gigajoules(mj)} GJ"
    period = Period(read.first_day, read.last_day)
    source = ""
    if read.hourly_mj is not None:
        source = ", by the hour"
    elif read.previous_index is not None and read.current_index is not None:
        source = f", from index {read.previous_index:f} to {read.current_index:f}"
    elif read.volume is not None:
        source = f", from a volume of {read.volume:f}"
    days = read.first_day if period.days == 1 else period
    return f"{read.type.capitalize()} read{energy} for {days}{source}{_on(read.meter)}."


def _on(meter: Meter | None) -> str:
    return f" on meter {meter.number}" if meter and meter.number else ""
