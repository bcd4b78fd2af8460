"""Which standing data and orders have been overridden by other records."""

from collections.abc import Iterator, Sequence
from datetime import date

from haulage_contracts.periods import ONE_DAY
from haulage_contracts.submissions import CancelOrder, OrderSubmitted
from haulage_metering.points.amendments import NotInEffect
from haulage_metering.points.records import Record, in_time_order
from haulage_metering.points.standing_data import Change, change_of


def overridden(records: Sequence[Record]) -> dict[int, NotInEffect]:
    return dict([*_standing_data(records), *_orders(records)])


def _standing_data(records: Sequence[Record]) -> Iterator[tuple[int, NotInEffect]]:
    """A change is superseded once a later one for the same day gives another of its facts."""
    latest: dict[tuple[date, str], tuple[object, int]] = {}
    for record in reversed(in_time_order(each for each in records if each.kind == "point")):
        change, others = change_of(record.body or ""), {}
        for name, value in _facts(change).items():
            prevailing, number = latest.setdefault((change.first_day, name), (value, record.number))
            if prevailing != value:
                others[name] = number
        if others:
            cause = f"its {' and '.join(others)} was replaced by record {max(others.values())}"
            yield record.number, NotInEffect("superseded", cause)


def _orders(records: Sequence[Record]) -> Iterator[tuple[int, NotInEffect]]:
    cancels = {r.parsed(CancelOrder).order: r for r in records if r.kind == "cancellation"}
    latest: dict[str, int] = {}
    for record in reversed(in_time_order(each for each in records if each.kind == "order")):
        order = record.parsed(OrderSubmitted).order
        if cancel := cancels.get(order):
            cause = f"order {order} is cancelled, by record {cancel.number}"
            way_back = (
                "a new order needs a new name, and "
                f"`haulage withdraw {record.mirn}/{cancel.number}` takes the cancellation back"
            )
            yield record.number, NotInEffect("superseded", cause, way_back)
        elif (number := latest.setdefault(order, record.number)) != record.number:
            yield record.number, NotInEffect("superseded", f"it was replaced by record {number}")


def where_it_ends(record: Record, records: Sequence[Record]) -> str | None:
    """Says so if a later-dated row gives another value to one of a change's facts."""
    change = change_of(record.body or "")
    others = ((change_of(r.body or ""), r) for r in in_time_order(records) if r.kind == "point")
    later = [(each, r.number) for each, r in others if each.first_day > change.first_day]
    said = []
    for name, value in _facts(change).items():
        stated = {
            each.first_day: (_facts(each)[name], number)
            for each, number in later
            if name in _facts(each)
        }
        if days := [day for day, (other, _) in stated.items() if other != value]:
            other, number = stated[day := min(days)]
            ends = f"its {name} applies only until {day - ONE_DAY}"
            said.append(f"{ends}, since record {number} gives {other} from {day}")
    return "; ".join(said) or None


def _facts(change: Change) -> dict[str, object]:
    return {name: value for name, value in change.standing.__dict__.items() if value is not None}
