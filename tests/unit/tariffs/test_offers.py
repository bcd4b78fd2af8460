"""What each person is offered, and decisions made on a view that has gone stale."""

from datetime import date

import pytest

from haulage_contracts.api.access import Caller
from haulage_contracts.schedules import DecideSchedule, PublishSchedule
from haulage_contracts.variations import ExtendNotice, SetDefaultPrices
from haulage_rating import load_version
from haulage_runtime.faults import Refusal
from haulage_tariffs.offers import open_on_notice, open_on_version
from haulage_tariffs.variations.timetable import everything_due
from haulage_tariffs.variations.views import summary
from tests.unit.tariffs.office import INPUTS, fair, jemena, kinds

REGULATOR = Caller(name="regulator", role="regulator")


@pytest.fixture
def office():
    return jemena()


def decide(office, standing, **more):
    version = load_version(fair()).version
    return office.send(DecideSchedule(version=version, standing=standing, **more), "regulator")


def on_version(office, caller=REGULATOR):
    return open_on_version(office.records, load_version(fair()).version, caller)


def on_notice(office, caller=REGULATOR):
    return open_on_notice(office.records, office.notice, caller, date.fromisoformat(office.today))


def test_a_version_that_was_rejected_since_it_was_seen_is_not_approved(office):
    office.send(PublishSchedule(text=fair()))
    decide(office, "rejected", expected="draft")
    with pytest.raises(Refusal, match="is now rejected, and was draft when you looked"):
        decide(office, "approved", expected="draft")
    assert kinds(decide(office, "approved", expected="rejected"))[0] == "ScheduleDecided"
    assert kinds(decide(office, "approved", expected="rejected")) == ["InputRepeated"]


def test_a_rejection_of_an_undecided_notice_does_not_set_aside_one_deemed_since(office):
    office.submit(fair())
    office.tick("2011-04-13")
    with pytest.raises(Refusal, match="is now deemed, and was submitted when you looked"):
        office.reject("2011-04-01", expected="submitted")
    assert office.in_force("2011-07-01") == load_version(fair())
    office.reject("2011-04-01", expected="deemed")
    assert office.in_force("2011-07-01") is None


def test_a_notice_that_was_extended_since_it_was_seen_is_looked_at_again(office):
    office.submit(fair())
    office.decide(ExtendNotice, business_days=5, reason="Busy", expected="submitted")
    with pytest.raises(Refusal, match="is now extended"):
        office.approve(expected="submitted")


def test_default_prices_other_than_those_seen_are_not_set(office):
    office.today = "2011-06-20"
    command = SetDefaultPrices(arrangement="jgn-2010", year="2011-12", expected="other@1")
    with pytest.raises(Refusal, match="not other@1: look again"):
        office.send(command, "regulator")


def test_a_version_is_offered_the_statuses_that_it_can_take(office):
    office.send(PublishSchedule(text=fair()))
    assert on_version(office) == ["approved", "rejected"]
    assert on_version(office, Caller(name="someone", role="operator")) == []
    decide(office, "approved")
    assert on_version(office) == ["set-aside"]
    decide(office, "set-aside")
    assert on_version(office) == ["approved"]


def test_a_notice_is_offered_to_a_regulator_who_did_not_submit_it_and_its_version_is_not(office):
    office.submit(fair(), by="admin")
    assert (on_notice(office), on_version(office)) == (["approve", "reject", "extend"], [])
    assert on_notice(office, Caller(name="admin", role="admin")) == []
    office.today = "2011-04-13"
    assert "deem" in on_notice(office)
    office.tick("2011-04-13")
    assert (on_notice(office), on_version(office)) == (["reject"], ["set-aside"])


def test_a_notice_that_fails_on_revised_figures_says_so_and_the_clock_leaves_it(office):
    office.submit(fair())
    assert summary(office.records, office.notice).latest_fault is None
    office.adjust("jgn-2010", "2011-12", INPUTS | {"cpi": "0.02"})

    found = summary(office.records, office.notice)
    [due] = [e.deadline for e in everything_due(office.records) if e.deadline.step == "decide"]

    assert "does not comply on the latest figures" in found.latest_fault
    assert due.consequence.endswith("once that is confirmed.")
    assert (office.tick("2011-04-13"), office.notice.status) == ([], "submitted")
    office.approve(despite_test=True, reason="A slip in the CPI")
    assert "approved although it failed" in summary(office.records, office.notice).latest_fault


def test_an_approved_notice_says_when_its_prices_are_set_aside(office):
    office.submit(fair())
    office.approve()
    decide(office, "set-aside")
    assert summary(office.records, office.notice).set_aside
    assert on_notice(office) == []
    decide(office, "approved")
    assert not summary(office.records, office.notice).set_aside
