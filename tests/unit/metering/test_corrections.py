"""Which reads prevail: corrections, repeats, conflicts, plausibility and reviews."""

from decimal import Decimal

import pytest

from haulage_contracts.inputs import InputRepeated
from haulage_contracts.submissions import Meter
from haulage_runtime.faults import Refusal
from tests.unit.metering.office import Office, change, order, point, read, review

WINTER = ("2018-07-01", "2018-09-30")
SPRING = ("2018-10-01", "2018-12-31")
SUMMER = ("2019-01-01", "2019-03-31")


def test_a_correction_withdraws_the_old_usage_and_adds_the_new_in_one_event():
    office = Office(point(), read(*WINTER, 5000, type="estimated"))
    event = office.send(read(*WINTER, 5400))
    assert (event.record, event.withdrawn) == (3, (1,))
    assert [(u.number, u.read.record, u.read.type) for u in event.added] == [(2, 3, "actual")]


def test_a_read_that_was_calculated_earlier_changes_nothing_and_says_so():
    office = Office(point(), read(*WINTER, 5400, hour=2))
    event = office.send(read(*WINTER, 5000, hour=1))
    assert office.billed == [(*WINTER, 5400)]
    assert "not billed" in event.warning


def test_importing_last_weeks_file_again_does_not_undo_this_weeks_correction():
    last_week = [point(), read(*WINTER, 5000), order("A1", "special-read", "2018-08-01")]
    this_week = [
        point(retailer="B"),
        read(*WINTER, 5400),
        order("A1", "special-read", "2018-08-02"),
    ]
    office = Office(*last_week, *this_week)
    before = office.usages

    repeats = [office.send(each) for each in last_week]
    assert [(each.outcome[0], each.fate) for each in repeats] == [("duplicate", "superseded")] * 3
    assert ["record 4" in repeats[0].reason, "--restore" in repeats[1].reason] == [True, True]
    assert office.usages == before


def test_a_spreadsheets_trailing_zeros_do_not_make_a_new_read():
    def sent(heating_value):
        meter = Meter(pressure_factor=1, heating_value=Decimal(heating_value))
        return read(*WINTER, volume=100, meter=meter)

    assert Office(point(), sent("39.810")).send(sent("39.81")) == InputRepeated()


def test_an_old_figure_with_a_later_time_of_its_own_stands_again():
    office = Office(point(), read(*WINTER, 5000, 1), read(*WINTER, 5400, 2), read(*WINTER, 5000, 3))
    assert office.billed == [(*WINTER, 5000)]
    assert office.usages[0].number == 3


def test_the_same_figures_with_a_later_time_are_not_rebilled():
    event = Office(point(), read(*WINTER, 5000, hour=1)).send(read(*WINTER, 5000, hour=2))
    assert (event.record, event.added, event.withdrawn) == (3, (), ())


def test_different_reads_that_overlap_with_the_same_time_are_both_held():
    office = Office(point(), read(*WINTER, 5000, hour=1))
    event = office.send(read("2018-09-30", "2018-12-31", 4000, hour=1))
    assert event.outcome[0] == "held"
    assert (office.billed, [cause for *_, cause in office.held]) == ([], ["conflict"] * 2)


@pytest.mark.parametrize(
    ("answer", "mj"),
    [(review(2, "release"), 5000), (review(2, "refuse"), 5400), (read(*WINTER, 5200, 2), 5200)],
)
def test_a_conflict_ends_with_a_release_a_refusal_or_a_later_read(answer, mj):
    office = Office(point(), read(*WINTER, 5000, 1), read(*WINTER, 5400, 1), answer)
    assert (office.billed, office.held) == ([(*WINTER, mj)], [])


def test_a_conflict_lapses_only_for_the_read_whose_days_have_all_been_billed_since():
    long = read("2018-07-01", "2018-12-31", 9000, hour=1)
    office = Office(point(), long, read(*WINTER, 5000, hour=1), read(*WINTER, 4000, hour=2))
    assert office.billed == [(*WINTER, 4000)]
    assert office.held == [("2018-07-01", "2018-12-31", "conflict")]


@pytest.mark.parametrize(("mj", "held"), [(92 * 24_000, False), (92 * 24_000 + 1, True)])
def test_a_read_beyond_the_mhq_is_held(mj, held):
    office = Office(point(mhq_gj=1), read(*WINTER, mj))
    assert office.held == [(*WINTER, "implausible")] * held


@pytest.mark.parametrize(
    ("history", "mj", "held"),
    [
        (read(*WINTER, 5000), 100_000, False),
        (read(*WINTER, 5000), 100_001, True),
        (read(*WINTER, 0), 92 * 500, False),
        (read(*WINTER, 0), 92 * 500 + 1, True),
        (read("2018-09-04", "2018-09-30", 1000), 10**7, False),
        (read("2018-09-03", "2018-09-30", 1000), 10**7, True),
        (read("2017-06-01", "2017-08-26", 5000), 10**7, False),
        (read("2017-06-01", "2017-08-27", 5000), 10**7, True),
    ],
)
def test_a_read_over_twenty_times_enough_recent_history_is_held_unless_small(history, mj, held):
    office = Office(point("2017-01-01"), history, read(*SPRING, mj))
    assert office.held == [(*SPRING, "implausible")] * held


def test_one_corrupt_read_does_not_spoil_the_history():
    office = Office(point(), read(*WINTER, 5000), read(*SPRING, 10**9), read(*SUMMER, 10**8))
    assert [cause for *_, cause in office.held] == ["implausible"] * 2

    office.send(read(*SUMMER, 3000))
    assert office.billed == [(*WINTER, 5000), (*SUMMER, 3000)]


def test_a_released_read_is_billed_and_joins_the_history():
    office = Office(point(), read(*WINTER, 5000), read(*SPRING, 10**6), read(*SUMMER, 10**6))
    office.send(review(3, "release"))
    assert (len(office.billed), office.held) == (3, [])
    assert office.send(review(3, "release")) == InputRepeated()


def test_refusing_a_bad_correction_brings_back_the_read_that_it_replaced():
    bad = read(*SPRING, 10**9)
    office = Office(point(), read(*WINTER, 5000), read(*SPRING, 4000), bad, review(4, "refuse"))
    assert (office.billed, office.held) == ([(*WINTER, 5000), (*SPRING, 4000)], [])
    assert "it was refused by record 5" in office.send(bad).reason


@pytest.mark.parametrize(
    ("record", "reason"),
    [(1, "is not a read"), (2, "is not held"), (3, "waits for standing data"), (9, "there is no")],
)
def test_a_review_that_cannot_apply_is_refused_and_leaves_no_record(record, reason):
    office = Office(point(), read(*WINTER, 5000), read("2018-01-01", "2018-03-31", 5000))
    with pytest.raises(Refusal, match=reason):
        office.send(review(record, "release"))
    assert office.send(change("2019-01-01", retailer="B")).record == 4
