"""What metering makes of shippers' flows. Expected amounts are model-computed."""

from datetime import UTC, date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from haulage_contracts.flows import InjectionVolume, InjectionVolumeSubmitted, account_of
from haulage_contracts.mirn import parse_mirn
from haulage_rating import bundled_text
from tests.unit.transmission.examples import VTS, WORKED_DAY, flow, injected, notice, withdrawn
from tests.unit.transmission.office import TEXT, Office

JULY = ("A", "Withdrawal", 7)
LAST_PEAK_DAY = date(2013, 9, 30)


def at(year, month, day, hour=0):
    return datetime(year, month, day, hour, tzinfo=UTC)


def geelong(gj, **facts):
    """Unmatched, so each GJ pays 0.2179."""
    return withdrawn("Geelong", "D", gj, **facts)


def final(gj, calculated_at=None):
    return geelong(gj, settlement="final", calculated_at=calculated_at)


def volume(gj, shipper="A", zone="Longford", first_month=7):
    agreed = InjectionVolume(zone=zone, energy_mj=gj * 1000, first_month=first_month)
    return InjectionVolumeSubmitted(year=2013, shipper=shipper, volume=agreed)


def year_of(office, shipper):
    bills = office.bills().items()
    return sum(c for (who, kind, _), c in bills if who == shipper and kind != "Withdrawal")


def test_the_worked_day_is_one_usage_of_2522_93():
    office = Office()
    assert office.send(*WORKED_DAY) == ("accepted", None)
    assert office.bills() == {JULY: 252293}


def test_a_repeat_is_a_duplicate_and_revises_nothing():
    office = Office()
    office.send(*WORKED_DAY, geelong(1500, calculated_at=at(2013, 8, 1)))
    office.settle()
    assert {office.send(each) for each in WORKED_DAY} == {("duplicate", None)}
    assert office.send(geelong(1500, calculated_at=at(2013, 8, 1))) == ("duplicate", None)
    assert office.settle() == []


@pytest.mark.parametrize(
    ("sent", "reason"),
    [
        (flow("withdrawal", None, 1, mirn="39999999PC", tariff="D"), "has no meter 39999999PC"),
        (withdrawn("Gelong", "D", 1), "has no withdrawal zone Gelong"),
        (withdrawn("Maryvale", "V", 1), "Maryvale has no Tariff V"),
        (notice("Longford", 1, received_on=date(2013, 9, 30)), "18 business days"),
        (volume(1, zone="Moomba"), "has no injection zone Moomba"),
    ],
)
def test_what_the_schedule_has_no_place_for_is_rejected(sent, reason):
    office = Office()
    outcome, why = office.send(sent)
    assert outcome == "rejected"
    assert reason in why
    assert office.settle() == []


def test_a_final_withdraws_the_months_estimate():
    office = Office()
    office.send(geelong(1000))
    office.settle()
    office.send(final(2000))
    [revision] = office.settle()
    assert (revision.withdrawn, revision.added[0].transmission.settlement) == ((1,), "final")
    assert office.bills() == {JULY: 43580}


def test_a_second_figure_with_no_time_replaces_the_first_and_says_so():
    office = Office()
    outcome, warning = office.send(geelong(2000), geelong(1000))
    assert (outcome, office.bills()) == ("accepted", {JULY: 21790})
    assert "replaces the estimate of 2000.000 GJ" in warning


def test_flows_under_a_proposed_version_make_usage_and_are_held():
    office = Office(approved=False)
    office.zones.note(VTS, "proposed")
    assert office.send(geelong(1000)) == ("held", "no approved vts schedule covers 2013-07-01")
    assert [len(revision.added) for revision in office.settle()] == [1]
    [noted] = office.decide("approved")
    assert not noted.places_again


def test_flows_that_come_before_any_schedule_are_placed_when_one_does():
    office = Office(approved=False)
    assert office.decide("approved", bundled_text("jgn-2018-19")) == []
    assert office.send(geelong(1000), withdrawn("Nowhere", "D", 5))[0] == "held"
    assert (office.bills(), [cause for _, cause, _ in office.holds()]) == ({}, ["no-zone"])
    [noted] = office.decide("approved")
    assert noted.places_again
    assert office.bills() == {JULY: 21790}
    [(_, _, reason)] = office.holds()
    assert "has no withdrawal zone Nowhere" in reason


def test_a_version_that_drops_a_meter_holds_its_flows_until_it_is_set_aside():
    office, without = Office(), TEXT.replace("30000001PC", "30000999PC")
    office.send(flow("injection", None, 1000, mirn="30000001PC"), geelong(1000))
    office.decide("approved", without)
    assert office.bills() == {JULY: 21790}
    assert "has no meter 30000001PC" in office.holds()[0][2]
    office.decide("set-aside", without)
    assert office.bills() == {JULY: 21790 + 23530}


@pytest.mark.parametrize(
    ("found_at", "outcome", "cents"),
    [
        (at(2014, 7, 1, 13), "accepted", 43580),
        (at(2014, 7, 1, 14), "held", 21790),  # Already 2 July in Melbourne.
        (None, "accepted", 43580),
    ],
)
def test_a_final_is_corrected_only_within_twelve_months(found_at, outcome, cents):
    office = Office()
    assert office.send(final(1000, at(2013, 12, 1)), final(2000, found_at))[0] == outcome
    assert office.bills() == {JULY: cents}
    assert [cause for _, cause, _ in office.holds()] == ["out-of-time"] * (outcome == "held")


def test_a_first_final_is_never_too_late():
    office = Office()
    assert office.send(geelong(1000), final(2000, at(2026, 1, 1))) == ("accepted", None)
    assert office.bills() == {JULY: 43580}


def test_a_late_correction_that_arrives_before_its_final_is_undone():
    office = Office()
    office.send(final(2000, at(2015, 1, 1)))
    office.settle()
    outcome, reason = office.send(final(1000, at(2013, 12, 1)))
    assert outcome == "accepted"
    assert reason.startswith("it replaces the final of 2000.000 GJ (A/1), which is now held")
    assert office.bills() == {JULY: 21790}


def test_the_true_up_waits_for_the_end_of_the_peak_period():
    office = Office()
    office.send(volume(1200), injected("Longford", 1000))
    assert {kind for _, kind, _ in office.bills()} == {"Instalment"}
    assert "waits for flows up to 2013-09-30" in office.holds()[0][2]
    office.send(geelong(1, shipper="B", gas_day=LAST_PEAK_DAY))
    assert (year_of(office, "A"), office.holds()) == (244040, [])


def test_a_late_final_that_moves_a_peak_day_rebills_another_shipper():
    office = Office()
    office.send(*(injected("Longford", 100, gas_day=date(2013, 7, n)) for n in range(1, 11)))
    office.send(injected("Longford", 50, shipper="B", gas_day=LAST_PEAK_DAY))
    assert (year_of(office, "A"), year_of(office, "B")) == (244040, 0)
    office.send(injected("Longford", 500, shipper="B", gas_day=LAST_PEAK_DAY, settlement="final"))
    assert (year_of(office, "A"), year_of(office, "B")) == (219636, 122020)


def test_a_forecast_with_nothing_to_share_it_by_is_reported():
    office = Office()
    office.send(volume(1000, shipper=None))
    assert "shared by injections in 2012, which has none" in office.holds()[0][2]


def test_a_shippers_account_is_never_a_mirn():
    assert account_of("SHIPA") == "SHIPA"
    with pytest.raises(ValueError, match="is not a MIRN"):
        parse_mirn(account_of("5240000001"))
    with pytest.raises(ValidationError, match="none of"):
        geelong(1, shipper=account_of("5240000001"))


_FACTS = {
    "shipper": st.sampled_from("AB"),
    "gas_day": st.sampled_from([date(2013, 7, 1), LAST_PEAK_DAY]),
    "settlement": st.sampled_from(["estimate", "final"]),
    "calculated_at": st.sampled_from([at(2013, 10, 1), at(2014, 2, 1), at(2015, 1, 1)]),
}
_GJ = st.sampled_from([0, 100, 700])
_SENT = st.one_of(
    st.builds(injected, st.sampled_from(["Longford", "Culcairn"]), _GJ, **_FACTS),
    st.builds(withdrawn, st.sampled_from(["Tyers", "Wodonga"]), st.just("D"), _GJ, **_FACTS),
    st.builds(notice, st.just("Longford"), _GJ, calculated_at=_FACTS["calculated_at"]),
)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(_SENT, min_size=6, max_size=25), st.randoms(use_true_random=False))
def test_order_repeats_and_when_the_schedule_came_do_not_matter(sent, draw):
    plain, muddled = Office(), Office(approved=False)
    plain.send(volume(500), *sent)
    shuffled = [volume(500), *sent, *sent[:3], None]
    draw.shuffle(shuffled)
    for each in shuffled:
        muddled.send(each) if each else muddled.zones.note(VTS, "approved")
        if draw.random() < 0.3:
            muddled.settle()
    assert (muddled.bills(), muddled.holds()) == (plain.bills(), plain.holds())
