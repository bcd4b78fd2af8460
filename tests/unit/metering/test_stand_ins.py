"""Haulage's own estimate never holds up, outlasts or condemns another read."""

from itertools import permutations

import pytest

from tests.unit.metering.office import Office, point, read, reading, withdraw

QUARTER = "2018-08-01", "2018-10-31"


def stand_in(days=QUARTER, mj=5000, hour=5):
    return read(*days, mj, hour, type="estimated", stand_in=True)


@pytest.mark.parametrize("hour", [1, 5, 9])
@pytest.mark.parametrize("type", ["actual", "customer", "estimated"])
@pytest.mark.parametrize(
    "days",
    [
        QUARTER,
        ("2018-08-01", "2018-09-15"),
        ("2018-09-01", "2018-09-30"),
        ("2018-07-01", "2018-08-01"),
        ("2018-10-01", "2018-11-30"),
    ],
)
def test_any_read_replaces_a_stand_in_whatever_its_days_and_time(days, type, hour):
    for order in permutations([stand_in(), read(*days, 4000, hour, type=type)]):
        office = Office(point(), *order)
        assert (office.billed, office.held) == ([(*days, 4000)], [])


def test_a_read_that_ends_inside_a_second_stand_in_replaces_both():
    office = Office(point(), stand_in(), stand_in(("2018-11-01", "2019-01-31")))
    event = office.send(reading("2018-08-01", 100), reading("2018-11-05", 200))
    assert (office.billed, office.held) == ([("2018-08-01", "2018-11-04", 4000)], [])
    assert [str(each) for each in event.lost] == ["2018-11-05 to 2019-01-31"]


def test_a_stand_in_is_no_history_to_doubt_the_next_read_by():
    office = Office(point(), stand_in(mj=100), read("2018-11-01", "2019-01-31", 900_000))
    assert office.held == []


def test_a_doubtful_read_stays_held_beside_a_later_stand_in():
    office = Office(point(mhq_gj="0.01"), read(*QUARTER, 900_000, 1), stand_in())
    assert (office.billed, office.held) == ([(*QUARTER, 5000)], [(*QUARTER, "implausible")])


def test_a_stand_in_returns_when_the_read_is_withdrawn():
    office = Office(point(), stand_in(), read(*QUARTER, 4000), withdraw(3))
    assert office.billed == [(*QUARTER, 5000)]


def test_only_an_estimate_can_be_a_stand_in():
    with pytest.raises(ValueError, match="has the type estimated"):
        read(*QUARTER, 1, stand_in=True)
