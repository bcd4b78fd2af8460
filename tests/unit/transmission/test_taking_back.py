"""What a shipper's sender is told, and how a mistake is taken back."""

from datetime import date

import pytest

from haulage_contracts.amendments import RestoreShipperRecord, WithdrawShipperRecords
from haulage_contracts.flows import InterestSubmitted
from haulage_metering.transmission.near_codes import nearly_known
from tests.unit.limits.stories import LATE
from tests.unit.transmission.examples import flow, injected, notice, withdrawn
from tests.unit.transmission.office import Office
from tests.unit.transmission.test_metering_shippers import JULY, at, final, geelong, volume


def withdraw(*records, shipper="A"):
    return WithdrawShipperRecords(shipper=shipper, records=records)


def restore(record):
    return RestoreShipperRecord(shipper="A", record=record)


def again(sent):
    return sent.model_copy(update={"restore": True})


def interest(amount):
    return InterestSubmitted(shipper="A", reference="X", basis=LATE | {"amount": amount})


def test_withdrawing_a_correction_brings_back_what_it_replaced_until_that_is_withdrawn():
    office = Office()
    office.send(geelong(1000), geelong(2000))
    assert (office.events[-1].record, office.events[-1].fate) == (2, "replaced")

    assert office.send(withdraw(2)) == ("accepted", None)
    assert office.bills() == {JULY: 21790}
    office.send(withdraw(3))
    assert office.bills() == {JULY: 43580}


def test_a_withdrawal_names_the_days_that_lose_their_charge():
    office = Office()
    office.send(*(geelong(1, gas_day=date(2013, 7, n)) for n in (1, 2, 4, 5)))
    office.send(withdrawn("Tyers", "D", 1, gas_day=date(2013, 7, 5)), injected("Longford", 1))

    _, reason = office.send(withdraw(1, 2, 3, 4))

    assert reason.endswith("to charge for on 2013-07-01 to 2013-07-02, 2013-07-04")


@pytest.mark.parametrize("make", [geelong, volume, interest, lambda gj: notice("Longford", gj)])
def test_a_repeat_of_a_replaced_record_is_superseded_until_it_asks_to_be_restored(make):
    office, only_first = Office(), Office()
    only_first.send(make(1000))
    office.send(make(1000), make(2000))

    outcome, reason = office.send(make(1000))
    told = office.events[-1]
    assert (outcome, told.fate, told.account, told.record) == ("duplicate", "superseded", "A", 1)
    assert "(A/2) is later" in reason
    assert "--restore" in reason

    assert office.send(again(make(1000)))[0] == "accepted"
    assert (office.bills(), office.holds()) == (only_first.bills(), only_first.holds())
    assert office.send(again(make(1000))) == ("duplicate", None)


def test_a_withdrawn_record_stays_out_when_it_is_sent_again_and_can_be_restored():
    office = Office()
    assert office.send(interest(1000), withdraw(1))[1].endswith("place of the interest on X")
    assert "which A/2 withdrew" in office.send(interest(1000))[1]
    assert office.bills() == {}

    office.send(restore(1))
    assert list(office.bills()) == [("A", "Interest", 7)]
    office.send(withdraw(3))
    assert office.bills() == {}


def test_a_restore_outranks_a_senders_time_that_is_some_hours_ahead():
    office = Office()
    office.send(geelong(1000), geelong(2000, calculated_at=at(2026, 1, 1, 20)), restore(1))
    assert office.bills() == {JULY: 21790}


def test_a_time_more_than_a_day_ahead_is_rejected():
    outcome, reason = Office().send(geelong(1, calculated_at=at(2026, 1, 2, 1)))
    assert (outcome, "more than a day ahead" in reason) == ("rejected", True)


def test_an_estimate_cannot_be_restored_over_a_final_and_its_sender_is_told_what_can():
    office = Office()
    meter = flow("injection", None, 5, mirn="30000001PC")
    _, reason = office.send(injected("Longford", 9, settlement="final"), meter)

    assert office.events[-1].fate == "superseded"
    assert reason.endswith("(A/1) replaces estimates; to bill it, run `haulage withdraw A/1`")
    assert office.send(restore(2))[0] == "rejected"
    assert office.send(again(meter))[0] == "duplicate"


def test_a_correction_that_came_too_late_is_still_held_however_it_is_sent_again():
    office, late = Office(), final(2000, at(2015, 1, 1))
    office.send(final(1000, at(2013, 12, 1)), late, again(late))
    assert office.events[-1].fate == "still-held"

    assert office.send(withdraw(2), restore(2))[0] == "held"
    assert office.bills() == {JULY: 21790}


@pytest.mark.parametrize("command", [withdraw(1, 2), withdraw(1, shipper="B"), restore(7)])
def test_an_amendment_of_no_record_or_of_another_shippers_changes_nothing(command):
    office = Office()
    outcome, reason = office.send(geelong(1000), command)
    assert (outcome, office.bills()) == ("rejected", {JULY: 21790})
    assert reason.startswith("there is no record")


def test_a_record_whose_code_an_earlier_release_left_odd_can_be_withdrawn():
    office = Office()
    office.send(geelong(1000, shipper="A  B"), withdraw(1, shipper="A B"))
    assert (office.bills(), office.events[-1].account) == ({}, "A  B")


def test_a_final_under_another_tariff_than_its_estimate_draws_a_warning():
    office = Office()
    _, reason = office.send(withdrawn("Geelong", "V", 900), final(1000))
    assert "(A/1) is under Tariff V, so it is billed as well" in reason

    both = geelong(1100), withdrawn("Geelong", "V", 900)
    assert Office().send(*both, final(1000)) == ("accepted", None)


@pytest.mark.parametrize("code", ["ORIGN", "OIRGIN", "0RIGIN", "ORI GIN", "ORIGINN", "ORAGIN"])
def test_a_new_code_that_nearly_matches_a_known_one_draws_a_warning_once(code):
    office = Office()
    _, reason = office.send(geelong(1, shipper="ORIGIN"), geelong(1, shipper=code))
    assert reason.endswith("did you mean ORIGIN?")
    assert office.send(injected("Longford", 1, shipper=code)) == ("accepted", None)


@pytest.mark.parametrize("code", ["SHIPB", "SHIP10", "SHIP21", "AGL", "B"])
def test_the_next_code_of_a_series_draws_none(code):
    assert nearly_known(code, {"SHIPA", "SHIP1", "SHIP12", "A"}) is None
