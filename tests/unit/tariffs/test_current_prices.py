"""Last year's prices, when several versions priced that year. Every figure is made up."""

from decimal import Decimal

import pytest

from haulage_contracts.schedules import DecideSchedule, PublishSchedule
from haulage_contracts.variations import NoticeApproved, SubmitNotice
from haulage_rating import bundled_text, load_version, reprice
from haulage_runtime.faults import Refusal
from haulage_tariffs.variations.views import summary
from tests.unit.tariffs.office import INPUTS, day, jemena

FIXED = ("V-Coastal", "fixed")
LATER = {"hdd_actual": 484, "average_volume_price": 1, "cpi_previous": 0}
BASIS = {"quantities": [{"tariff": "V-Coastal", "component": "fixed", "quantity": 1000}]}


def priced(name, rate, first_day, last_day, key=FIXED):
    days = {"first_day": day(first_day), "last_day": day(last_day)}
    return reprice(bundled_text("jgn-2010-11"), {key: Decimal(rate)}, name=name, **days)


def put_in_force(office, text):
    office.send(PublishSchedule(text=text))
    office.send(DecideSchedule(version=load_version(text).version, standing="approved"), "aer")


def with_a_dear_june():
    """Eleven months at $94.49 and June at $100 come to $94.94. The cap is 1.97%."""
    office = jemena(cpi="0.0197")
    put_in_force(office, priced("summer", "94.49", "2010-07-01", "2011-05-31"))
    put_in_force(office, priced("winter", "100.00", "2011-06-01", "2011-06-30"))
    return office


def junes_price_all_year():
    return priced("jgn-2011-12", "101.97", "2011-07-01", "2012-06-30")


def test_junes_prices_are_not_taken_for_a_year_that_was_billed_at_others():
    office = with_a_dear_june()
    why = r"summer@\w+ for 2010-07-01.*winter@.*differ on V-Coastal fixed.*would misstate"
    with pytest.raises(Refusal, match=why):
        office.submit(junes_price_all_year(), **BASIS)
    with pytest.raises(Refusal, match=why):
        office.propose(**BASIS)


def test_a_version_that_is_named_as_current_is_shown_beside_the_years_real_rise():
    office = with_a_dear_june()
    office.submit(junes_price_all_year(), current="winter", **BASIS)
    notes = "\n".join(office.notice.latest.test.notes)
    assert "Given, and not checked by Haulage: quantities, current" in notes
    assert "weighted by their days, the ratio is 1.074014" in notes  # 101.97 / 94.942877

    office.submit(junes_price_all_year(), current="summer", **BASIS)
    assert not office.notice.latest.test.compliant


def test_a_version_that_priced_none_of_the_year_cannot_be_current():
    with pytest.raises(Refusal, match=r"jgn-2010-11@\w+ cannot be current"):
        with_a_dear_june().propose(current="jgn-2010-11", **BASIS)


def test_versions_that_differ_only_on_prices_that_sold_nothing_are_one_set_of_prices():
    office = jemena()
    put_in_force(office, priced("later", "60", "2011-01-01", "2011-06-30", ("V-Country", "fixed")))
    proposal = office.propose()
    assert proposal.test.ratio == jemena().propose().test.ratio
    assert any(note.startswith(f"{proposal.current} is taken as") for note in proposal.test.notes)


def test_an_approved_notice_within_the_year_gives_the_current_prices():
    office = jemena(today="2011-09-01")
    office.default()
    office.submit(priced("january", "40", "2012-01-01", "2012-06-30"))
    office.approve()
    office.adjust("jgn-2010", "2012-13", INPUTS | LATER)
    assert office.propose(year="2012-13", **BASIS).current == office.notice.latest.version


def test_default_prices_do_not_scale_junes_for_the_whole_year():
    office = with_a_dear_june()
    office.today = "2011-07-01"
    with pytest.raises(Refusal, match="would misstate"):
        office.default()


def test_a_notice_that_was_approved_on_junes_prices_is_shown_as_it_was_recorded():
    """The log is as the release that took June's prices in silence wrote it."""
    earlier, office = with_a_dear_june(), with_a_dear_june()
    published, submitted = earlier.submit(junes_price_all_year(), current="winter", **BASIS)
    unnamed = SubmitNotice(
        notice="next", arrangement="jgn-2010", day=submitted.day, text=published.text, basis=BASIS
    )
    now = office.log[-1][1]
    office.records.apply(published, now, "network")
    office.records.apply(submitted.model_copy(update={"basis": unnamed.basis}), now, "network")
    with pytest.raises(Refusal, match="would misstate"):
        office.approve()

    decision = {"day": submitted.day, "deemed": False, "despite_test": False}
    office.records.apply(NoticeApproved(notice="next", revision=1, **decision), now, "aer")
    shown = summary(office.records, office.notice)
    assert (shown.status, shown.compliant, shown.ratio) == ("approved", True, "1.019700")
    assert shown.latest_fault is None
