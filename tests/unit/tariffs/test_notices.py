"""Days are model-computed from New South Wales's holidays."""

import pytest

from haulage_contracts.schedules import DecideSchedule
from haulage_contracts.variations import AdvanceTariffClock, ExtendNotice, RecordUndertaking
from haulage_rating import load_version
from haulage_runtime.faults import Refusal
from haulage_tariffs.state import Records
from haulage_tariffs.variations.views import summary
from tests.unit.tariffs.office import INPUTS, changed, fair, greedy, jemena, kinds


@pytest.fixture
def office():
    return jemena()


def by_schedule(office, text, standing, by):
    return office.send(DecideSchedule(version=load_version(text).version, standing=standing), by)


def test_a_notice_prices_nothing_until_it_is_approved(office):
    assert kinds(office.submit(fair())) == ["SchedulePublished", "NoticeSubmitted"]
    assert office.in_force("2011-07-01") is None
    assert kinds(office.approve()) == ["NoticeApproved", "ScheduleDecided", "YearPriced"]
    assert office.in_force("2011-07-01") == load_version(fair())


def test_a_notice_that_fails_is_recorded_with_how_far_over_it_is(office):
    office.submit(greedy())
    basket = office.notice.latest.test.findings[0]
    assert not basket.complies
    assert 999 < basket.proposed - basket.allowed <= 1000  # $1 more from each of 1,000 sites.


@pytest.mark.parametrize("facts", [{}, {"reason": "Close enough"}, {"despite_test": True}])
def test_a_notice_that_fails_is_not_approved_by_mistake(office, facts):
    office.submit(greedy())
    with pytest.raises(Refusal, match=r"does not comply\. The basket"):
        office.approve(**facts)


def test_the_regulator_may_approve_despite_the_test_and_the_record_says_so(office):
    office.submit(greedy())
    approved, decided, _ = office.approve(despite_test=True, reason="A slip in the CPI")
    assert approved.despite_test
    assert decided.reason.endswith("despite its test")


def test_approval_tests_again_on_an_adjustment_that_was_revised(office):
    office.submit(fair())
    office.adjust("jgn-2010", "2011-12", INPUTS | {"cpi": "0.02"})
    with pytest.raises(Refusal, match="does not comply on the latest figures"):
        office.approve()
    assert kinds(office.submit(fair())) == ["NoticeSubmitted"]
    assert not office.notice.latest.test.compliant


def test_nobody_who_submitted_any_revision_decides_the_notice(office):
    office.submit(greedy(), by="first")
    office.submit(fair(), by="second")
    undertaking = RecordUndertaking(arrangement="jgn-2010", text=fair(), reason="Agreed")
    for by in ("first", "second"):
        for attempt in (
            lambda by: office.approve(by=by),
            lambda by: office.reject(by=by),
            lambda by: office.decide(ExtendNotice, business_days=5, reason="Busy", by=by),
            lambda by: by_schedule(office, fair(), "approved", by),
            lambda by: office.send(undertaking, by),
        ):
            with pytest.raises(Refusal, match=f"{by} submitted next"):
                attempt(by)


def test_no_version_of_a_notice_is_approved_as_a_plain_schedule(office):
    office.submit(greedy())
    office.submit(fair())
    for text in (greedy(), fair()):
        with pytest.raises(Refusal, match="it is the notice that must be decided"):
            by_schedule(office, text, "approved", "regulator")


def test_an_approved_version_that_was_set_aside_may_be_put_back(office):
    office.submit(fair())
    office.approve()
    by_schedule(office, fair(), "set-aside", "regulator")
    by_schedule(office, fair(), "approved", "regulator")
    assert office.in_force("2011-07-01") == load_version(fair())


def test_a_decision_is_on_the_revision_that_the_regulator_saw(office):
    office.submit(greedy())
    office.submit(fair())
    with pytest.raises(Refusal, match="at revision 2, not 1"):
        office.approve(revision=1)


@pytest.mark.parametrize(("on", "in_time"), [("2011-04-01", True), ("2011-04-04", False)])
def test_a_rejected_notice_has_twenty_business_days_to_be_resubmitted(office, on, in_time):
    office.submit(greedy())
    office.today = on
    office.reject("2011-03-04")
    assert office.due() == [("resubmit", "2011-04-01"), ("start", "2011-06-30")]
    if not in_time:
        with pytest.raises(Refusal, match="had to be resubmitted by 2011-04-01"):
            office.submit(fair())
    office.submit(fair(), name="next" if in_time else "late")
    assert office.notice.status == ("submitted" if in_time else "rejected")


@pytest.mark.parametrize(("on", "late"), [("2011-04-15", False), ("2011-04-16", True)])
def test_a_notice_after_15_april_is_taken_and_marked_late(on, late):
    office = jemena(on)
    office.submit(fair())
    assert summary(office.records, office.notice).late is late


def test_the_clock_deems_a_notice_approved_on_the_day_after_its_deadline(office):
    office.submit(fair())
    assert office.due() == [("decide", "2011-04-12")]
    assert office.tick("2011-04-12") == []
    approved, _, _ = office.tick("2011-04-19")
    assert (approved.deemed, str(approved.day)) == (True, "2011-04-13")
    assert office.in_force("2011-07-01") == load_version(fair())


def test_an_extension_holds_the_clock_off(office):
    office.submit(fair())
    office.decide(ExtendNotice, business_days=5, reason="Expert advice")
    assert office.tick("2011-04-19") == []
    assert kinds(office.tick("2011-04-20")) == ["NoticeApproved", "ScheduleDecided", "YearPriced"]


def test_the_clock_leaves_a_failing_notice_for_a_person(office):
    office.submit(greedy())
    assert office.tick("2011-06-01") == []
    office.reject()
    assert office.notice.status == "rejected"


def test_a_notice_entered_after_its_deadline_waits_for_its_real_decision():
    office = jemena("2026-01-05")
    office.submit(fair(), "2011-03-01")
    assert office.tick("2026-01-06") == []
    with pytest.raises(Refusal, match="deemed approved after 2011-04-12"):
        office.reject("2011-04-13")
    assert str(office.approve(deemed=True)[0].day) == "2011-04-13"


def test_a_rejection_made_in_time_prevails_over_the_clock(office):
    office.submit(fair())
    office.tick("2011-04-13")
    office.reject("2011-04-12")
    assert (office.notice.status, office.in_force("2011-07-01")) == ("rejected", None)


def test_no_deadline_is_made_to_pass_early(office):
    office.submit(fair())
    with pytest.raises(Refusal, match="has not begun"):
        office.send(AdvanceTariffClock(day="2011-06-01"))
    with pytest.raises(Refusal, match="has until 2011-04-12"):
        office.approve(deemed=True)


@pytest.mark.parametrize(
    ("days", "facts", "reason"),
    [
        ({"last_day": "2013-06-30"}, {}, "must end with its tariff year, on 2012-06-30"),
        ({"first_day": "2011-09-01"}, {"on": "2011-08-01"}, "need a notice by 2011-06-23"),
        ({}, {"on": "2011-08-03"}, "yet to come"),
        ({}, {"arrangement": "vts-2013"}, "not for the network of vts-2013"),
        ({}, {"arrangement": "jgn-2001"}, "no arrangement is called jgn-2001"),
        ({"first_day": "2012-07-01", "last_day": "2013-06-30"}, {}, "in force on 2012-06-30"),
    ],
)
def test_a_notice_that_cannot_be_tested_leaves_nothing_behind(days, facts, reason):
    office = jemena("2011-08-02")
    with pytest.raises(Refusal, match=reason):
        office.submit(changed(fair(), **days), **facts)
    assert (office.records.notices, len(list(office.records.register))) == ({}, 1)


def test_a_year_has_one_undecided_notice(office):
    office.submit(greedy())
    with pytest.raises(Refusal, match="next for 2011-12 is undecided"):
        office.submit(fair(), name="other")


def test_any_input_again_changes_nothing_and_the_events_alone_give_the_same_state(office):
    steps = (
        lambda: office.submit(greedy()),
        lambda: office.decide(ExtendNotice, business_days=5, reason="Busy", revision=1),
        lambda: office.reject(revision=1),
        lambda: office.submit(fair()),
        lambda: office.approve(revision=2),
    )
    for step in steps:
        step()
    assert [kinds(step()) for step in steps] == [["InputRepeated"]] * 5
    assert office.adjust("jgn-2010", "2011-12", INPUTS) == []
    rebuilt = Records()
    for entry in office.log:
        rebuilt.apply(*entry)
    assert (rebuilt.notices, rebuilt.adjustments, rebuilt.quantities, list(rebuilt.register)) == (
        office.records.notices,
        office.records.adjustments,
        office.records.quantities,
        list(office.records.register),
    )
