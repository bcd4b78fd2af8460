"""Metering's work for shippers, in memory: the same decisions, with lists for tables."""

from collections import defaultdict
from datetime import UTC, datetime, timedelta

from haulage_billing.ledger.pricing import price
from haulage_contracts.flows import (
    AssignmentSubmitted,
    FlowSubmitted,
    InjectionVolumeSubmitted,
    InterestSubmitted,
)
from haulage_contracts.schedules import ScheduleDecided
from haulage_metering.transmission.decisions import ShippersDecider
from haulage_metering.transmission.interest import interest_usage
from haulage_metering.transmission.register import Register
from haulage_metering.transmission.revisions import Cover, fingerprint, revisions
from haulage_metering.transmission.totals import total_day
from haulage_metering.transmission.usages import YearFacts, month_usage, peak_period, year_usage
from haulage_metering.transmission.zones import Zones
from haulage_rating import VersionCalendar, bundled_text, load_version
from haulage_rating.transmission import peak_days
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input
from tests.unit.transmission.examples import VTS

TEXT = bundled_text("vts-2013")


class Office:
    def __init__(self, *, approved=True):
        self.zones, self.register, self.events = Zones(), Register(), []
        self._decider = ShippersDecider(self.zones, self.register)
        self._now = datetime(2026, 1, 1, tzinfo=UTC)
        self._standing, self._last_numbers = defaultdict(dict), {}
        if approved:
            self.zones.note(VTS, "approved")

    def decide(self, standing, text=TEXT):
        event = ScheduleDecided(version=load_version(text).version, standing=standing, text=text)
        return self._decider.decide(Input(event, self._now))

    def send(self, *messages):
        """The last one's outcome and reason."""
        for message in messages:
            self._now += timedelta(seconds=1)
            try:
                self.events += self._decider.decide(Input(message, self._now))
                outcome = self.events[-1].outcome
            except Refusal as refusal:
                outcome = "rejected", str(refusal)
        return outcome

    def settle(self, year=2013):
        """The revisions that bring a year up to date."""
        flows = defaultdict(list)
        for record in self._kept(FlowSubmitted):
            flows[record.sent.gas_day, record.sent.shipper].append(record)
        totals = [total_day(self.zones.on(day), records) for (day, _), records in flows.items()]
        days, notices = [day for day, _ in totals], self._dated(AssignmentSubmitted)
        made = []
        for month in range(1, 13):
            own = [t for t in totals if (t[0].gas_day.year, t[0].gas_day.month) == (year, month)]
            given = [notice for notice in notices if notice.gas_day.month == month]
            made += self._revise("withdrawal", month, month_usage(self.zones, own, given))
        is_over = any(day.gas_day >= peak_period(year).last_day for day in days)
        volumes = self._dated(InjectionVolumeSubmitted)
        facts = YearFacts(year, volumes, days, peak_days(days, year), days, notices, is_over)
        made += self._revise("interest", 1, interest_usage(self._dated(InterestSubmitted)))
        return made + self._revise("injection", 1, year_usage(self.zones, facts))

    def bills(self):
        """Cents, by account, class and month."""
        calendar = VersionCalendar([VTS])
        return {
            (account, each.standing.tariff_class, each.first_day.month): price(
                each, calendar
            ).amount_cents
            for account, each, is_hold in self._covers()
            if not is_hold
        }

    def holds(self):
        return sorted((a, each.cause, each.reason) for a, each, held in self._covers() if held)

    def _covers(self):
        self.settle()
        for covers in self._standing.values():
            yield from ((cover.account, each, cover.is_hold) for cover, each in covers.values())

    def _dated(self, kind):
        return [record.dated() for record in self._kept(kind)]

    def _kept(self, kind):
        kept = self.register.amendments.applied(self.register.numbered.values())
        return [record for record in kept if type(record.sent) is kind]

    def _revise(self, charges, month, wanted):
        covers = self._standing[charges, month]
        standing = [cover for cover, _ in covers.values()]
        made = list(revisions(charges, wanted, standing, self._last_numbers))
        for revision in made:
            account = revision.account
            for number in (*revision.withdrawn, *revision.cleared):
                del covers[account, number]
            for each in (*revision.added, *revision.held):
                is_hold = each in revision.held
                mark = fingerprint(each if is_hold else each.transmission)
                covers[account, each.number] = Cover(account, each.number, mark, is_hold), each
                self._last_numbers[account] = each.number
        return made
