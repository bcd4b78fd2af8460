"""Withdrawing and restoring records, and what is left of earlier rules and wrong clocks."""

from datetime import UTC, datetime

import pytest

from haulage_contracts.inputs import InputRepeated
from haulage_contracts.reassessment import ReassessPoint
from haulage_contracts.submissions import CancelOrder
from haulage_metering.points.records import Receipt, record_of
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input
from tests.unit.metering.office import (
    MIRN,
    Office,
    change,
    order,
    point,
    read,
    restore,
    review,
    withdraw,
)

JULY, AUGUST = ("2018-07-01", "2018-07-31"), ("2018-08-01", "2018-08-31")


def restoring(sent):
    return sent.model_copy(update={"restore": True})


def test_withdrawing_a_correction_bills_what_it_replaced_and_restoring_it_undoes_that():
    office = Office(point(), read(*JULY, 2100), read(*JULY, 5846), withdraw(3))
    assert (office.billed, office.state_of(3).state) == ([(*JULY, 2100)], "withdrawn")

    office.send(restore(3))
    assert (office.billed, office.state_of(2).state) == ([(*JULY, 5846)], "superseded")


def test_a_withdrawal_names_the_days_that_lose_their_charge():
    event = Office(point(), read(*JULY, 2100)).send(withdraw(2))
    assert "no charge is left for 2018-07-01 to 2018-07-31" in event.outcome[1]


@pytest.mark.parametrize("decision", [withdraw(3), restore(2)])
def test_a_decision_is_taken_back_by_withdrawing_it(decision):
    office = Office(point(), read(*JULY, 2100), read(*JULY, 5846), decision, withdraw(4))
    assert office.billed == [(*JULY, 5846)]


def test_a_release_and_a_refusal_can_each_be_taken_back():
    office = Office(point(mhq_gj=1), read(*JULY, 10**7), review(2, "release"), withdraw(3))
    assert office.held == [(*JULY, "implausible")]

    office.send(review(2, "refuse"), restore(2))
    assert office.held == [(*JULY, "implausible")]


def test_a_wrong_retailer_is_mended_by_withdrawing_it_or_restoring_the_right_row():
    for way_back in (withdraw(3), restoring(point())):
        office = Office(point(), read(*JULY, 2100), point(retailer="WRONG"), way_back)
        assert [usage.standing.retailer for usage in office.usages] == ["RETAILA"]


def test_an_order_and_its_cancellation_can_be_withdrawn():
    fee = order("A", "special-read", "2018-07-05")
    office = Office(point(), fee, CancelOrder(mirn=MIRN, order="A"))
    with pytest.raises(Refusal, match=f"haulage withdraw {MIRN}/3"):
        office.send(restore(2))
    assert len(office.send(withdraw(3)).added) == 1
    assert office.send(withdraw(2)).withdrawn == (2,)


def test_a_repeat_of_a_held_read_says_that_it_is_still_held_even_when_restoring():
    office = Office(point(mhq_gj=1), bad := read(*JULY, 10**7))
    assert [office.send(each).fate for each in (bad, restoring(bad))] == ["still-held"] * 2


def test_a_restore_outranks_a_senders_time_that_is_some_hours_ahead():
    tonight = datetime(2026, 1, 1, 20, tzinfo=UTC)
    ahead = read(*JULY, 5846).model_copy(update={"calculated_at": tonight})
    assert Office(point(), read(*JULY, 2100), ahead, restore(2)).billed == [(*JULY, 2100)]


def test_asking_twice_changes_nothing_and_asking_for_no_record_is_refused():
    office = Office(point(), read(*JULY, 2100), read(*AUGUST, 2100), withdraw(2))
    assert [office.send(withdraw(2)), office.send(restore(3))] == [InputRepeated()] * 2
    with pytest.raises(Refusal, match="there is no record 9"):
        office.send(withdraw(3, 9))
    assert office.billed == [(*AUGUST, 2100)]


@pytest.mark.parametrize("own_time", [None, datetime(2026, 1, 2, tzinfo=UTC)])
def test_a_correction_outranks_a_read_that_was_received_while_the_clock_was_ahead(own_time):
    decider = Office(point()).open_decider([MIRN])
    next_year, today = datetime(2027, 1, 1, tzinfo=UTC), datetime(2026, 1, 3, tzinfo=UTC)
    decider.decide(Input(read(*JULY, 2100), next_year))

    correction = read(*JULY, 5846).model_copy(update={"calculated_at": own_time})
    [event] = decider.decide(Input(correction, next_year, received_at=today))

    assert [usage.read.energy_mj for usage in event.added] == [5846]


@pytest.fixture
def left_by_earlier_rules():
    """An estimate is billed, where today's rules would bill the actual read before it."""
    office = Office(
        point(), read(*JULY, 2100), estimate := read(*JULY, 9000, type="estimated", adjustment=True)
    )
    time = office.records[MIRN][2].calculated_at
    unmarked = record_of(estimate.model_copy(update={"adjustment": None}), 3, time, Receipt(time))
    office.records[MIRN][2] = unmarked._replace(last_cover=2)
    office.records[MIRN] = [record._replace(rules=1) for record in office.records[MIRN]]
    return office


def test_what_earlier_rules_billed_stays_until_the_point_is_reassessed(left_by_earlier_rules):
    office = left_by_earlier_rules
    office.send(order("A", "special-read", "2018-09-05"), read(*AUGUST, 10), read(*AUGUST, 20))
    office.send(change("2018-08-01", retailer="B"))
    assert office.billed == [(*JULY, 9000), (*AUGUST, 20)]
    assert "haulage reassess" in office.send(read(*JULY, 2100)).reason

    office.send(ReassessPoint(mirn=MIRN))
    assert office.billed == [(*JULY, 2100), (*AUGUST, 20)]


def test_days_that_earlier_rules_billed_are_never_billed_twice(left_by_earlier_rules):
    left_by_earlier_rules.send(read("2018-07-01", "2018-07-20", 1500))
    assert left_by_earlier_rules.billed == [("2018-07-01", "2018-07-20", 1500)]
