"""Cubic metres become energy at the mean heating value of the point's zone."""

from datetime import date, timedelta

import pytest

from haulage_contracts.heating_values import HeatingValuesChanged, ZoneValue
from haulage_contracts.periods import Period
from haulage_contracts.standing import Standing
from haulage_contracts.submissions import Meter, PointSubmitted, ReadingSubmitted, ReadSubmitted
from haulage_metering.heating import chore
from haulage_metering.state import load_points
from haulage_metering.views.working import energy_working
from tests.integration.billing.messages import mirns, point, read, version

ONE, TWO, THREE = mirns(3)
[ELSEWHERE] = mirns(1, partition=1)
DAYS = Period(date(2018, 7, 1), date(2018, 7, 3))


def values(*daily, zone="402", first_day=DAYS.first_day):
    """An ellipsis leaves a day out, and None takes its value back."""
    dated = ((first_day + timedelta(n), value) for n, value in enumerate(daily) if value is not ...)
    return HeatingValuesChanged(
        values=[ZoneValue(zone=zone, gas_day=day, heating_value=value) for day, value in dated]
    )


def cubic_metres(mirn, volume=3000, **meter):
    return ReadSubmitted(mirn=mirn, **DAYS._asdict(), volume=volume, meter=Meter(**meter))


def in_zone(mirn, zone="402"):
    return point(mirn, hv_zone=zone, pressure_factor="1.01")


def billed(accounts):
    return [row.energy_mj for row in accounts.standing()]


def ask_metering(accounts, question):
    async def asked():
        async with accounts.metering.database.begin():
            return await question(accounts.metering.database)

    return accounts._run(asked())


def why_not(accounts, mirn, record=2):
    found = ask_metering(accounts, lambda database: load_points(database, [mirn]))[mirn]
    return found.not_in_effect(found.records[record - 1]).cause


@pytest.fixture(autouse=True)
def priced(accounts):
    accounts.settle(version())


def test_the_mean_is_not_rounded_and_a_missing_day_takes_the_day_befores(accounts):
    accounts.send(values(38, ..., 39), in_zone(ONE, "0402"), cubic_metres(ONE))
    # 3,000 × 1.01 × (38 + 38 + 39) / 3
    assert billed(accounts) == [116_150]
    shown = ask_metering(accounts, lambda database: energy_working(database, ONE, 2, DAYS, None))
    assert shown.working == (
        "3000 m³ × pressure factor 1.01 × heating value 38.333333 = 116,150 MJ; "
        "the heating value is the mean of zone 402 over 3 days"
    )


def test_a_reads_own_figures_outrank_the_points(accounts):
    accounts.send(values(38, 38, 38), in_zone(ONE), in_zone(TWO))
    accounts.send(cubic_metres(ONE, pressure_factor=2), cubic_metres(TWO, heating_value=40))
    assert billed(accounts) == [228_000, 121_200]


def test_a_read_waits_until_its_zone_has_values_that_reach_its_last_day(accounts, monkeypatch):
    monkeypatch.setattr(chore, "POINTS_A_STEP", 2)
    every = ONE, TWO, THREE, ELSEWHERE
    accounts.send(values(38), *map(in_zone, every), *map(cubic_metres, every))
    assert why_not(accounts, ONE) == "it waits for zone 402's heating values to reach 2018-07-03"

    accounts.send(values(40, first_day=date(2018, 7, 9)))
    assert billed(accounts) == [115_140] * 4


def test_a_read_says_which_of_the_points_facts_it_waits_for(accounts):
    accounts.send(point(ONE), point(TWO, pressure_factor=1), cubic_metres(ONE), cubic_metres(TWO))
    assert "pressure_factor" in why_not(accounts, ONE)
    assert "hv_zone from 2018-07-01" in why_not(accounts, TWO)


def test_a_revised_value_rebills_only_the_reads_that_used_it(accounts):
    accounts.send(values(38, 38, 38), values(38, 38, 38, zone="7"), in_zone(ONE), in_zone(TWO, "7"))
    accounts.send(cubic_metres(ONE), cubic_metres(TWO))

    accounts.send(values(..., 41))
    assert [(row.energy_mj, row.usage) for row in accounts.standing()] == [
        (118_170, 2),
        (115_140, 1),
    ]
    assert accounts.standing()[0].why == "heating values applied (record 3)"

    accounts.send(values(..., ..., None))
    assert (billed(accounts), accounts.faults()) == ([115_140], [])


def test_each_day_of_a_series_takes_its_own_zones_value_and_the_charge_is_not_split(accounts):
    moved = PointSubmitted(mirn=ONE, first_day="2018-07-03", standing=Standing(hv_zone="7"))
    readings = [
        ReadingSubmitted(mirn=ONE, day=f"2018-07-0{d}", index=n) for d, n in ((1, 0), (4, 3000))
    ]
    accounts.send(values(38, 38, 38), values(44, 44, 44, zone="7"), in_zone(ONE), moved, *readings)
    assert billed(accounts) == [121_200]


def test_giving_a_billed_point_its_zone_rebills_nothing(accounts):
    accounts.send(point(ONE), read(ONE), in_zone(ONE))
    assert [row.usage for row in accounts.standing()] == [1]
