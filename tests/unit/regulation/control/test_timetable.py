from datetime import date

import pytest

from haulage_rating.business_days import BusinessDays
from haulage_regulation import control
from haulage_regulation.arrangement import RegulationError, load_arrangement
from tests.unit.regulation.control.sample import ENVESTRA, JGN_2010, JGN_2015, VTS

day = date.fromisoformat


def due(arrangement, starts, **progress):
    dates = {key: day(v) if isinstance(v, str) else v for key, v in progress.items()}
    found = control.deadlines(arrangement, control.Progress(day(starts), **dates))
    return [(d.step, str(d.due), d.outcome) for d in found]


def test_counting_starts_the_day_after_and_skips_the_states_own_holidays():
    cup_eve = day("2013-11-04")

    assert BusinessDays("NSW").after(cup_eve, 1) == day("2013-11-05")
    assert BusinessDays("VIC").after(cup_eve, 1) == day("2013-11-06")
    assert BusinessDays("VIC").before(day("2013-11-06"), 1) == cup_eve
    assert BusinessDays("VIC").between(cup_eve, day("2013-11-11")) == 4


def test_an_arrangement_knows_its_years_and_their_cpi_quarters():
    assert JGN_2010.cpi_quarter(day("2012-07-01")) == day("2011-12-31")
    assert ENVESTRA.cpi_quarter(day("2008-06-30")) == day("2007-03-31")
    assert JGN_2015.year_name(day("2018-06-30"), -2) == "2015-16"
    assert load_arrangement(VTS.text).version == VTS.version


@pytest.mark.parametrize(
    ("arrangement", "starts", "last_day"),
    [
        (JGN_2010, "2011-07-01", "2011-04-15"),
        (JGN_2010, "2012-07-01", "2012-04-16"),
        (JGN_2010, "2012-10-02", "2012-07-23"),
        (JGN_2015, "2017-07-01", "2017-03-15"),
        (ENVESTRA, "2007-07-01", "2007-05-27"),
        (VTS, "2014-01-01", "2013-11-18"),
    ],
)
def test_a_notice_is_due_by_its_arrangements_rule(arrangement, starts, last_day):
    assert control.submit_by(arrangement, day(starts)) == day(last_day)


def test_transmission_prices_change_only_on_the_first_of_january():
    with pytest.raises(RegulationError, match="only at the start of a tariff year"):
        control.submit_by(VTS, day("2014-07-01"))


def test_a_year_without_a_notice_starts_on_default_prices():
    assert due(JGN_2010, "2013-07-01") == [
        ("submit", "2013-04-15", "overdue"),
        ("start", "2013-06-30", "default-prices"),
    ]


def test_jemenas_2010_notice_is_deemed_approved_after_thirty_business_days():
    assert due(JGN_2010, "2013-07-01", submitted_on="2013-04-15") == [
        ("decide", "2013-05-28", "deemed-approved")
    ]


def test_an_extended_decision_holds_v_over_twenty_business_days_before_july():
    assert due(JGN_2010, "2013-07-01", submitted_on="2013-04-15", extension_business_days=10) == [
        ("hold-over", "2013-05-31", "held-over"),
        ("decide", "2013-06-12", "deemed-approved"),
    ]


def test_a_late_notice_holds_nothing_over_and_defaults_until_it_is_approved():
    assert due(JGN_2010, "2013-07-01", submitted_on="2013-06-03") == [
        ("start", "2013-06-30", "default-prices"),
        ("decide", "2013-07-16", "deemed-approved"),
    ]


def test_a_rejected_notice_may_be_resubmitted_for_twenty_business_days():
    assert due(JGN_2010, "2013-07-01", submitted_on="2013-04-15", rejected_on="2013-05-01") == [
        ("resubmit", "2013-05-29", "lapses"),
        ("start", "2013-06-30", "default-prices"),
    ]


def test_envestras_notice_stands_from_the_later_of_its_date_and_35_days():
    assert control.takes_effect(ENVESTRA, day("2007-07-01"), day("2007-06-01")) == day("2007-07-06")
    assert due(ENVESTRA, "2007-07-01", submitted_on="2007-05-27") == [
        ("decide", "2007-06-30", "deemed-approved")
    ]


def test_an_undecided_transmission_notice_is_never_deemed_approved():
    assert due(VTS, "2014-01-01", submitted_on="2013-11-18") == [
        ("decide", "2013-12-16", "overdue"),
        ("start", "2013-12-31", "default-prices"),
    ]
