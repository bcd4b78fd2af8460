"""Dates and deadlines after a wrong clock has left the recorded time a year ahead."""

from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import pytest

from haulage_contracts.claims import AdvanceClock, NotifyClaim
from haulage_contracts.flows import FlowSubmitted
from haulage_contracts.schedules import DecideSchedule, InstallSchedule, ScheduleDecided
from haulage_contracts.variations import AdvanceTariffClock, SubmitNotice
from haulage_metering.transmission.decisions import ShippersDecider
from haulage_metering.transmission.register import Register as ShippersRegister
from haulage_metering.transmission.zones import Zones
from haulage_passthrough.decisions import PassthroughDecider
from haulage_passthrough.state import Register
from haulage_runtime.batch import TICK, Batch
from haulage_runtime.events import LoggedEvent
from haulage_runtime.faults import Refusal
from haulage_runtime.store.tables import Rows
from haulage_runtime.stream import Input
from haulage_tariffs.decisions import TariffsDecider
from haulage_tariffs.projection import project
from haulage_tariffs.state import Records
from haulage_tariffs.tables import statuses
from tests.unit.regulation.claims.notices import cost, notice
from tests.unit.runtime.test_batch import NOW, START, STREAM, TOY, records
from tests.unit.runtime.toy import body
from tests.unit.tariffs.office import INPUTS, Office, fair, jemena, kinds

YEAR = timedelta(days=365)
TODAY = datetime(2011, 3, 1, tzinfo=UTC)
FLOW = {
    "shipper": "sample",
    "direction": "injection",
    "mirn": "5240000000",
    "settlement": "estimate",
}


def given(data, on=TODAY, source=None):
    return Input(data, TODAY + YEAR, received_at=on, source=source)


@pytest.mark.parametrize(("ahead", "received_from"), [(YEAR, NOW), (TICK * 9, NOW + TICK * 9)])
def test_the_time_of_receipt_rises_and_ignores_a_recorded_time_far_ahead(ahead, received_from):
    batch = Batch(STREAM, replace(START, time=NOW + ahead), 1, NOW)
    batch.receive(TOY.inbox, records(TOY.inbox, body(1), body(1)))

    assert [(each.time, each.received_at, each.source) for each in batch.inputs] == [
        (NOW + ahead + TICK * n, received_from + TICK * n, "/test") for n in (1, 2)
    ]


def test_a_notice_is_still_deemed_on_its_day():
    decider = TariffsDecider(jemena().records)
    sent = SubmitNotice(notice="next", arrangement="jgn-2010", day="2011-03-01", text=fair())
    decider.decide(given(sent))

    due = datetime(2011, 4, 13, tzinfo=UTC)
    assert decider.decide(given(AdvanceTariffClock(day="2011-04-12"), due)) == []
    deemed = decider.decide(given(AdvanceTariffClock(day="2011-04-13"), due))[0]
    assert (deemed.deemed, deemed.day) == (True, date(2011, 4, 13))


def test_a_claim_is_still_deemed_on_its_day():
    decider = PassthroughDecider(Register())
    claim = notice("jgn-2010", "general", "2011-02-01", "2011-03-01", cost("2010-11", "500"))
    decider.decide(given(NotifyClaim(claim="storm", notice=claim)))

    due = datetime(2011, 4, 13, tzinfo=UTC)
    [deemed] = decider.decide(given(AdvanceClock(day="2011-04-13"), due))
    assert (deemed.deemed, deemed.day) == (True, date(2011, 4, 13))


def test_default_prices_still_follow_a_version_that_was_approved_in_time():
    office = Office("2011-03-01")
    office.adjust("jgn-2010", "2011-12", INPUTS)
    decider = TariffsDecider(office.records)
    decider.decide(given(InstallSchedule(name="jgn-2010-11")))
    decider.decide(given(DecideSchedule(version="jgn-2010-11", standing="approved")))

    july = datetime(2011, 7, 1, tzinfo=UTC)
    assert "PricesSet" in kinds(decider.decide(given(AdvanceTariffClock(day="2011-07-01"), july)))


@pytest.mark.parametrize(
    ("service", "decider", "tick"),
    [
        ("tariffs", TariffsDecider(Records()), AdvanceTariffClock(day="2012-02-01")),
        ("passthrough", PassthroughDecider(Register()), AdvanceClock(day="2012-02-01")),
    ],
)
def test_a_wrong_clocks_own_message_gives_nothing_and_anyone_elses_is_refused(
    service, decider, tick
):
    assert decider.decide(given(tick, source=f"/haulage/{service}/clock")) == []
    with pytest.raises(Refusal, match="2012-02-01 has not begun"):
        decider.decide(given(tick, source="/someone"))


def test_a_versions_status_dates_from_its_receipt_when_it_is_folded():
    decided, rows = ScheduleDecided(version="v", standing="approved", text=""), Rows()

    project(LoggedEvent(0, 1, TODAY + YEAR, decided, received_at=TODAY), rows)

    [(_, _, recorded_at, *_, received_at)] = rows.added[statuses]
    assert (recorded_at, received_at) == (TODAY + YEAR, TODAY)


def test_a_flow_sent_after_a_jump_replaces_one_that_the_wrong_clock_dated():
    decider = ShippersDecider(Zones(), ShippersRegister())

    def dated(time, received_at, day, energy_mj):
        sent = FlowSubmitted(**FLOW, gas_day=day, energy_mj=energy_mj)
        return decider.decide(Input(sent, time, received_at=received_at))[0].calculated_at

    ahead = TODAY + YEAR
    wrong = dated(ahead, ahead, "2011-01-01", 1000)
    assert dated(ahead + TICK, TODAY, "2011-01-01", 2000) > wrong
    assert dated(ahead + TICK * 2, TODAY, "2011-01-02", 2000) == TODAY
