"""The rules of "Which read stands", one by one, and how a sender is told."""

from datetime import UTC, datetime

import pytest

from haulage_contracts.submissions import Meter
from haulage_runtime.faults import Refusal
from tests.unit.metering.office import Office, at, change, daily, order, point, read, review

JULY, AUGUST = ("2018-07-01", "2018-07-31"), ("2018-08-01", "2018-08-31")
SEPTEMBER = ("2018-09-01", "2018-09-30")


def billed_two_months():
    return Office(point(), read(*JULY, 2100), read(*AUGUST, 5846))


def by_index(days=JULY, **factors):
    meter = Meter(**{"pressure_factor": 1, "heating_value": 40} | factors)
    return read(*days, previous_index=1000, current_index=1050, meter=meter)


@pytest.mark.parametrize(
    ("doubtful", "detail", "says"),
    [
        (by_index(pressure_factor=10109), "factor", "pressure factor of 10109"),
        (by_index(pressure_factor="0.79"), "factor", "outside 0.8 to 100"),
        (by_index(heating_value="11.1"), "factor", "outside 25 to 50"),
        (read("2018-07-01", "2028-06-01", 2100), "future", "after it was received"),
        (read("2017-07-01", "2018-08-31", 2100), None, "no standing data on 2017-07-01"),
    ],
)
def test_a_doubtful_read_is_held_and_displaces_nothing(doubtful, detail, says):
    office = billed_two_months()
    outcome, reason = office.send(doubtful).outcome
    assert (outcome, says in reason, office.holds[0].detail) == ("held", True, detail)
    assert office.billed == [(*JULY, 2100), (*AUGUST, 5846)]


@pytest.mark.parametrize("factors", [{"heating_value": 25}, {"pressure_factor": 100}])
def test_a_factor_at_its_limit_is_believed(factors):
    assert Office(point(), by_index(**factors)).held == []


def test_an_estimate_may_be_for_days_to_come():
    assert Office(point(), read("2026-01-01", "2026-03-31", 900, type="estimated")).held == []


def test_a_gas_meters_multiplier_counts():
    assert Office(point(), by_index(multiplier=10)).billed == [(*JULY, 20_000)]


def test_a_time_over_a_day_after_receipt_is_rejected():
    def stamped(day):
        time = datetime(2026, 1, day, tzinfo=UTC)
        return read(*JULY, day).model_copy(update={"calculated_at": time})

    office = Office(point(), stamped(2))
    with pytest.raises(Refusal, match="more than a day after"):
        office.send(stamped(3))
    assert office.billed == [(*JULY, 2)]


@pytest.mark.parametrize("type", ["estimated", "substituted", "deemed"])
def test_an_estimate_does_not_displace_an_actual_unless_it_is_an_adjustment(type):
    office = billed_two_months()
    event = office.send(read(*JULY, 3000, type=type))
    assert (event.fate, event.added) == ("superseded", ())
    assert "an estimate does not replace an actual read, record 2" in event.warning

    office.send(read(*JULY, 3000, type=type, adjustment=True))
    assert office.billed[0] == (*JULY, 3000)


def test_reads_in_conflict_leave_the_read_before_them_billed():
    office = Office(point(), read(*JULY, 2100, 1), read(*JULY, 3000, 2), read(*JULY, 4000, 2))
    assert (office.billed, office.held) == ([(*JULY, 2100)], [(*JULY, "conflict")] * 2)


def test_a_row_replaces_an_earlier_row_of_the_same_days_and_both_lines_are_named():
    office = Office(point())
    event = office.send(read(*JULY, 2100), read(*JULY, 3000), file="0000aaaa")
    assert (office.billed, event.fate) == ([(*JULY, 3000)], "replaced")
    assert "it replaces record 2 (line 2)" in event.warning


def test_any_other_overlap_between_rows_holds_the_later_though_it_covers_the_earlier():
    office = Office(point())
    office.send(read(*JULY, 2100), read("2018-07-01", "2018-08-31", 3000), file="0000aaaa")
    assert office.billed == [(*JULY, 2100)]
    assert "record 2 (line 2)" in office.holds[0].reason


def test_a_read_replaces_those_whose_days_it_covers():
    office = billed_two_months()
    event = office.send(read("2018-07-01", "2018-09-02", 9000))
    assert (office.billed, event.lost) == ([("2018-07-01", "2018-09-02", 9000)], None)
    assert "it replaces record 2 and record 3" in event.warning


def test_daily_reads_wait_until_they_cover_the_month_that_they_replace():
    office = Office(point(cycle="daily"), read(*JULY, 30_000))
    first, *rest = daily("2018-07-01", 31)
    office.send(*rest)
    assert (office.billed, len(office.held)) == ([(*JULY, 30_000)], 30)

    assert office.send(first).lost is None
    assert (office.billed, office.held) == ([(*JULY, 31_000)], [])


def test_a_shorter_read_from_the_same_first_day_names_the_days_left_and_the_way_back():
    event = billed_two_months().send(read("2018-07-01", "2018-07-15", 900))
    assert event.outcome == (
        "accepted",
        "it replaces record 2; no charge is left for 2018-07-16 to 2018-07-31; "
        "`haulage withdraw 5240000000/4` takes this back",
    )


def test_any_other_overlap_is_held_until_it_is_released_and_then_replaces_the_old():
    office = billed_two_months()
    office.send(read("2018-07-31", "2018-08-31", 6000))
    assert (len(office.billed), office.holds[0].detail) == (2, "overlap")

    event = office.send(review(4, "release"))
    assert office.billed == [("2018-07-31", "2018-08-31", 6000)]
    assert "no charge is left for 2018-07-01 to 2018-07-30" in event.warning


def test_a_released_read_outranks_what_it_overlapped_then_and_can_still_be_corrected():
    office = Office(point(), by_index(heating_value=51).model_copy(update={"calculated_at": at(1)}))
    office.send(read("2018-07-10", "2018-07-12", 300, hour=2), review(2, "release"))
    assert office.billed == [(*JULY, 2550)]

    office.send(read(*JULY, 2000, hour=3))
    assert office.billed == [(*JULY, 2000)]


def test_each_of_a_points_held_reads_can_be_released():
    office = Office(point(), by_index(heating_value=51), by_index(AUGUST, heating_value=51))
    office.send(review(2, "release"), review(3, "release"))
    assert (len(office.billed), office.held) == (2, [])


def test_a_held_read_lapses_when_later_reads_have_billed_its_known_days():
    office = billed_two_months()
    office.send(read("2017-09-01", "2018-09-30", 2920), read(*SEPTEMBER, 2920))
    assert (len(office.billed), office.held) == (3, [])
    assert office.state_of(4).cause == "its days have since been billed by record 5"


def test_a_backdated_change_says_where_a_later_row_ends_it():
    office = Office(point(), change("2018-10-01", retailer="B"))
    assert office.send(change("2018-08-01", retailer="C", mhq_gj=2)).warning == (
        "its retailer applies only until 2018-09-30, since record 2 gives B from 2018-10-01"
    )


def test_a_disconnection_names_the_days_that_it_unbills():
    event = billed_two_months().send(order("A", "disconnection", "2018-08-11"))
    assert "no charge is left for 2018-08-11 to 2018-08-31" in event.warning


def test_a_plugged_read_draws_a_warning_unless_the_point_is_disconnected():
    plugged = read(*JULY, 2100, plugged=True)
    assert "plugged on 2018-08-01" in Office(point()).send(plugged).warning
    assert Office(point(), order("A", "disconnection", "2018-08-01")).send(plugged).warning is None
