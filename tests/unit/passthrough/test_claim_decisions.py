from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from haulage_contracts.claims import (
    AdvanceClock,
    DeemClaim,
    ExtendClaim,
    NotifyClaim,
    RecoverClaim,
    RejectClaim,
    TrueUpClaim,
    YearAmount,
)
from haulage_regulation.claims.apportionment import apportion
from haulage_regulation.claims.deadlines import deadlines
from haulage_runtime.faults import Refusal
from tests.unit.passthrough.office import Office, by_year
from tests.unit.regulation.claims.notices import cost, envestra, jemena, victoria


def lodged(notice=None, today="2026-01-05"):
    office = Office(today)
    office.notify(notice or jemena())
    return office


def tick(office, day):
    office.today = day
    return office.send(AdvanceClock(day=day), by=None)


def extension(until, day="2011-11-10"):
    return ExtendClaim(claim="storm", day=day, until=until, reason="Expert advice")


def due(office):
    claim = office.claim()
    found = deadlines(office.register.arrangement(claim.notice.arrangement), claim)
    return [(str(each.due), each.party, each.consequence) for each in found]


def test_a_claim_is_assessed_on_arrival_against_the_recorded_revenue():
    office = Office()
    office.record("vts-2013", "2014", smoothed_revenue=400_000_000)
    office.notify(victoria(cost("2014", "3000000", smoothed_revenue=None)))
    assert office.claim().status == "barred"
    with pytest.raises(Refusal, match="storm is barred: immaterial"):
        office.determine("2014-04-01")


def test_sending_a_notice_or_a_decision_again_changes_nothing():
    office = lodged()
    commands = [extension("2011-12-01"), office.determination("2011-11-20")]
    assert [office.outcome(each) for each in commands] == ["accepted", "accepted"]
    commands.append(NotifyClaim(claim="storm", notice=jemena()))
    assert {office.outcome(each) for each in commands} == {"duplicate"}
    assert office.claim().status == "determined"


def test_a_name_cannot_be_reused_for_another_claim():
    with pytest.raises(Refusal, match="differs in event"):
        lodged().notify(jemena(event="market-costs"))


def test_one_events_costs_cannot_be_claimed_under_two_names():
    office = lodged(jemena(description="Flood"))
    with pytest.raises(Refusal, match="storm already claims this event's costs for 2011-12"):
        office.notify(jemena(cost("2011-12", "5")), "again")
    office.notify(jemena(description="Fire"), "fire")
    assert list(office.register.claims) == ["storm", "fire"]


@pytest.mark.parametrize(
    "command",
    [
        lodged().determination("2011-11-01"),
        extension("2011-12-01"),
        RejectClaim(claim="storm", day="2011-11-01", reason="No"),
        DeemClaim(claim="storm"),
        TrueUpClaim(claim="storm", year="2011-12", actual=1),
    ],
)
def test_whoever_submitted_a_claim_cannot_decide_it(command):
    with pytest.raises(Refusal, match="network submitted storm"):
        lodged().send(command, by="network")


def test_a_determination_answers_the_whole_checklist():
    with pytest.raises(Refusal, match=r"solely-caused: Is the change .* \(3.4\(e\)\(iv\)B and E\)"):
        lodged().determine("2011-11-01", answers={"efficient": True})


def test_a_part_needs_a_reason_and_is_shared_among_the_years():
    office = lodged(jemena(cost("2011-12", "2000000"), cost("2012-13", "1000000")))
    with pytest.raises(Refusal, match="give a reason"):
        office.determine("2011-11-01", amount="1000000")
    with pytest.raises(Refusal, match=r"not a part of the \$3,000,000.00 claimed"):
        office.determine("2011-11-01", amount="3000000.01", reason="More")
    office.determine("2011-11-01", amount="1000000", reason="The rest was avoidable")
    assert by_year(office.claim().approved) == {"2011-12": "666666.67", "2012-13": "333333.33"}


def test_a_part_by_year_gives_every_year_and_none_above_its_claim():
    office = lodged(jemena(cost("2011-12", "200"), cost("2012-13", "100")))

    def determine(**amounts):
        years = [{"year": year, "amount": amount} for year, amount in amounts.items()]
        office.determine("2011-11-01", by_year=years, reason="In part")

    with pytest.raises(Refusal, match="one amount for each year of the claim: 2011-12, 2012-13"):
        determine(**{"2011-12": 50})
    with pytest.raises(Refusal, match=r"not a part of the \$100.00 claimed for 2012-13"):
        determine(**{"2011-12": 50, "2012-13": 101})
    determine(**{"2012-13": 0, "2011-12": 50})
    assert by_year(office.claim().approved) == {"2011-12": "50.00", "2012-13": "0.00"}


@settings(derandomize=True, max_examples=100, database=None)
@given(st.lists(st.integers(-(10**9), 10**9), min_size=1, max_size=6), st.fractions(0, 1))
def test_the_years_of_a_part_add_up_to_it_and_none_exceeds_its_claim(cents, share):
    claimed = tuple(
        YearAmount(year=str(2013 + n), amount=Decimal(each) / 100) for n, each in enumerate(cents)
    )
    part = Decimal(int(sum(cents) * share)) / 100
    approved = apportion(claimed, part)
    assert sum(each.amount for each in approved) == part
    assert all(abs(a.amount) <= abs(c.amount) for a, c in zip(approved, claimed, strict=True))


def test_a_decision_stands():
    office = lodged()
    office.send(RejectClaim(claim="storm", day="2011-11-01", reason="Already allowed for"))
    with pytest.raises(Refusal, match="was decided on 2011-11-01"):
        office.determine("2011-11-02")
    assert (office.claim().status, office.claim().outstanding()) == ("rejected", ())


def test_the_clock_deems_a_claim_on_the_day_after_its_deadline():
    office = lodged(today="2011-10-04")
    assert due(office) == [("2011-11-15", "regulator", "It is deemed approved in whole.")]
    assert tick(office, "2011-11-15") == []
    tick(office, "2011-12-25")
    decision = office.claim().decision
    assert (office.claim().status, str(decision.day)) == ("deemed", "2011-11-16")
    assert (by_year(decision.approved), due(office)) == ({"2011-12": "3000000.00"}, [])


def test_the_clock_cannot_be_put_forward():
    with pytest.raises(Refusal, match="2011-11-16 has not begun"):
        lodged(today="2011-10-04").send(AdvanceClock(day="2011-11-16"))


def test_a_claim_entered_after_its_deadline_is_deemed_only_when_someone_confirms_it():
    office = lodged()
    assert tick(office, "2026-01-06") == []
    with pytest.raises(Refusal, match="is deemed approved after 2011-11-15"):
        office.determine("2011-11-16")
    office.send(DeemClaim(claim="storm"))
    assert str(office.claim().decision.takes_effect) == "2012-07-01"


def test_a_decision_made_in_time_but_entered_late_prevails_over_the_clock():
    office = lodged(today="2011-10-04")
    tick(office, "2011-11-17")
    office.send(RejectClaim(claim="storm", day="2011-11-15", reason="Avoidable"))
    assert office.claim().status == "rejected"


def test_an_extension_puts_off_the_deemed_approval_for_at_most_90_business_days():
    office = lodged(today="2011-11-10")
    with pytest.raises(Refusal, match="at most 90 business days, which end on 2012-02-13"):
        office.send(extension("2012-02-14"))
    office.send(extension("2012-02-13"))
    tick(office, "2012-02-13")
    assert office.claim().status == "extended"
    tick(office, "2012-02-14")
    assert office.claim().status == "deemed"


def test_a_transmission_claim_is_never_deemed_and_may_be_decided_late():
    office = lodged(victoria(), today="2014-03-03")
    assert tick(office, "2015-02-01") == []
    with pytest.raises(Refusal, match="deems no claim approved"):
        office.send(DeemClaim(claim="storm"))
    office.determine("2015-02-01")
    assert str(office.claim().decision.takes_effect) == "2016-01-01"


def test_an_envestra_claim_stands_unless_disallowed_and_is_recovered_once():
    office = lodged(envestra(), today="2008-10-01")
    tick(office, "2008-11-05")
    assert str(office.claim().decision.takes_effect) == "2008-11-05"
    assert office.fix("envestra-2006", "2009-10").claims == ()
    office.send(RecoverClaim(claim="storm", variation="envestra-2008-11"))
    assert office.claim().status == "recovered"
    with pytest.raises(Refusal, match="nothing to recover"):
        office.send(RecoverClaim(claim="storm", variation="envestra-2009-01"))


def test_a_last_resort_claim_is_decided_on_its_final_notice():
    office = lodged(jemena(event="retailer-of-last-resort"), today="2011-10-04")
    assert tick(office, "2012-01-20") == []
    assert due(office) == [("2012-02-23", "service provider", "It is barred.")]
    with pytest.raises(Refusal, match="awaits its final notice"):
        office.determine("2012-01-10")
    final = jemena(cost("2011-12", "7"), event="retailer-of-last-resort", final_notice="2012-01-20")
    office.notify(final)
    office.notify(jemena(event="retailer-of-last-resort"))
    tick(office, "2012-03-06")
    assert by_year(office.claim().approved) == {"2011-12": "7.00"}


def test_only_a_forecast_is_trued_up_and_by_the_share_that_was_approved():
    office = lodged(victoria(cost("2014", "3000000"), cost("2015", "1000000", forecast=True)))
    office.determine("2014-05-01", amount="2000000", reason="Half was avoidable")
    assert due(office) == [("2016-12-31", "service provider", "The forecast stays in prices.")]
    with pytest.raises(Refusal, match=r"only a forecast is trued up \(4.8\)"):
        office.send(TrueUpClaim(claim="storm", year="2014", actual=1))
    office.send(TrueUpClaim(claim="storm", year="2015", actual="1200000"))
    assert by_year(office.claim().approved) == {"2014": "1500000.00", "2015": "600000.00"}
    assert due(office) == []


def test_nothing_can_be_dated_in_the_future():
    with pytest.raises(Refusal, match="yet to come"):
        lodged(today="2011-10-03")
    with pytest.raises(Refusal, match="yet to come"):
        lodged(today="2011-10-04").determine("2011-10-05")
