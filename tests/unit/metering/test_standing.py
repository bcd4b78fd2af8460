"""Dated standing data, and service orders."""

from datetime import date

import pytest

from haulage_contracts.standing import Reassignment
from haulage_contracts.submissions import CancelOrder
from haulage_metering import decisions
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input
from tests.unit.metering.office import MIRN, Office, at, change, daily, order, point, read

WINTER = ("2018-07-01", "2018-09-30")
YEARS = read("2018-07-01", "2021-06-30", 5000)


def spans(office, fact):
    return [(str(u.first_day), getattr(u.standing, fact)) for u in office.usages]


def test_a_read_for_an_unknown_point_is_held_and_billed_when_the_point_arrives():
    office = Office(read(*WINTER, 5000), change("2018-07-01", network="jgn"))
    assert office.held == [(*WINTER, "unknown-point")]

    event = office.send(point("2018-08-01"))
    assert event.outcome == ("accepted", None)
    assert office.billed == [("2018-08-01", "2018-09-30", 5000)]
    assert office.held == [("2018-07-01", "2018-07-31", "unknown-point")]


def test_a_backdated_transfer_splits_a_read_and_each_part_carries_the_whole():
    office = Office(point(), read(*WINTER, 5000), change("2018-08-15", retailer="RETAILB"))
    assert office.billed == [("2018-07-01", "2018-08-14", 5000), ("2018-08-15", "2018-09-30", 5000)]
    assert spans(office, "retailer") == [("2018-07-01", "RETAILA"), ("2018-08-15", "RETAILB")]
    assert {(u.standing.tariff_class, str(u.read.first_day)) for u in office.usages} == {
        ("VI-Coastal", "2018-07-01")
    }


def test_standing_data_that_says_nothing_new_splits_nothing():
    event = Office(point(), read(*WINTER, 5000)).send(point("2018-08-15"))
    assert (event.added, event.withdrawn) == ((), ())


def test_changes_merge_by_first_day_and_then_by_time():
    office = Office(
        change("2018-08-01", hour=1, retailer="C"),
        change("2018-07-01", hour=3, retailer="B", tariff_class="auto"),
        point(hour=2),
        read(*WINTER, 5000),
    )
    assert spans(office, "retailer") == [("2018-07-01", "B"), ("2018-08-01", "C")]
    assert {u.standing.tariff_class for u in office.usages} == {"auto"}


@pytest.mark.parametrize(
    ("first_day", "advised_on", "mdq_gj", "effective"),
    [
        ("2018-08-10", "2018-08-10", 80, "2018-09-01"),
        ("2018-08-01", "2018-08-01", 80, "2018-09-01"),
        ("2018-08-10", "2018-12-31", 80, "2019-01-01"),
        ("2018-11-01", "2018-08-10", 80, "2018-11-01"),
        ("2018-08-10", None, 80, "2018-09-01"),
        ("2018-08-01", None, 80, "2018-08-01"),
        ("2018-08-10", "2018-08-10", 120, "2018-08-10"),
    ],
)
def test_only_a_lower_mdq_waits_for_the_month_after_it_is_advised(
    first_day, advised_on, mdq_gj, effective
):
    office = Office(
        point(mdq_gj=100), change(first_day, advised_on=advised_on, mdq_gj=mdq_gj), YEARS
    )
    assert spans(office, "mdq_gj") == [("2018-07-01", 100), (effective, mdq_gj)]


def test_a_higher_mdq_overtakes_a_reduction_that_is_still_waiting():
    changes = [change("2018-08-10", mdq_gj=80), change("2018-08-20", mdq_gj=120)]
    office = Office(point(mdq_gj=100), *changes, YEARS)
    assert spans(office, "mdq_gj") == [("2018-07-01", 100), ("2018-08-20", 120)]


def test_usage_carries_the_latest_change_of_class():
    office = Office(
        point(tariff_class="DMT-03", customer="Kiln"),
        change("2018-09-01", tariff_class="DMT3"),
        change("2019-07-01", requested=True, tariff_class="DT"),
        change("2020-01-01", requested=True, tariff_class="DC-3", customer="Mill"),
        YEARS,
    )
    first = Reassignment(
        day="2019-07-01", previous_class="DMT-03", previous_since="2018-07-01", requested=True
    )
    second = Reassignment(
        day="2020-01-01",
        previous_class="DT",
        previous_since="2019-07-01",
        requested=True,
        previous_request_day="2019-07-01",
        customer_changed=True,
    )
    assert [usage.reassignment for usage in office.usages] == [None, None, first, second]


def test_a_revision_too_large_for_one_event_is_refused_and_can_be_sent_in_parts(monkeypatch):
    monkeypatch.setattr(decisions, "_MAX_REVISION_BYTES", 20_000)
    decider = Office(*daily("2018-07-01", 100)).open_decider([MIRN])
    with pytest.raises(Refusal, match="100 periods at once"):
        decider.decide(Input(point(), at(1)))

    parts = [decider.decide(Input(point(day), at(1)))[0] for day in ("2018-08-20", "2018-07-01")]
    assert [(part.record, len(part.added)) for part in parts] == [(101, 50), (102, 50)]


def test_an_order_is_usage_on_its_day_and_sending_it_again_changes_it():
    office = Office(order("A1", "Hourly Charge", "2018-08-01", quantity=2))
    assert office.held == [("2018-08-01", "2018-08-01", "unknown-point")]

    office.send(point(), order("A1", "Hourly Charge", "2018-08-02", quantity=3))
    [usage] = office.usages
    assert (usage.period.days, usage.first_day, usage.read) == (1, date(2018, 8, 2), None)
    assert (usage.order.service, usage.order.quantity) == ("request-for-service", 3)


@pytest.mark.parametrize("step", [1, -1])
def test_a_cancelled_order_is_not_billed_whichever_arrives_first(step):
    sent = [order("A1", "disconnection", "2018-08-01"), CancelOrder(mirn=MIRN, order="A1")]
    office = Office(point(), read(*WINTER, 5000), *sent[::step])
    assert (len(office.usages), office.billed, office.held) == (1, [(*WINTER, 5000)], [])


@pytest.mark.parametrize("service", ["disconnection", "Decommissioning and meter removal"])
def test_a_disconnection_ends_the_charges_from_its_day_until_a_reconnection(service):
    orders = [order("A1", service, "2018-08-01"), order("A2", "reconnect", "2018-09-01")]
    office = Office(point(), read(*WINTER, 5000), *orders)
    assert office.billed == [("2018-07-01", "2018-07-31", 5000), ("2018-09-01", "2018-09-30", 5000)]
    assert office.held == [("2018-08-01", "2018-08-31", "disconnected")]
    assert [usage.order.order for usage in office.usages if usage.order] == ["A1", "A2"]


def test_a_read_of_nothing_after_a_disconnection_is_neither_billed_nor_held():
    office = Office(point(), order("A1", "disconnection", "2018-07-01"), read(*WINTER, 0))
    assert (office.billed, office.held) == ([], [])


def test_a_temporary_disconnection_does_not_end_the_charges():
    office = Office(point(), order("A1", "Temporary disconnection", "2018-08-01"), read(*WINTER, 9))
    assert office.billed == [(*WINTER, 9)]


def ending(reference, service, day, ends_charges=True):
    return order(reference, service, day).model_copy(update={"ends_charges": ends_charges})


def test_a_networks_own_service_ends_the_charges_if_its_order_says_so():
    office = Office(point(), read(*WINTER, 9200), order("A1", "street-cut-off", "2018-08-01"))
    assert office.billed == [(*WINTER, 9200)]

    office.send(
        ending("A1", "street-cut-off", "2018-08-01"), order("A2", "reconnect", "2018-09-01")
    )
    assert office.billed == [("2018-07-01", "2018-07-31", 9200), ("2018-09-01", "2018-09-30", 9200)]

    office.send(CancelOrder(mirn=MIRN, order="A1"))
    assert office.billed == [(*WINTER, 9200)]


@pytest.mark.parametrize(("service", "ends"), [("reconnect", True), ("disconnection", False)])
def test_an_order_cannot_say_the_opposite_of_what_its_service_does(service, ends):
    with pytest.raises(Refusal, match="ends a point's charges, so leave this out"):
        Office(point(), ending("A1", service, "2018-08-01", ends))


def test_a_read_of_one_day_is_billed_at_once_on_a_two_monthly_point():
    office = Office(point(cycle="two-monthly"), read("2018-07-01", "2018-07-01", 50))
    assert (office.billed, office.held) == ([("2018-07-01", "2018-07-01", 50)], [])
