"""The rules for a series of index readings."""

import pytest

from tests.unit.metering.office import Office, point, read, reading, review, withdraw

JULY, AUGUST = ("2018-07-01", "2018-07-31"), ("2018-08-01", "2018-08-31")
SEPTEMBER = ("2018-09-01", "2018-09-30")
DAYS = ("2018-07-01", "2018-08-01", "2018-09-01", "2018-10-01")


def series(*indexes, **meter):
    return [reading(day, index, **meter) for day, index in zip(DAYS, indexes, strict=False)]


def estimated(sent, **more):
    return sent.model_copy(update={"type": "estimated", **more})


def energies(office):
    return [mj for *_, mj in office.billed]


@pytest.mark.parametrize(
    ("indexes", "dials"), [((1000, 1300, 1200), None), ((9700, 50, 9900), 4), ((9900, 300, 100), 4)]
)
def test_an_estimate_above_the_next_actual_is_dropped_and_its_neighbours_joined(indexes, dials):
    first, high, actual = series(*indexes, dials=dials)
    office = Office(point(), first, estimated(high))
    event = office.send(actual)
    assert (office.billed, office.held) == ([("2018-07-01", "2018-08-31", 8000)], [])
    assert (event.fate, office.state_of(3).state) == ("replaced", "superseded")


def test_an_actual_of_nought_does_not_drop_the_estimate_before_it():
    first, estimate, nought = series(1000, 1100, 0)
    office = Office(point(), first, estimated(estimate), nought)
    assert (office.billed, office.held) == ([(*JULY, 4000)], [(*AUGUST, "index")])


@pytest.mark.parametrize("dials", [None, 4])
def test_a_fall_holds_both_periods_that_touch_the_fallen_reading(dials):
    office = Office(point(), *series(7000, 7100, 0, 7300, dials=dials))
    assert office.billed == [(*JULY, 4000)]
    assert office.held == [(*AUGUST, "index"), (*SEPTEMBER, "index")]


def test_releasing_a_reset_index_bills_the_period_after_it_and_not_the_fall():
    office = Office(point(), *series(1000, 1100, 0, 50), review(4, "release"))
    assert (energies(office), office.held) == ([4000, 2000], [(*AUGUST, "index")])


@pytest.mark.parametrize(
    "slip",
    [
        reading("2018-08-01", 0),
        reading("2018-08-01", 91_100),
        reading("2018-08-15", 0),
        reading("2018-08-15", 91_150),
        reading("2018-08-15", 1150, pressure_factor=10109),
        reading("2018-10-01", 91_300),
        estimated(reading("2018-08-01", 1150)),
    ],
)
def test_a_slip_in_a_later_reading_leaves_what_was_billed_as_it_is(slip):
    office = Office(point(), *series(1000, 1100, 1200, 1300))
    event = office.send(slip)
    assert (event.added, event.withdrawn) == ((), ())
    assert office.state_of(6).state in ("held", "superseded")

    office.send(withdraw(6))
    assert (energies(office), office.held) == ([4000] * 3, [])


def test_an_estimated_reading_that_is_an_adjustment_replaces_an_actual():
    office = Office(
        point(), *series(1000, 1100), estimated(reading(DAYS[1], 1150), adjustment=True)
    )
    assert energies(office) == [6000]


def test_a_meters_number_may_be_respelt_or_left_blank():
    numbers = ("00ab 12", "AB12", None, "0Ab12")
    sent = [reading(DAYS[n], 100 * n, number=number) for n, number in enumerate(numbers)]
    assert energies(Office(point(), *sent)) == [4000] * 3


def test_a_blank_number_after_an_exchange_is_the_new_meter():
    old = series(1000, 1100, number="OLD")
    office = Office(
        point(), old[0], reading(DAYS[1], 0, number="NEW"), old[1], reading(DAYS[2], 50)
    )
    assert energies(office) == [4000, 2000]


def test_a_new_number_with_no_closing_reading_is_reported():
    office = Office(point(), *series(1000, 1100, number="OLD"))
    assert office.send(reading(DAYS[2], 5, number="NEW")).warning == (
        "meter NEW is new, and meter OLD has no closing reading on 2018-09-01, "
        "so its gas from 2018-08-01 is not billed until it has one"
    )


def test_later_readings_of_another_meter_for_the_same_days_replace_the_earlier():
    office = Office(
        point(), *series(1000, 1200, 1400, number="A"), *series(500, 520, 550, number="B")
    )
    assert (energies(office), office.held) == ([800, 1200], [])
    assert [office.state_of(n).state for n in (2, 3, 4)] == ["superseded"] * 3


def test_readings_and_whole_reads_are_judged_by_the_same_precedence():
    office = Office(point(), read(*JULY, 9000, type="estimated"), *series(1000, 1100))
    assert office.billed == [(*JULY, 4000)]
