from decimal import Decimal
from fractions import Fraction

import pytest

from haulage_contracts.exact import to_places
from haulage_contracts.variations import ExtendNotice, RecordUndertaking
from haulage_rating import load_version
from haulage_runtime.faults import Refusal
from haulage_tariffs.variations.views import summary
from tests.unit.tariffs.office import Office, changed, fair, greedy, jemena, kinds


def fixed_charge(schedule):
    return schedule.price("V-Coastal", "fixed").rate


def scaled(price, factor):
    return to_places(Fraction(price) * factor, -price.as_tuple().exponent)


def test_with_no_notice_the_clock_moves_last_years_prices_by_cpi():
    office = jemena(other_events=5000)
    assert office.due() == [("submit", "2011-04-15"), ("start", "2011-06-30")]
    assert office.tick("2011-06-30") == []
    assert kinds(office.tick("2011-07-01")) == [
        "PricesSet",
        "SchedulePublished",
        "ScheduleDecided",
        "YearPriced",
    ]
    old, new = (fixed_charge(office.in_force(day)) for day in ("2011-06-30", "2011-07-01"))
    assert new == scaled(old, Fraction("1.025"))
    assert kinds(office.default()) == ["InputRepeated"]


def test_the_clock_adds_no_prices_to_history():
    assert jemena("2026-01-05").tick("2026-01-06") == []


def test_default_prices_wait_for_their_cpi():
    office = Office("2011-04-01")
    office.install("jgn-2010-11")
    assert office.tick("2011-07-01") == []
    with pytest.raises(Refusal, match="cpi: The change in CPI"):
        office.default()
    office.default(cpi="0.03")
    assert office.in_force("2011-07-01").name == "jgn-2011-12-default"


def test_default_prices_stand_in_for_a_rejected_notice_until_one_is_approved():
    office = jemena()
    office.submit(greedy())
    office.today = "2011-06-28"
    office.reject()
    office.tick("2011-07-01")
    assert (
        summary(office.records, office.notice).replaced_by == office.in_force("2011-07-01").version
    )
    office.submit(fair())
    office.approve()
    assert office.in_force("2011-07-01") == load_version(fair())
    assert summary(office.records, office.notice).replaced_by is None


def test_a_notice_in_time_but_undecided_starts_without_v_and_the_rest_is_held_over():
    office = jemena(other_events=5000)
    proposal = office.propose()
    office.submit(proposal.text)
    office.decide(ExtendNotice, business_days=60, reason="Expert advice")
    prices_set, *_ = office.tick("2011-07-01")
    v = proposal.test.factors["v"]
    proposed = fixed_charge(load_version(proposal.text))
    assert fixed_charge(office.in_force("2011-07-01")) == scaled(proposed, 1 / v)
    assert prices_set.cause == "held-over"
    assert prices_set.held_over == to_places(
        proposal.test.factors["proposed_revenue"] * (1 - 1 / v), 2
    )
    # The claim with its time value, less its share of the cap that rounding left unused.
    assert 0 <= 5000 * Decimal("1.08") * Decimal("1.025") - prices_set.held_over <= Decimal("0.01")


def test_default_prices_are_refused_while_the_year_may_still_have_its_own():
    office = jemena()
    with pytest.raises(Refusal, match="may still be submitted, until 2011-04-15"):
        office.default()
    office.submit(fair())
    office.decide(ExtendNotice, business_days=5, reason="Expert advice")
    office.today = "2011-04-19"
    with pytest.raises(Refusal, match="has until 2011-04-19"):
        office.default()
    office.today = "2011-04-20"
    with pytest.raises(Refusal, match="deemed approved after 2011-04-19"):
        office.default()
    office.approve(deemed=True)
    with pytest.raises(Refusal, match="no default is needed"):
        office.default()


def test_envestras_prices_carry_on_and_a_late_notice_cannot_start_on_time():
    office = Office("2007-06-01")
    office.install("envestra-2006-07")
    sold = [{"tariff": "R", "component": "fixed", "quantity": 1000}]
    basis = {"inputs": {"cpi": "0.02"}, "quantities": sold}
    text = office.propose("envestra-2006", "2007-08", **basis).text
    with pytest.raises(Refusal, match="need a notice by 2007-05-27"):
        office.submit(text, arrangement="envestra-2006", **basis)
    office.tick("2007-07-01")
    old, new = (office.in_force(day, "envestra") for day in ("2007-06-30", "2007-07-01"))
    assert (new.name, new.prices()) == ("envestra-2007-08-default", old.prices())


def test_an_undertaking_fixes_prices_over_the_cap_once_no_notice_is_waiting():
    office = jemena()
    undertaking = RecordUndertaking(
        arrangement="jgn-2010", text=changed(fair(), 50), reason="No. 1"
    )
    office.submit(fair())
    with pytest.raises(Refusal, match="decide it first"):
        office.send(undertaking, "regulator")
    office.reject()
    assert office.send(undertaking, "regulator")[0].cause == "undertaking"
    assert office.in_force("2011-07-01") == load_version(undertaking.text)
    assert kinds(office.send(undertaking, "regulator")) == ["InputRepeated"]
    assert office.due() == [("submit", "2012-04-16"), ("start", "2012-06-30")]
