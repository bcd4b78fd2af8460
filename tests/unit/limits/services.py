"""The services in memory, each handing its events to those that follow it."""

from contextlib import suppress
from dataclasses import replace
from datetime import timedelta

from haulage_billing.ledger.audit import check_lines
from haulage_billing.ledger.decisions import LedgerDecider, rebill
from haulage_billing.ledger.versions import KnownVersions
from haulage_billing.service import LEDGER
from haulage_contracts import imports
from haulage_contracts.amendments import ShipperAmendment
from haulage_contracts.flows import TransmissionSubmission
from haulage_contracts.ledger import LedgerPosted
from haulage_contracts.reassessment import ReassessShipper
from haulage_contracts.schedules import ScheduleDecided, SchedulePublished
from haulage_contracts.submissions import Submission
from haulage_contracts.topics import PASSTHROUGH_INBOX
from haulage_metering.imports.decisions import ImportsDecider
from haulage_metering.service import METERING
from haulage_passthrough.decisions import PassthroughDecider
from haulage_passthrough.service import STREAM as PASSTHROUGH
from haulage_passthrough.state import Register
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input
from haulage_tariffs.decisions import TariffsDecider
from haulage_tariffs.heating_values import decisions as heating
from haulage_tariffs.service import STREAM as TARIFFS
from haulage_tariffs.state import Records
from haulage_tariffs.variations.timetable import everything_due
from tests.unit.limits.storing import NOW, stored
from tests.unit.metering.office import Office as PointsOffice
from tests.unit.transmission.office import Office as ShippersOffice


class Services:
    def __init__(self):
        self.events = []
        self._claims, self._records = Register(), Records()
        self._points, self._shippers = PointsOffice(), ShippersOffice(approved=False)
        self._standings = KnownVersions([])
        self._ledger = LedgerDecider(self._standings, [])
        self._years, self._charges = set(), {}

    def send(self, given):
        """Only an inbox's own service may refuse. A follower has to take what it is given."""
        given = replace(given, time=given.time + timedelta(microseconds=len(self.events)))
        if isinstance(given.data, Submission):
            self._to_points(given)
        elif isinstance(given.data, TransmissionSubmission | ShipperAmendment | ReassessShipper):
            self._to_shippers(given)
        elif isinstance(given.data, imports.COMMANDS):
            self._decided(METERING, ImportsDecider({}, set()), given)
        elif isinstance(given.data, heating.MESSAGES):
            self._decided(TARIFFS, heating.HeatingValuesDecider(), given)
        elif isinstance(given.data, PASSTHROUGH_INBOX.messages):
            for event in self._decided(PASSTHROUGH, PassthroughDecider(self._claims), given):
                self._from_tariffs(TariffsDecider(self._records).decide(replace(given, data=event)))
        else:
            with suppress(Refusal):
                self._from_tariffs(TariffsDecider(self._records).decide(given))

    def finish(self):
        """The work that is done between batches."""
        list(everything_due(self._records))
        for year in sorted(self._years):
            for revision in self._shippers.settle(year):
                self._bill(self._store(METERING, revision))
        for (account, _), charge in self._charges.items():
            if posted := rebill(account, charge, self._standings, "a version changed"):
                self._store(LEDGER, posted)

    def _to_points(self, given):
        with suppress(Refusal):
            self._bill(self._store(METERING, self._points.send(given.data)))

    def _to_shippers(self, given):
        if self._decided(METERING, self._shippers._decider, given):
            day = getattr(given.data, "gas_day", given.time)
            self._years.add(getattr(given.data, "year", day.year))

    def _from_tariffs(self, events):
        for event in [self._store(TARIFFS, event) for event in events]:
            for followed in PassthroughDecider(self._claims).decide(Input(event, NOW)):
                self._store(PASSTHROUGH, followed)
            if isinstance(event, SchedulePublished | ScheduleDecided):
                self._bill(event)
                for noted in self._shippers._decider.decide(Input(event, NOW)):
                    self._store(METERING, noted)

    def _bill(self, event):
        for posted in self._ledger.decide(Input(event, NOW)):
            if isinstance(self._store(LEDGER, posted), LedgerPosted):
                assert [check_lines(each) for each in posted.charges] == [None] * len(
                    posted.charges
                )
                self._charges |= {(posted.account, c.usage.number): c for c in posted.charges}

    def _decided(self, stream, decider, given):
        try:
            events = decider.decide(given)
        except Refusal:
            return []
        return [self._store(stream, event) for event in events]

    def _store(self, stream, event):
        self.events.append(read := stored(stream, event))
        return read
