"""Metering and billing joined in memory, with their events put through the wire format."""

from datetime import UTC, datetime, timedelta
from functools import cache

from haulage_billing import tables
from haulage_billing.ledger.audit import Auditor
from haulage_billing.ledger.decisions import LedgerDecider, asks_to_reassess, rebill
from haulage_billing.ledger.projection import project
from haulage_billing.ledger.state import stored_charge
from haulage_billing.ledger.versions import KnownVersions
from haulage_contracts.ledger import LedgerPosted, ScheduleNoted
from haulage_contracts.schedules import ScheduleDecided
from haulage_contracts.topics import BILLING_EVENTS
from haulage_contracts.usage import Revision
from haulage_rating import bundled_text, load_version
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import Rows
from haulage_runtime.stream import Input
from tests.unit.metering.office import Office


@cache
def decided(standing="approved", *edits, like="jgn-2018-19"):
    text = bundled_text(like)
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    return ScheduleDecided(version=load_version(text).version, standing=standing, text=text)


class Books:
    def __init__(self, *messages):
        self.office, self.events, self.live = _Office(), [], {}
        self._notes, self._sweeps = [], []
        self._auditor = Auditor()
        self._time = datetime(2026, 1, 1, tzinfo=UTC)
        self.send(*messages)
        self.settle()

    def send(self, *messages):
        """One batch for each service. Rebilling is left waiting."""
        self.office.published = []
        self.office.send(*(each for each in messages if not isinstance(each, ScheduleDecided)))
        versions = [each for each in messages if isinstance(each, ScheduleDecided)]
        revisions = [each for each in self.office.published if isinstance(each, Revision)]
        withdrawn = {(each.account, number) for each in revisions for number in each.withdrawn}
        again = {each.account for each in revisions if asks_to_reassess(each)}
        live = [(k[0], c) for k, c in self.live.items() if k in withdrawn or k[0] in again]
        decider = LedgerDecider(KnownVersions(self._notes), live, withdrawn, again)
        inputs = [Input(each, self._time) for each in (*versions, *self.office.published)]
        for event in [event for given in inputs for event in decider.decide(given)]:
            self._fold(event)

    def rebill_some(self, count):
        for _ in range(min(count, len(self._sweeps))):
            account, number = self._sweeps.pop(0)
            if old := self.live.get((account, number)):
                self._fold(rebill(account, old, KnownVersions(self._notes), "a version changed"))

    def settle(self, *messages):
        self.send(*messages)
        self.rebill_some(len(self._sweeps))

    @property
    def charges(self):
        return sorted(self.live.values(), key=lambda charge: charge.usage.first_day)

    @property
    def net_cents(self):
        """Every charge ever posted, less every reversal."""
        posted = [event for event in self.events if isinstance(event, LedgerPosted)]
        return sum(each.amount_cents for e in posted for each in (*e.charges, *e.reversals))

    def _fold(self, event):
        if event is None:
            return
        self._time += timedelta(microseconds=1)
        logged = LoggedEvent(0, len(self.events) + 1, self._time, event)
        logged.body = logged.encode(BILLING_EVENTS)
        logged.data = event = BILLING_EVENTS.decode(logged.body).data
        assert self._auditor(logged) is None
        project(logged, rows := Rows())
        self.events.append(event)
        if isinstance(event, ScheduleNoted):
            self._notes.append((event.version, event.standing, event.text))
            self._sweeps += list(self.live)
            return
        for reversal in event.reversals:
            assert self.live.pop((event.account, reversal.usage)).edition == reversal.edition
        for charge, row in zip(event.charges, rows.added[tables.charges], strict=True):
            assert stored_charge(row[-1]) == charge
            assert (event.account, charge.usage.number) not in self.live
            self.live[event.account, charge.usage.number] = charge


class _Office(Office):
    def _fold(self, event):
        super()._fold(event)
        self.published.append(event)
