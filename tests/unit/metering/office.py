"""The metering service without its servers, and short ways to write what is sent to it."""

from collections import defaultdict
from datetime import UTC, date, datetime, timedelta

from haulage_contracts.amendments import RestoreRecord, WithdrawRecords
from haulage_contracts.imports import source_of
from haulage_contracts.standing import Standing
from haulage_contracts.submissions import (
    Meter,
    OrderSubmitted,
    PointSubmitted,
    ReadingSubmitted,
    ReadSubmitted,
    ReviewRead,
)
from haulage_contracts.topics import METERING_EVENTS
from haulage_contracts.usage import Recorded
from haulage_metering.decisions import MeteringDecider
from haulage_metering.points.point import Point
from haulage_metering.points.records import Cover, Record
from haulage_metering.projection import project
from haulage_metering.tables import coverage, records
from haulage_metering.views.gaps import Published
from haulage_runtime.events import Cause, LoggedEvent
from haulage_runtime.store.tables import Rows
from haulage_runtime.stream import Input

MIRN = "5240000000"
HOUSEHOLD = {
    "network": "jgn",
    "retailer": "RETAILA",
    "tariff_class": "VI-Coastal",
    "cycle": "quarterly",
}
FORTY_MJ_A_UNIT = {"pressure_factor": 1, "heating_value": 40}


class Office:
    """Each `send` is a batch, decided from what the projection made of the earlier events."""

    def __init__(self, *submissions):
        self.records, self.log = defaultdict(list), []
        self._covers = defaultdict(dict)
        self._usages, self._holds, self._numbers = {}, {}, set()
        self._time = datetime(2026, 1, 1, tzinfo=UTC)
        self.send(*submissions)

    def open_decider(self, mirns):
        return MeteringDecider(
            {m: Point(list(self.records[m]), list(self._covers[m].values())) for m in mirns}
        )

    def send(self, *submissions, file=None):
        """Returns the last event. With a `file`, they are the rows of one import."""
        decider, event = self.open_decider({each.mirn for each in submissions}), None
        source = file and source_of(file)
        for line, submission in enumerate(submissions, 2):
            self._time += timedelta(microseconds=1)
            [event] = decider.decide(Input(submission, self._time, source=source, id=str(line)))
            self._cause = Cause(None, None, source, str(line))
            self.log.append(event)
            if isinstance(event, Recorded):
                self._fold(event)
        return event

    @property
    def usages(self):
        return [usage for _, usage in sorted(self._usages.items(), key=_by_day)]

    @property
    def holds(self):
        return [hold for _, hold in sorted(self._holds.items(), key=_by_day)]

    @property
    def billed(self):
        """Each usage's days, and the energy of the whole read that it carries."""
        return [
            (str(u.first_day), str(u.last_day), u.read.energy_mj) for u in self.usages if u.read
        ]

    @property
    def held(self):
        return [(str(h.first_day), str(h.last_day), h.cause) for h in self.holds]

    @property
    def published_covers(self):
        gas = [Published(*usage.period, None, None) for usage in self.usages if usage.read]
        return gas + [Published(h.first_day, h.last_day, h.cause, h.reason) for h in self.holds]

    @property
    def point(self):
        return Point(self.records[MIRN], list(self._covers[MIRN].values()))

    def state_of(self, record):
        return self.point.not_in_effect(self.records[MIRN][record - 1])

    @property
    def by_account(self):
        return sorted(self._usages.items(), key=_by_day)

    def _fold(self, event):
        mirn, rows = event.account, Rows()
        body = LoggedEvent(0, 1, self._time, event).encode(METERING_EVENTS)
        project(LoggedEvent(0, 1, self._time, METERING_EVENTS.decode(body).data, self._cause), rows)
        for row in rows.added[records]:
            self.records[mirn].append(Record._make(row[3:21]))
        for row in rows.added[coverage]:
            cover = Cover._make(row[4:11])
            assert (mirn, cover.number) not in self._numbers
            self._numbers.add((mirn, cover.number))
            self._covers[mirn][cover.number] = cover
        for *_, number in rows.ended[coverage]:
            del self._covers[mirn][number]
        for live, new, ended in (
            (self._usages, event.added, event.withdrawn),
            (self._holds, event.held, event.cleared),
        ):
            for number in ended:
                del live[mirn, number]
            live.update({(mirn, each.number): each for each in new})


def _by_day(item):
    (mirn, number), cover = item
    return mirn, cover.first_day, number


def at(hour):
    return None if hour is None else datetime(2020, 1, 1, tzinfo=UTC) + timedelta(hours=hour)


def change(first_day, hour=None, requested=False, advised_on=None, **standing):
    return PointSubmitted(
        mirn=MIRN,
        first_day=first_day,
        standing=Standing(**standing),
        requested=requested,
        advised_on=advised_on,
        calculated_at=at(hour),
    )


def point(first_day="2018-07-01", hour=None, **standing):
    return change(first_day, hour, **HOUSEHOLD | standing)


def read(first_day, last_day, mj=None, hour=None, **more):
    return ReadSubmitted(
        mirn=MIRN,
        first_day=first_day,
        last_day=last_day,
        energy_mj=mj,
        calculated_at=at(hour),
        **more,
    )


def daily(first_day, days, mj=1000, **more):
    start = date.fromisoformat(first_day)
    return [read(day, day, mj, **more) for day in (start + timedelta(n) for n in range(days))]


def reading(day, index, hour=None, **meter):
    meter = Meter(**FORTY_MJ_A_UNIT | meter)
    return ReadingSubmitted(mirn=MIRN, day=day, index=index, meter=meter, calculated_at=at(hour))


def order(reference, service, day, hour=None, **more):
    return OrderSubmitted(
        mirn=MIRN, order=reference, service=service, day=day, calculated_at=at(hour), **more
    )


def review(record, decision):
    return ReviewRead(mirn=MIRN, record=record, decision=decision)


def withdraw(*records):
    return WithdrawRecords(mirn=MIRN, records=records)


def restore(record):
    return RestoreRecord(mirn=MIRN, record=record)
