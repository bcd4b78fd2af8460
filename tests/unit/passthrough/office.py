"""Sends commands to the decider, and keeps only what went through the log."""

from datetime import UTC, datetime

from haulage_contracts.claims import DetermineClaim, NotifyClaim
from haulage_contracts.indices import FixAdjustment, RecordIndices
from haulage_contracts.topics import PASSTHROUGH_EVENTS
from haulage_passthrough.decisions import PassthroughDecider
from haulage_passthrough.state import Register
from haulage_runtime.events import Cause, LoggedEvent
from haulage_runtime.stream import Input


class Office:
    def __init__(self, today="2026-01-05"):
        self.today = today
        self.log = []

    @property
    def register(self):
        register = Register()
        for event in self.log:
            register.apply(event.data, event.authid)
        return register

    def send(self, command, by="aer"):
        time = datetime.fromisoformat(self.today).replace(tzinfo=UTC)
        events = PassthroughDecider(self.register).decide(Input(command, time, by))
        for event in events:
            logged = LoggedEvent(0, len(self.log) + 1, time, event, Cause(by))
            self.log.append(PASSTHROUGH_EVENTS.decode(logged.encode(PASSTHROUGH_EVENTS)))
        return events

    def outcome(self, command):
        return self.send(command)[0].outcome[0]

    def claim(self, name="storm"):
        return self.register.claim(name)

    def notify(self, notice, name="storm", by="network"):
        return self.send(NotifyClaim(claim=name, notice=notice), by)

    def determination(self, day, name="storm", **more):
        answers = {each.factor: True for each in self.claim(name).assessment.checklist}
        return DetermineClaim(**{"claim": name, "day": day, "answers": answers, **more})

    def determine(self, day, name="storm", **more):
        return self.send(self.determination(day, name, **more))

    def record(self, scope, period, **figures):
        values = [
            {"series": series, "scope": scope, "period": period, "value": value}
            for series, value in figures.items()
        ]
        return self.send(RecordIndices(values=values))

    def fix(self, arrangement, year, revenue=None, **more):
        command = FixAdjustment(arrangement=arrangement, year=year, current_revenue=revenue, **more)
        return self.send(command)[0]


def by_year(amounts):
    return {each.year: str(each.amount) for each in amounts}
