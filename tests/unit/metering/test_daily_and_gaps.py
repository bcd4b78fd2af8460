"""Daily data, and the days that have not gone to billing."""

from datetime import date

import pytest

from haulage_contracts.periods import Period
from haulage_metering.reads.doubts import Doubts
from haulage_metering.views.gaps import gaps_of
from tests.unit.metering.office import Office, change, daily, order, point, read, reading

SITE = point(cycle="daily")


def gaps(office, first_day, last_day):
    period = Period(date.fromisoformat(first_day), date.fromisoformat(last_day))
    return [
        (str(gap.first_day), gap.days, gap.reason)
        for gap in gaps_of(office.point, office.published_covers, period)
    ]


@pytest.mark.parametrize(("month", "days"), [("2019-02", 28), ("2020-02", 29), ("2018-10", 31)])
def test_a_daily_points_month_is_one_usage_once_it_is_complete(month, days):
    *most, last = daily(f"{month}-01", days)
    office = Office(SITE, *most)
    assert office.billed == []
    assert office.held == [(f"{month}-01", f"{month}-{days}", "incomplete-month")]

    office.send(last)
    assert (office.billed, office.held) == ([(f"{month}-01", f"{month}-{days}", days * 1000)], [])
    assert office.usages[0].read.daily_mj == (1000,) * days


def test_a_month_runs_from_the_points_first_day_to_its_disconnection():
    cut_off = order("A1", "disconnection", "2018-07-21")
    office = Office(point("2018-07-11", cycle="daily"), cut_off, *daily("2018-07-11", 10))
    assert office.billed == [("2018-07-11", "2018-07-20", 10_000)]


def test_a_corrected_day_revises_its_month_alone():
    office = Office(SITE, *daily("2018-07-01", 62))
    event = office.send(read("2018-07-02", "2018-07-02", 1500, type="estimated", adjustment=True))
    [usage] = event.added
    assert (len(event.withdrawn), usage.read.energy_mj) == (1, 31_500)
    assert (usage.read.daily_mj[:3], usage.read.type) == ((1000, 1500, 1000), "estimated")


def test_a_transfer_splits_a_daily_month_and_each_part_has_every_day():
    office = Office(SITE, change("2018-07-20", retailer="B"), *daily("2018-07-01", 31))
    assert [(u.period.days, len(u.read.daily_mj)) for u in office.usages] == [(19, 31), (12, 31)]


def test_hours_sum_to_the_day():
    office = Office(
        point("2018-07-31", cycle=None), read("2018-07-31", "2018-07-31", hourly_mj=range(24))
    )
    assert office.usages[0].read.daily_mj == (276,)


def test_a_read_of_one_day_on_a_quarterly_point_is_billed_by_itself():
    [usage] = Office(point(), *daily("2018-07-01", 1)).usages
    assert (usage.period.days, usage.read.daily_mj) == (1, None)


def test_a_longer_read_fills_in_for_missing_days():
    office = Office(SITE, *daily("2018-07-01", 20), read("2018-07-21", "2018-07-31", 11_000))
    assert office.billed == [
        ("2018-07-01", "2018-07-20", 20_000),
        ("2018-07-21", "2018-07-31", 11_000),
    ]


@pytest.mark.parametrize("kind", ["daily", "backwards", "readings", "corrections"])
def test_the_work_for_one_more_read_does_not_grow_with_the_history(kind, monkeypatch):
    reads = daily("2018-07-01", 400)
    if kind == "readings":
        reads = [reading(each.first_day, 25 * n) for n, each in enumerate(reads)]
    elif kind == "backwards":
        reads.reverse()
    elif kind == "corrections":
        reads = [read("2018-07-01", "2018-07-31", mj) for mj in range(400)]
    weigh, weighed = Doubts._weigh, []
    monkeypatch.setattr(Doubts, "_weigh", lambda *given: weighed.append(1) or weigh(*given))

    assert Office(SITE, *reads).billed
    assert 0 < len(weighed) <= 3 * len(reads)


def test_days_that_no_read_covers_are_a_gap_that_names_what_replaced_their_read():
    reads = [read("2018-07-01", "2018-09-30", 5000), read("2018-07-01", "2018-07-31", 900)]
    office = Office(point(), change("2018-09-10", retailer="B"), *reads)
    assert gaps(office, "2018-01-01", "2018-10-31") == [
        ("2018-08-01", 61, "record 3 is not billed, since it was replaced by record 4"),
        ("2018-10-01", 31, "no read"),
    ]


def test_disconnected_days_are_no_gap_and_held_days_are():
    cut_off = order("A1", "disconnection", "2018-08-01")
    office = Office(point(mhq_gj=1), cut_off, read("2018-07-01", "2018-07-10", 10**6))
    assert gaps(office, "2018-07-05", "2018-12-31") == [
        ("2018-07-05", 6, f"held: {office.holds[0].reason}"),
        ("2018-07-11", 21, "no read"),
    ]


def test_a_missing_day_shows_apart_from_the_days_that_wait_for_it():
    office = Office(SITE, *daily("2018-07-01", 9), *daily("2018-07-11", 52))
    waiting = f"held: {office.holds[0].reason}, and it lacks 2018-07-10"
    assert gaps(office, "2018-07-01", "2018-08-31") == [
        ("2018-07-01", 9, waiting),
        ("2018-07-10", 1, "no read"),
        ("2018-07-11", 21, waiting),
    ]
