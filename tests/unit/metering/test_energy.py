"""From a meter's figures to energy."""

import pytest

from haulage_contracts.submissions import Meter
from haulage_runtime.faults import Refusal
from tests.unit.metering.office import FORTY_MJ_A_UNIT, Office, point, read, reading, review

QUARTER = ("2018-07-01", "2018-09-30")


def indexed(previous, current, mj=None, days=QUARTER, **meter):
    return read(*days, mj, previous_index=previous, current_index=current, meter=Meter(**meter))


def energy(submission):
    [(_, _, mj)] = Office(point(), submission).billed
    return mj


# AEMO, Retail Market Procedures (NSW and ACT) version 30, clause 1.2.2(g).
@pytest.mark.parametrize(
    ("passed", "units", "heating_value", "mj"),
    [
        (200, "metric", "39.81", 8749),
        (200, "metric", "41.89", 9207),
        (345, "imperial", "38.55", 41390),
    ],
)
def test_the_market_operators_examples_come_out_exactly(passed, units, heating_value, mj):
    meter = {"units": units, "pressure_factor": "1.0989", "heating_value": heating_value}
    assert energy(indexed(1000, 1000 + passed, **meter)) == mj


def test_hot_water_is_litres_by_multiplier_by_common_factor():
    assert energy(indexed(100, 350, units="hot-water", multiplier=10, common_factor="0.42")) == 1050


def test_energy_is_rounded_once_and_a_half_goes_up():
    assert energy(indexed(0, "0.1", pressure_factor=1, heating_value=25)) == 3
    just_under_half = indexed(0, "0.999999999", pressure_factor="1.000000001", heating_value="38.5")
    assert energy(just_under_half) == 38


def test_cubic_metres_are_never_priced_as_energy():
    assert energy(read(*QUARTER, volume=100, meter=Meter(**FORTY_MJ_A_UNIT))) == 4000
    office = Office(
        point(), reading("2018-07-01", 0), reading("2018-10-01", 100, heating_value=None)
    )
    assert office.billed == []
    assert office.holds[0].reason.startswith("it waits for a heating_value")


@pytest.mark.parametrize(("stated", "warned"), [(4001, False), (3999, False), (4002, True)])
def test_stated_energy_is_billed_and_a_disagreement_over_one_mj_is_flagged(stated, warned):
    office = Office(point())
    event = office.send(indexed(0, 100, stated, **FORTY_MJ_A_UNIT))
    assert office.billed == [(*QUARTER, stated)]
    flag = "the stated 4,002 MJ is billed, but the meter's figures give 4,000 MJ"
    assert event.outcome == ("accepted", flag if warned else None)


def test_a_rollover_with_known_dials_gives_the_gas_that_passed():
    assert energy(indexed(9950, 50, dials=4, **FORTY_MJ_A_UNIT)) == 4000


@pytest.mark.parametrize(
    ("previous", "current", "dials", "reason"),
    [
        (9950, 50, None, "needs the meter's number of dials"),
        (500, 490, 4, "over half a turn"),
        (12000, 50, 4, "4 dials cannot show 12000"),
    ],
)
def test_a_falling_index_is_held_and_never_gives_negative_usage(previous, current, dials, reason):
    office = Office(point(), indexed(previous, current, dials=dials, **FORTY_MJ_A_UNIT))
    assert (office.billed, office.held) == ([], [(*QUARTER, "index")])
    assert reason in office.holds[0].reason
    with pytest.raises(Refusal, match="no energy to release"):
        office.send(review(2, "release"))


def test_an_implausible_rollover_is_held_until_released():
    spring = ("2018-10-01", "2018-12-31")
    rollover = indexed(8000, 2000, days=spring, dials=4, **FORTY_MJ_A_UNIT)
    office = Office(point(), read(*QUARTER, 4000), rollover)
    assert office.held == [(*spring, "index")]

    office.send(review(3, "release"))
    assert office.billed[1] == (*spring, 160_000)


def test_figures_too_large_to_be_energy_are_held():
    office = Office(point(), indexed(0, 10**9, pressure_factor=10**9, heating_value=10**9))
    assert office.held == [(*QUARTER, "index")]


def test_neighbouring_readings_form_reads_that_end_the_day_before_the_later():
    office = Office(point(), reading("2018-07-01", 100), reading("2019-01-01", 250))
    assert office.billed == [("2018-07-01", "2018-12-31", 6000)]

    office.send(reading("2018-10-01", 200))
    assert office.billed == [(*QUARTER, 4000), ("2018-10-01", "2018-12-31", 2000)]


def test_a_corrected_reading_changes_the_reads_on_both_sides():
    readings = [reading("2018-07-01", 0), reading("2018-10-01", 90), reading("2019-01-01", 150)]
    office = Office(point(), *readings, reading("2018-10-01", 100))
    assert [mj for *_, mj in office.billed] == [4000, 2000]


def test_a_series_rolls_over_by_the_dials_of_its_first_reading():
    office = Office(point(), reading("2018-07-01", 9990, dials=4), reading("2018-10-01", 15))
    assert office.billed == [(*QUARTER, 1000)]


def test_a_meter_exchange_ends_one_series_and_starts_another():
    office = Office(
        point(),
        reading("2018-07-01", 5000, number="OLD"),
        reading("2018-08-10", 0, number="NEW"),
        reading("2018-08-10", 5050, number="OLD"),
        reading("2018-10-01", 30, number="NEW"),
    )
    assert office.billed == [("2018-07-01", "2018-08-09", 2000), ("2018-08-10", "2018-09-30", 1200)]
    assert office.held == []


def test_a_meter_that_comes_back_is_not_read_across_its_absence():
    office = Office(
        point(),
        reading("2018-07-01", 10, number="A"),
        reading("2018-08-01", 0, number="B"),
        reading("2018-09-01", 25, number="B"),
        reading("2018-10-01", 10, number="A"),
    )
    assert office.billed == [("2018-08-01", "2018-08-31", 1000)]


def test_refusing_a_corrupt_reading_joins_its_neighbours():
    readings = [reading("2018-07-01", 500), reading("2018-08-01", 5), reading("2018-10-01", 600)]
    office = Office(point(), *readings)
    assert [hold.record for hold in office.holds] == [3, 3]

    office.send(review(3, "refuse"))
    assert (office.billed, office.held) == ([(*QUARTER, 4000)], [])


def test_two_readings_of_one_day_and_time_conflict_until_one_is_released():
    rivals = [reading("2018-10-01", 100, hour=1), reading("2018-10-01", 110, hour=1)]
    office = Office(point(), reading("2018-07-01", 0, hour=0), *rivals)
    assert office.held == [(*QUARTER, "conflict")] * 2

    office.send(review(4, "release"))
    assert (office.billed, office.held) == ([(*QUARTER, 4400)], [])
