"""Decides which heating value prevails for each zone and day."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal

from sqlalchemy import ARRAY, Date, Text, func, literal, select, tuple_
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.envelope import Fate, Message
from haulage_contracts.heating_values import (
    HeatingValuesChanged,
    RecordHeatingValue,
    UndoHeatingValues,
    ZoneValue,
)
from haulage_contracts.imports import import_of
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.periods import market_day
from haulage_runtime.batch import TICK
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input
from haulage_tariffs.heating_values.projection import heating_values

MESSAGES = (RecordHeatingValue, UndoHeatingValues)
_VALUES_AN_EVENT = 5000
_A_DAY = timedelta(days=1)


@dataclass
class Stated:
    record: int
    value: Decimal
    calculated_at: datetime
    import_id: str | None
    counts: bool = True


class HeatingValuesDecider:
    def __init__(self, stated: Iterable[tuple[str, date, Stated]] = (), last: int = 0) -> None:
        """`stated` has every value of each zone and day that the batch is about."""
        self._stated: dict[tuple[str, date], list[Stated]] = defaultdict(list)
        self._last = last
        for zone, day, each in stated:
            self._stated[zone, day].append(each)

    def decide(self, given: Input) -> Sequence[Message]:
        if isinstance(given.data, UndoHeatingValues):
            return self._undo(given.data)
        if not isinstance(sent := given.data, RecordHeatingValue):
            raise TypeError(f"{sent.TYPE} is not about heating values")
        _check_times(sent, given.received_at)
        earlier = self._stated[sent.zone, sent.gas_day]
        was, time = _prevailing(earlier), sent.calculated_at or given.received_at
        same = [each for each in earlier if each.value == sent.heating_value]
        if any(not sent.calculated_at or time <= each.calculated_at for each in same):
            if was and was.value == sent.heating_value:
                return [InputRepeated()]
            if not sent.restore:
                why = f"{was.value:f} has replaced it" if was else "its import was undone"
                reason = f"it repeats an earlier value, but {why}; --restore makes it stand again"
                return [InputRepeated(reason=reason, fate="superseded")]
            time = max([given.received_at, *(each.calculated_at + TICK for each in earlier)])
        self._last += 1
        earlier.append(Stated(self._last, sent.heating_value, time, import_of(given.source)))
        return [self._recorded(sent, earlier[-1], was, _prevailing(earlier))]

    def _recorded(
        self, sent: RecordHeatingValue, new: Stated, was: Stated | None, now: Stated | None
    ) -> Message:
        fate: Fate | None = None
        warning, changes = None, now is new and (was is None or was.value != new.value)
        if was and was.value != new.value:
            fate = "replaced" if changes else "superseded"
            warning = (
                f"it replaces {was.value:f}, so the reads that used that are rebilled"
                if changes
                else f"it is not used, since {was.value:f} was calculated later"
            )
        value = ZoneValue(zone=sent.zone, gas_day=sent.gas_day, heating_value=new.value)
        return HeatingValuesChanged(
            values=(value,) if changes else (),
            submission=sent,
            calculated_at=new.calculated_at,
            record=new.record,
            warning=warning,
            fate=fate,
        )

    def _undo(self, undo: UndoHeatingValues) -> Sequence[Message]:
        changes = []
        for (zone, day), stated in sorted(self._stated.items()):
            was = _prevailing(stated)
            if records := [e for e in stated if e.counts and e.import_id == undo.import_id]:
                for each in records:
                    each.counts = False
                now = _prevailing(stated)
                value = ZoneValue(zone=zone, gas_day=day, heating_value=now.value if now else None)
                changes.append((records, value if now is not was else None))
        parts = (
            changes[n : n + _VALUES_AN_EVENT] for n in range(0, len(changes), _VALUES_AN_EVENT)
        )
        events = [
            HeatingValuesChanged(
                values=tuple(value for _, value in part if value),
                withdrawn_records=tuple(each.record for records, _ in part for each in records),
                note=undo.note,
            )
            for part in parts
        ]
        return events or [InputRepeated()]


def _check_times(sent: RecordHeatingValue, received_at: datetime) -> None:
    """A mistyped year would make every day before it seem to have a value."""
    if sent.gas_day > (today := market_day(received_at)):
        raise Refusal(f"gas_day: {sent.gas_day} is after today, {today}, so it has no value yet")
    if sent.calculated_at and sent.calculated_at > received_at + _A_DAY:
        raise Refusal("calculated_at: it is more than a day after the value was received")


def _prevailing(stated: Iterable[Stated]) -> Stated | None:
    counted = (each for each in stated if each.counts)
    return max(counted, key=lambda each: (each.calculated_at, each.value), default=None)


async def open_heating_values(
    database: AsyncConnection, inputs: Sequence[Input]
) -> HeatingValuesDecider:
    c, sent = heating_values.c, [given.data for given in inputs]
    days = [(each.zone, each.gas_day) for each in sent if isinstance(each, RecordHeatingValue)]
    if undone := [each.import_id for each in sent if isinstance(each, UndoHeatingValues)]:
        found = await database.execute(select(c.zone, c.day).where(c.import_id.in_(undone)))
        days += [(zone, day) for zone, day in found]
    if not days:
        return HeatingValuesDecider()
    zones, dates = zip(*days, strict=True)
    arrays = literal(list(zones), ARRAY(Text)), literal(list(dates), ARRAY(Date))
    wanted = select(func.unnest(*arrays).table_valued("zone", "day").render_derived())
    query = select(heating_values).where(tuple_(c.zone, c.day).in_(wanted)).order_by(c.record)
    stated = [
        (
            r.zone,
            r.day,
            Stated(r.record, Decimal(r.value), r.calculated_at, r.import_id, not r.ended_at),
        )
        for r in await database.execute(query)
    ]
    return HeatingValuesDecider(stated, await database.scalar(select(func.max(c.record))) or 0)
