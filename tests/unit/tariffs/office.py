"""The tariffs service's decisions, with no Kafka or database. Every figure is made up."""

from datetime import UTC, date, datetime, time
from decimal import Decimal
from functools import cache

from haulage_contracts import variations
from haulage_contracts.api.variations import ProposalRequest
from haulage_contracts.indices import AdjustmentFixed
from haulage_contracts.notices import ControlInputs
from haulage_contracts.periods import Period
from haulage_contracts.quantities import BilledQuantity, QuantitiesStated
from haulage_contracts.schedules import DecideSchedule, InstallSchedule
from haulage_contracts.topics import TARIFFS_EVENTS
from haulage_rating import load_version, reprice
from haulage_runtime.events import LoggedEvent
from haulage_runtime.stream import Input
from haulage_tariffs.decisions import TariffsDecider
from haulage_tariffs.state import Records
from haulage_tariffs.variations.assessment import Assessor
from haulage_tariffs.variations.timetable import everything_due

NIL = dict.fromkeys(("uag_receipts_gj", "uag_price", "uag_allowance", "licence_fees"), 0)
INPUTS = {"cpi": "0.025", "wacc": "0.08", "other_events": 0, **NIL}
SOLD = {("V-Coastal", "fixed"): 1000, ("V-Coastal", "throughput.1"): 15000}
day = date.fromisoformat


class Office:
    def __init__(self, today):
        self.today, self.records, self.log = today, Records(), []

    def send(self, message, by="network"):
        """The events, each of which must survive its journey through the log."""
        now = datetime.combine(day(self.today), time(), UTC)
        events = TariffsDecider(self.records).decide(Input(message, now, by))
        for event in events:
            body = LoggedEvent(0, 1, now, event).encode(TARIFFS_EVENTS)
            assert TARIFFS_EVENTS.decode(body).data == event
            self.log.append((event, now, by))
        return events

    def install(self, name):
        self.send(InstallSchedule(name=name))
        self.send(DecideSchedule(version=name, standing="approved"), "regulator")

    def state(self, network, year, period, sold, **facts):
        rows = tuple(
            BilledQuantity(
                tariff=tariff,
                component=component,
                unit="",
                quarters=(Decimal(quantity), *[Decimal(0)] * 3),
                revenue_cents=quantity * 5,
            )
            for (tariff, component), quantity in sold.items()
        )
        period = Period(*map(day, period))
        usual = {"statement": 1, "cut": (1,), "billed": period, "charges": 1, "held": 0}
        usual |= {"energy_mj": 0, "revenue_cents": 0, "quantities": rows}
        stated = QuantitiesStated(network=network, year=year, period=period, **usual | facts)
        return self.send(stated)

    def adjust(self, arrangement, year, inputs):
        found = self.records.arrangement(arrangement)
        fixed = AdjustmentFixed(
            arrangement=arrangement,
            network=found.network,
            year=year,
            first_day=found.year_named(year).first_day,
            inputs=ControlInputs(**inputs),
            sources=(),
            claims=(),
            awaiting=(),
        )
        return self.send(fixed)

    def propose(self, arrangement="jgn-2010", year="2011-12", **basis):
        found, asked = self.records.arrangement(arrangement), ProposalRequest(basis=basis)
        starts = found.year_named(year).first_day
        return Assessor(self.records, found, starts, asked.basis).propose(asked)

    def submit(self, text, on=None, *, name="next", arrangement="jgn-2010", by="network", **basis):
        command = variations.SubmitNotice(
            notice=name, arrangement=arrangement, day=on or self.today, text=text, basis=basis
        )
        return self.send(command, by)

    def decide(self, kind, on=None, *, name="next", by="regulator", **facts):
        usual = {"revision": self.records.notices[name].latest.revision, "day": on or self.today}
        return self.send(kind(notice=name, **usual | facts), by)

    def approve(self, on=None, **facts):
        return self.decide(variations.ApproveNotice, on, **facts)

    def reject(self, on=None, **facts):
        return self.decide(variations.RejectNotice, on, reason="Over the cap", **facts)

    def default(self, year="2011-12", arrangement="jgn-2010", by="regulator", **inputs):
        command = variations.SetDefaultPrices(arrangement=arrangement, year=year, inputs=inputs)
        return self.send(command, by)

    def tick(self, today):
        self.today = today
        return self.send(variations.AdvanceTariffClock(day=today), None)

    @property
    def notice(self):
        return self.records.notices["next"]

    def in_force(self, on, network="jgn"):
        found = self.records.register.on(network, day(on))
        return found and found.schedule

    def due(self):
        return [
            (each.deadline.step, str(each.deadline.due)) for each in everything_due(self.records)
        ]


def jemena(today="2011-03-01", **inputs):
    """Ready for a notice for 2011-12."""
    office = Office(today)
    office.install("jgn-2010-11")
    office.state("jgn", "2009-10", ("2009-07-01", "2010-06-30"), SOLD)
    office.adjust("jgn-2010", "2011-12", INPUTS | inputs)
    return office


@cache
def fair():
    """Prices that use the cap."""
    return jemena().propose().text


def greedy():
    return changed(fair(), 1)


@cache
def changed(text, dollars_more=0, **days):
    """With a dearer fixed charge, or other days."""
    schedule = load_version(text)
    fixed = schedule.price("V-Coastal", "fixed")
    prices = {(fixed.tariff_class, "fixed"): fixed.rate + dollars_more}
    period = schedule.period._asdict() | {name: day(value) for name, value in days.items()}
    return reprice(text, prices, name=schedule.name, **period)


def kinds(events):
    return [type(event).__name__ for event in events]
